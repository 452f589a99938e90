// Bytes to rows of cells. The only place that parses with libcsv.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <string>
#include <string_view>

#include "domsolve/import/rows/cell_list.hpp"

struct csv_parser;

namespace domsolve {

class RowParser {
 public:
  // `file` is for the messages of the InputErrors that feed and finish throw. Unless cells may be `quoted`, a
  // quote is a letter like any other.
  RowParser(std::string file, char delimiter, bool quoted, OnRow on_row);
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
