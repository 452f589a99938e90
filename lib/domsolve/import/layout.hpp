// Finds a file's delimiter, its header under any title, and the column of each key.
#pragma once

#include <string>
#include <vector>

#include "domsolve/builder/warning_log.hpp"
#include "domsolve/import/cell_text.hpp"
#include "domsolve/import/columns.hpp"
#include "domsolve/import/csv_import.hpp"

namespace domsolve {

// A column that the file has.
struct Field {
  const Column* column = nullptr;
  std::size_t position = 0;
};

struct Layout {
  char delimiter = ',';
  std::uint32_t header_row = 0;
  std::vector<std::string> headers;
  std::vector<Field> fields;  // in the order of the sheet's columns

  [[nodiscard]] bool uses(std::size_t position) const;
};

// `start` is the file's first bytes, ending in a line end. Throws InputError unless it has a header with every required
// column, once. `file.name` must be printable.
Layout find_layout(std::string_view start, const CsvFile& file, const Sheet& sheet, CellDecoder& decoder,
                   WarningLog& warnings);

}  // namespace domsolve
