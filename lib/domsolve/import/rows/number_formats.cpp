#include "domsolve/import/rows/number_formats.hpp"

#include <algorithm>
#include <vector>

#include "domsolve/import/cells/words.hpp"

namespace domsolve {
namespace {

// The part of a format between semicolons.
struct FormatSection {
  std::string signs;  // all but its literal texts, colours and conditions
  std::string mask;
  bool conditional = false;

  [[nodiscard]] std::string mask_of_a_code() const {
    constexpr std::size_t kLongestMask = 40;
    const bool pads = contains(signs, "00") && signs.find_first_not_of("0#-/ ") == std::string::npos;
    return pads && mask.size() <= kLongestMask ? mask : "";
  }
};

std::vector<FormatSection> sections_of(std::string_view code) {
  std::vector<FormatSection> sections(1);
  for (std::size_t at = 0; at < code.size(); ++at) {
    FormatSection& section = sections.back();
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '[' ? ']' : '"', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (letter == '"') section.mask += inside;
      section.conditional = section.conditional || (letter == '[' && inside.starts_with('<'));
      at = end;
    } else if (letter == '\\') {
      section.mask += code.substr(++at, 1);
    } else if (letter == '_' || letter == '*') {
      ++at;
    } else if (letter == ';') {
      sections.emplace_back();
    } else {
      section.signs += letter;
      if (letter != '#') section.mask += letter == '0' ? '\0' : letter;
    }
  }
  return sections;
}

}  // namespace

NumberFormat NumberFormat::of_code(std::string_view code) {
  const std::vector<FormatSection> sections = sections_of(code);
  const std::string& signs = sections[0].signs;
  if (signs.find_first_of("dDyY") != std::string::npos)
    return {.is_date = signs.find_first_of("mM") != std::string::npos};
  if (contains(signs, "%")) return {.is_percent = true};
  if (!sections[0].conditional || sections.size() == 1) return {.mask = sections[0].mask_of_a_code()};
  return {.mask = sections[1].mask_of_a_code(), .short_mask = sections[0].mask_of_a_code()};
}

// Those from 27 are for East Asia.
NumberFormat NumberFormat::of_id(std::size_t id) {
  return {.is_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58),
          .is_percent = id == 9 || id == 10};
}

std::string NumberFormat::padded(const std::string& digits) const {
  std::string text = std::ranges::count(short_mask, '\0') >= std::ssize(digits) ? short_mask : mask;
  if (text.empty()) return digits;
  const std::size_t first = text.find('\0');
  std::size_t left = digits.size();
  for (auto letter = text.rbegin(); letter != text.rend(); ++letter) {
    if (*letter == '\0') *letter = left > 0 ? digits[--left] : '0';
  }
  return text.insert(first, digits, 0, left);
}

}  // namespace domsolve
