#include "domsolve/import/tables/file_rows.hpp"

#include <algorithm>

namespace domsolve {
namespace {

constexpr char kCellEnd = '\xff';  // no UTF-8 text holds this byte

}  // namespace

void FileRows::add(std::uint32_t number, const CellList& cells, std::string_view order, CellDecoder& decoder) {
  std::string row;
  for (std::size_t position = 0; position < std::min(cells.size(), headers_.size()); ++position) {
    if (!cells[position].empty()) row += decoder.decode_anyhow(cells[position]);
    row += kCellEnd;
  }
  numbers_.push_back(number);
  rows_.add(row);
  orders_.add(decoder.decode_anyhow(order));
}

std::size_t FileRows::index_of(std::uint32_t number) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(numbers_, number) - numbers_.begin());
}

std::vector<std::string_view> FileRows::cells(std::size_t index) const {
  std::vector<std::string_view> cells(headers_.size());
  std::string_view rest = rows_[index];
  for (std::size_t position = 0; !rest.empty(); ++position) {
    cells[position] = rest.substr(0, rest.find(kCellEnd));
    rest.remove_prefix(cells[position].size() + 1);
  }
  return cells;
}

}  // namespace domsolve
