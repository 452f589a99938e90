// All the cells of a file below its header, whether or not they are read, for those who write them out again.
#pragma once

#include <string>
#include <vector>

#include "domsolve/import/rows/cell_list.hpp"
#include "domsolve/import/rows/cell_text.hpp"

namespace domsolve {

class FileRows {
 public:
  explicit FileRows(std::vector<std::string> headers) : headers_(std::move(headers)) {}

  // In the order of their numbers. `order` is the id of the row's order as bytes, or empty in any other table.
  void add(std::uint32_t number, const CellList& cells, std::string_view order, CellDecoder& decoder);

  [[nodiscard]] const std::vector<std::string>& headers() const { return headers_; }
  [[nodiscard]] std::size_t size() const { return numbers_.size(); }
  // Of the row that a spreadsheet gives this number, which must have been added.
  [[nodiscard]] std::size_t index_of(std::uint32_t number) const;
  // One for each header, as UTF-8.
  [[nodiscard]] std::vector<std::string_view> cells(std::size_t index) const;
  [[nodiscard]] std::string_view order(std::size_t index) const { return orders_[index]; }

 private:
  std::vector<std::string> headers_;
  std::vector<std::uint32_t> numbers_;
  CellList rows_;  // each row's cells in one text, since most cells of an export are empty
  CellList orders_;
};

}  // namespace domsolve
