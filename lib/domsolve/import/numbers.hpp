// Numbers as spreadsheets show them: 1,234.50 and 1.234,50 and 1 234,5 and $(12) and 12-.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "domsolve/import/columns.hpp"
#include "domsolve/import/csv_import.hpp"

namespace domsolve {

class WrittenNumber {
 public:
  // The text may end in the column's own unit, as in 250 km.
  WrittenNumber(std::string_view text, const Column& column);

  // As plain "-1234.5", or nothing if it is no number with that decimal mark.
  [[nodiscard]] std::optional<std::string> read_with(DecimalMark mark) const;

 private:
  bool negative_ = false;
  bool may_group_;
  std::string digits_;  // with their marks
  std::string exponent_;
};

}  // namespace domsolve
