#include "domsolve/import/tables/row_shapes.hpp"

#include <algorithm>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::uint64_t kRowsToLearnFrom = 200;
constexpr std::size_t kMostLongBytes = std::size_t{1} << 22;
constexpr std::string_view kUneven = "row that is not as wide as the header, so a cell may be cut off or shifted";

bool looks_numeric(std::string_view cell) {
  return cell.find_first_not_of("0123456789.,+-$ ") == std::string_view::npos;
}

}  // namespace

bool blank_from(const CellList& cells, std::size_t first) {
  for (std::size_t position = first; position < cells.size(); ++position) {
    if (!trim(cells[position]).empty()) return false;
  }
  return true;
}

RowShapes::RowShapes(const Header& header, Findings& findings)
    : header_(header),
      findings_(findings),
      width_(header.mapping.headers.size()),
      named_width_(width_),
      has_numbers_(width_),
      has_text_(width_) {
  while (named_width_ > 0 && header.mapping.headers[named_width_ - 1].empty()) --named_width_;
  for (std::size_t position = 0; position < width_; ++position) {
    if (header.mapping.used[position]) used_width_ = position + 1;
  }
}

std::string RowShapes::place(std::uint32_t number) const { return header_.file + ", row " + std::to_string(number); }

std::string RowShapes::counts(std::uint32_t number, const CellList& cells) const {
  return place(number) + " has " + std::to_string(cells.size()) + " cells, and the header has " +
         std::to_string(width_);
}

std::string RowShapes::remedy() const {
  return "; a cell with " + in_quotes({&header_.cut.delimiter, 1}) + " in it must be in quotes";
}

void RowShapes::check(std::uint32_t number, const CellList& cells) {
  if (!blank_from(cells, width_)) {
    return faults_.add([&] {
      return place(number) + ": has " + std::to_string(cells.size()) + " cells, and the header has " +
             std::to_string(width_) + remedy();
    });
  }
  if (first_width_ == 0) first_width_ = cells.size();
  if (cells.size() < used_width_ || cells.size() > std::max(width_, first_width_)) {
    findings_.warn(kUneven, [&] { return counts(number, cells); });
  }
  if (cells.size() <= width_ && blank_from(cells, named_width_)) {
    learn_from(cells);
  } else if (long_bytes_ < kMostLongBytes) {
    long_rows_.push_back({number, cells});
    long_bytes_ += cells.bytes() + cells.size() * sizeof(std::size_t);
  }
  look_for_swallowed_rows(number, cells);
}

void RowShapes::look_for_swallowed_rows(std::uint32_t number, const CellList& cells) {
  for (std::size_t position = 0; position < cells.size(); ++position) {
    const std::string_view cell = cells[position];
    if (cell.size() < width_ || cell.find_first_of("\r\n") == std::string_view::npos) continue;
    if (std::ranges::count(cell, header_.cut.delimiter) + 1 < static_cast<std::ptrdiff_t>(width_)) continue;
    findings_.warn("cell that seems to hold whole rows, so a quote may have been left open",
                   [&] { return place(number); });
  }
}

void RowShapes::learn_from(const CellList& cells) {
  if (++plain_rows_ > kRowsToLearnFrom) return;
  for (std::size_t position = 0; position < cells.size(); ++position) {
    if (!cells[position].empty()) (looks_numeric(cells[position]) ? has_numbers_ : has_text_)[position] = true;
  }
}

// An unquoted delimiter pushes text into a column of figures, or a figure past the last header.
void RowShapes::judge(const LongRow& row) {
  const bool spills = !blank_from(row.cells, named_width_);
  bool shifted = spills && plain_rows_ > 0 && has_numbers_[named_width_ - 1] &&
                 looks_numeric(row.cells[named_width_]) && plain_rows_ >= long_rows_.size();
  for (std::size_t position = 0; position < used_width_; ++position) {
    shifted = shifted || (has_numbers_[position] && !has_text_[position] && !looks_numeric(row.cells[position]));
  }
  if (shifted) {
    faults_.add(
        [&] { return place(row.number) + ": reaches past the last header, and its cells are shifted" + remedy(); });
  } else if (spills && (plain_rows_ > 0 || long_rows_.size() == 1)) {
    findings_.warn("row with a cell past the last header, so its cells may be shifted",
                   [&] { return place(row.number); });
  }
}

void RowShapes::finish() {
  if (named_width_ > 0) {
    for (const LongRow& row : long_rows_) judge(row);
  }
  faults_.report(findings_);
}

}  // namespace domsolve
