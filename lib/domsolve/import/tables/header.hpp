// Finds a file's delimiter or sheet, its header under any title, and its layout.
#pragma once

#include "domsolve/import/rows/cell_text.hpp"
#include "domsolve/import/rows/row_source.hpp"
#include "domsolve/import/tables/mapping.hpp"

namespace domsolve {

struct Header {
  RowCut cut;
  std::uint32_t row = 0;  // 0 in a layout that has none
  Mapping mapping;
  std::string file;  // with its sheet, if the workbook has several
};

std::vector<std::string> texts_of(const CellList& cells, CellDecoder& decoder);

// A carrier may write "Weight" and "Zones" in one row, and the zones' names in the next. Nothing if these two cannot
// be such rows.
std::optional<std::vector<std::string>> header_of_two_rows(const Sheet& sheet, const std::vector<std::string>& upper,
                                                           std::vector<std::string> lower);

// Throws InputError, with every column that is missing or in doubt. `file` must be printable.
Header find_header(RowSource& rows, const std::string& file, const Sheet& sheet, const TableOptions& options,
                   const ReadContext& context, CellDecoder& decoder);

}  // namespace domsolve
