#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

inline constexpr std::size_t kMaxRowBytes = std::size_t{1} << 20;
inline constexpr std::size_t kMaxCells = 16384;  // in a row, as in Excel
inline constexpr std::uint32_t kMaxRows = 1'000'000'000;

// The cells of a row or a column, end to end in one string.
class CellList {
 public:
  void add(std::string_view cell) { ends_.push_back(text_.append(cell).size()); }
  // Adds empty cells until there are that many.
  void pad_to(std::size_t count) {
    if (ends_.size() < count) ends_.resize(count, text_.size());
  }
  void clear() {
    text_.clear();
    ends_.clear();
  }
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::size_t bytes() const { return text_.size(); }
  [[nodiscard]] std::size_t hash() const {
    std::size_t sum = std::hash<std::string>()(text_);
    for (const std::size_t end : ends_) sum = sum * 31 + end;
    return sum;
  }
  // Empty past the end.
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    if (index >= ends_.size()) return {};
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {text_.data() + begin, ends_[index] - begin};
  }

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

// What a workbook shows of a row beside its cells.
struct RowMarks {
  bool hidden = false;
  std::vector<std::size_t> merged;  // the positions whose value is that of a cell above, which they are merged with
};

// Rows are numbered from 1 as a spreadsheet would, empty ones included; those are not passed on.
using OnRow = std::function<void(std::uint32_t number, const CellList& cells)>;

}  // namespace domsolve
