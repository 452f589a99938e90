// What a workbook's number formats mean for a cell's value.
#pragma once

#include <string>
#include <string_view>

namespace domsolve {

struct NumberFormat {
  static NumberFormat of_code(std::string_view code);
  // Of the number that ECMA-376 gives a built-in one.
  static NumberFormat of_id(std::size_t id);

  // A whole number as the sheet shows it, where its format makes a code of it, such as 00731 or SKU-0042.
  [[nodiscard]] std::string padded(const std::string& digits) const;

  bool is_date = false;
  bool is_percent = false;
  std::string mask;        // with a NUL for each digit, or empty
  std::string short_mask;  // for a number that has no more digits than this mask, as with ZIP and ZIP+4
};

}  // namespace domsolve
