// Bytes to rows of cells. The only place that parses with libcsv.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct csv_parser;

namespace domsolve {

// Cells end to end in one string.
class CellList {
 public:
  void add(std::string_view cell) { ends_.push_back(text_.append(cell).size()); }
  void clear() {
    text_.clear();
    ends_.clear();
  }
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::size_t bytes() const { return text_.size(); }
  // Empty past the end.
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    if (index >= ends_.size()) return {};
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return std::string_view(text_).substr(begin, ends_[index] - begin);
  }

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

class RowParser {
 public:
  // Rows are numbered from 1 as a spreadsheet would, empty ones included; those are not passed on.
  using OnRow = std::function<void(std::uint32_t number, const CellList& cells)>;

  // `file` is for the messages of the InputErrors that feed and finish throw.
  RowParser(std::string file, char delimiter, OnRow on_row);
  ~RowParser();

  void feed(std::string_view bytes);
  void finish();

 private:
  static void on_cell(void* bytes, std::size_t size, void* self);
  static void on_row_end(int terminator, void* self);
  template <class Action>
  void from_c(const Action& action);
  void end_row(int terminator);
  [[noreturn]] void fail(const std::string& cause) const;

  std::string file_;
  OnRow on_row_;
  std::unique_ptr<csv_parser> parser_;
  CellList cells_;
  std::uint32_t row_ = 1;
  int last_terminator_ = 0;
  std::exception_ptr failure_;
};

}  // namespace domsolve
