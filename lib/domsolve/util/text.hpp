// UTF-8 text and numbers as people and files see them. Nothing here depends on the user's locale.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "domsolve/util/index.hpp"
#include "domsolve/util/quantity.hpp"

namespace domsolve {

// Safe for a log line or a terminal: control characters (C0, DEL, C1, line separators, bidirectional overrides) and
// bytes that are not UTF-8 become escapes such as \n, \u001b and \xff. Applying it twice changes nothing more.
std::string printable(std::string_view text);
// A user's text inside a message: printable, in double quotes, and cut short where it is long.
std::string in_quotes(std::string_view text);
// As a JSON string, quotes included. It escapes all that printable() does.
void append_json_string(std::string& out, std::string_view text);

// Without the spaces at both ends, no-break and zero-width ones included.
std::string_view trim(std::string_view text);
// Equal for texts that differ only in letter case, in any script.
std::string fold_case(std::string_view text);
// A letter and the accent after it as one character (Unicode's NFC).
std::string compose_accents(std::string_view text);
// That too, and full-width digits and letters as plain ones, and every kind of space as a plain one (NFKC).
std::string plain_forms(std::string_view text);
// The offset of the first byte that is not part of a UTF-8 character, or npos.
std::size_t find_invalid_utf8(std::string_view text);
// The word that takes the fewest edits to reach, or nothing if there are no words.
std::string_view nearest_word(std::string_view text, std::span<const std::string_view> words);

// The formats below are all JSON numbers: no grouping, no trailing zeros, never -0. What is not finite is `null`.
inline constexpr int kMoneyDecimals = 6;
std::string format_decimal(double value, int max_decimals = kMoneyDecimals);
// The shortest text that reads back as the same double.
std::string format_exact(double value);
// In units: 1500 is "1.5".
std::string format_quantity(Quantity quantity);

// A finite decimal number with an optional sign and exponent, and nothing else.
std::optional<double> parse_number(std::string_view text);

}  // namespace domsolve
