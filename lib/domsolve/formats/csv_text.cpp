#include "domsolve/formats/csv_text.hpp"

#include <csv.h>

#include <algorithm>
#include <array>

namespace domsolve {
namespace {

bool starts_formula(std::string_view text) {
  // The last four are the full-width forms, which spreadsheets in East Asian languages run too.
  constexpr std::array<std::string_view, 8> kSigns{"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
  return std::ranges::any_of(kSigns, [text](std::string_view sign) { return text.starts_with(sign); });
}

// A spreadsheet that expects semicolons or tabs cuts a cell at those, quoted or not, so every piece is guarded.
std::string without_formulas(std::string_view text) {
  std::string safe;
  bool piece_starts = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (piece_starts && starts_formula(text.substr(at))) safe += '\'';
    safe += letter;
    const bool cuts = letter == ';' || letter == '\t' || letter == '\r' || letter == '\n';
    piece_starts = cuts || (piece_starts && (letter == ' ' || letter == '"'));
  }
  return safe;
}

}  // namespace

std::string text_cell(std::string_view text) {
  const auto is_plain = [](char letter) {
    return (letter >= '0' && letter <= '9') || (letter >= 'A' && letter <= 'z');
  };
  if (std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string safe = without_formulas(text);
  if (safe.find_first_of(",;\"\t\r\n") == std::string::npos) return safe;
  std::string quoted(csv_write(nullptr, 0, safe.data(), safe.size()), '\0');
  csv_write(quoted.data(), quoted.size(), safe.data(), safe.size());
  return quoted;
}

}  // namespace domsolve
