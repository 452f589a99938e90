#include <array>
#include <charconv>
#include <cmath>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

template <class... Format>
std::string to_text(double value, Format... format) {
  std::array<char, 400> buffer;  // the longest double in fixed notation
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr};
}

void drop_trailing_zeros(std::string& text) {
  if (text.find('.') == std::string::npos) return;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
}

}  // namespace

std::string format_decimal(double value, int max_decimals) {
  if (!std::isfinite(value)) return "null";
  // A large number has fewer decimals than that, and the rest would be binary noise.
  if (std::abs(value) >= 1e9) {
    std::string shortest = to_text(value, std::chars_format::fixed);
    const std::size_t point = shortest.find('.');
    if (point == std::string::npos || static_cast<int>(shortest.size() - point) - 1 <= max_decimals) return shortest;
  }
  std::string text = to_text(value, std::chars_format::fixed, max_decimals);
  drop_trailing_zeros(text);
  if (text == "-0") return "0";
  return text;
}

std::string format_exact(double value) {
  if (!std::isfinite(value)) return "null";
  if (value == 0) return "0";
  const bool everyday = std::abs(value) >= 1e-6 && std::abs(value) < 1e15;
  return everyday ? to_text(value, std::chars_format::fixed) : to_text(value, std::chars_format::scientific);
}

std::string format_quantity(Quantity quantity) {
  if (quantity % kUnit == 0) return std::to_string(quantity / kUnit);
  std::string text = quantity < 0 ? "-" : "";
  text += std::to_string(std::abs(quantity / kUnit));
  text += '.';
  text += std::to_string(kUnit + std::abs(quantity % kUnit)).substr(1);
  drop_trailing_zeros(text);
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace domsolve
