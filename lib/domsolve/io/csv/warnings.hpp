// What is doubtful about the files themselves. The batch builder warns of what is doubtful in their values.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace domsolve {

enum class CsvWarning : std::uint8_t {
  guessed_encoding,
  misspelt_column,
  uneven_row,
  swallowed_rows,
  totals_row,
  numeric_id,
  lookalike_id,
  list_by_line
};

class CsvWarnings {
 public:
  // `example` returns the place in words, and is called only for the first few.
  void add(CsvWarning kind, const std::function<std::string()>& example);
  // One for each kind that occurred.
  [[nodiscard]] std::vector<std::string> texts() const;

 private:
  struct Count {
    std::uint64_t times = 0;
    std::string examples;
  };
  std::map<CsvWarning, Count> counts_;
};

}  // namespace domsolve
