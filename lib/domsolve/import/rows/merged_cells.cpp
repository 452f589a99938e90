#include "domsolve/import/rows/merged_cells.hpp"

#include <algorithm>
#include <charconv>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/rows/xml_reader.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// They are listed after all the rows, and few sheets have any. This is much quicker than parsing the sheet twice.
bool mentions_merged_cells(ZipArchive& archive, const std::string& part) {
  constexpr std::string_view kElement = "mergeCell";
  std::string text;
  bool found = false;
  archive.read(part, [&](std::string_view piece) {
    found = contains(text.append(piece), kElement);
    text.erase(0, text.size() - std::min(text.size(), kElement.size()));
    return !found;
  });
  return found;
}

std::size_t row_in(std::string_view reference) {
  reference.remove_prefix(std::min(reference.find_first_of("0123456789"), reference.size()));
  std::size_t row = 0;
  std::from_chars(reference.data(), reference.data() + reference.size(), row);
  return row;
}

}  // namespace

std::size_t column_in(std::string_view reference, std::size_t otherwise) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = column * 26 + static_cast<std::size_t>(letter - 'A' + 1);
  }
  return column == 0 ? otherwise : column - 1;
}

MergedCells::MergedCells(ZipArchive& archive, const std::string& part) {
  if (!mentions_merged_cells(archive, part)) return;
  visit_elements(archive, part, [this](const XmlElement& element) {
    if (element.name != "mergeCell") return;
    const std::vector<std::string_view> corners = split(element["ref"], ':');
    const Block block{row_in(corners.front()), row_in(corners.back()), column_in(corners.front(), 0),
                      std::min(column_in(corners.back(), 0), kMaxCells - 1)};
    if (block.first_column <= block.last_column) waiting_.push_back(block);
  });
  std::ranges::stable_sort(waiting_, std::greater<>(), &Block::first_row);
}

void MergedCells::fill(std::size_t row, CellList& cells, RowMarks& marks) {
  for (; !waiting_.empty() && waiting_.back().first_row <= row; waiting_.pop_back()) {
    Block& block = waiting_.back();
    if (block.first_row < row || cells[block.first_column].empty()) continue;
    block.value = cells[block.first_column];
    if (!parse_number(block.value)) block.last_column = block.first_column;
    open_.push_back(std::move(block));
  }
  std::erase_if(open_, [row](const Block& block) { return block.last_row < row; });
  if (open_.empty()) return;
  std::ranges::sort(open_, {}, &Block::first_column);
  CellList filled;
  for (const Block& block : open_) {
    if (block.first_column < filled.size()) throw InputError("the workbook is damaged: its merged cells overlap");
    while (filled.size() < block.first_column) filled.add(cells[filled.size()]);
    while (filled.size() <= block.last_column) {
      if (filled.bytes() > kMaxRowBytes) throw InputError("a row of merged cells is longer than 1 MB");
      if (row > block.first_row) marks.merged.push_back(filled.size());
      filled.add(block.value);
    }
  }
  while (filled.size() < cells.size()) filled.add(cells[filled.size()]);
  cells = std::move(filled);
}

}  // namespace domsolve
