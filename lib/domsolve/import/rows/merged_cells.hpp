// A workbook keeps the value of merged cells in the first of them only.
#pragma once

#include <string>
#include <vector>

#include "domsolve/files/zip_archive.hpp"
#include "domsolve/import/rows/cell_list.hpp"

namespace domsolve {

class MergedCells {
 public:
  // Of the sheet in that part. Throws InputError.
  MergedCells(ZipArchive& archive, const std::string& part);

  // Gives a value to each row that it is merged over. Only a number goes sideways too, since a text that does is a
  // title. Rows must come in their order.
  void fill(std::size_t row, CellList& cells, RowMarks& marks);

 private:
  struct Block {
    std::size_t first_row = 0, last_row = 0, first_column = 0, last_column = 0;
    std::string value;
  };

  std::vector<Block> waiting_;  // the next is last
  std::vector<Block> open_;
};

// Of a reference such as AB12, from 0.
std::size_t column_in(std::string_view reference, std::size_t otherwise);

}  // namespace domsolve
