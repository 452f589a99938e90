// CSV files, as people and ERP systems save them, to a batch. docs/import.md has the columns and the rules.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

enum class DecimalMark : std::uint8_t { point, comma };

struct CsvFile {
  std::istream* input = nullptr;
  std::string name;  // for messages
  // Each of these is found from the file unless it is set.
  std::vector<std::pair<std::string, std::string>> columns;  // a key, and the header of its column or "" for none
  std::optional<char> delimiter;
  std::optional<DecimalMark> decimal;
  std::string encoding;  // of text that is not Unicode
};

struct CsvFiles {
  CsvFile orders, inventory, stores, rates;
  CsvFile items;  // its input may be null
  // Called for each file with one line on how it was read.
  std::function<void(const std::string&)> on_read;
};

// Throws InputError with the file, row and column. Warnings are in Batch::warnings.
Batch import_csv(const CsvFiles& files, const ReadLimits& limits = {});

}  // namespace domsolve
