// Numbers as spreadsheets show them: 1,234.50 and 1.234,50 and 1 234,5 and $(12) and 12-.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "domsolve/import/cells/units.hpp"

namespace domsolve {

enum class DecimalMark : std::uint8_t { point, comma };

// Also true of an empty text.
inline bool all_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

// For a figure that was worked out. The default leaves out the noise of floating point.
std::string format_significant(double value, int digits = 12);

// The ISO code that a code or a sign stands for, but "$" for any dollar. Empty if it is neither.
std::string_view currency_named(std::string_view text);

class WrittenNumber {
 public:
  // The text may end in a unit of the measure, as in 250 km. Money may have a currency's sign or code.
  WrittenNumber(std::string_view text, Measure measure, bool money);

  // As plain "-1234.5", or nothing if it is no number with that decimal mark.
  [[nodiscard]] std::optional<std::string> read_with(DecimalMark mark) const;
  [[nodiscard]] std::optional<double> unit() const { return unit_; }
  // As currency_named gives it, or empty.
  [[nodiscard]] std::string_view currency() const { return currency_; }

 private:
  std::optional<double> unit_;
  std::string_view currency_;
  bool negative_ = false;
  bool may_group_;
  std::string digits_;  // with their marks
  std::string exponent_;
};

}  // namespace domsolve
