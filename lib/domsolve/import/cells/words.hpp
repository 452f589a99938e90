// Words and lists as people write them in cells and headers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

// In lower case and without spaces or punctuation: "Order No." is "orderno".
std::string header_word(std::string_view header);
// Whether it is one of `words`, which are separated by spaces.
bool among(std::string_view words, std::string_view wanted);
bool contains(std::string_view text, std::string_view part);
// A * at either end of the pattern stands for any text.
bool fits(std::string_view pattern, std::string_view text);

// Spreadsheets write TRUE and FALSE in the user's language.
std::optional<bool> read_boolean(std::string_view cell);
// What a database writes for no value.
inline bool is_null(std::string_view cell) { return cell == "NULL" || cell == "\\N"; }
// What a spreadsheet shows for a formula that failed, such as #REF!.
bool is_error_value(std::string_view cell);
inline constexpr std::string_view kNotCalculated = "#FORMULA NOT CALCULATED";
bool has_digit(std::string_view text);
// The runs of letters in a text, in lower case.
std::vector<std::string> words_in(std::string_view text);
// Whether any of those is among `words`.
bool has_word(std::string_view text, std::string_view words);

// The parts between separators, trimmed, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
// The parts between any of the separators, trimmed, without the empty ones.
std::vector<std::string_view> split_at_any(std::string_view text, std::string_view separators);
// "A|B", "A; B", "A, B" or ["A", "B"], sorted. Only the first of those separators that occurs is one.
std::vector<std::string_view> entries_listed(std::string_view cell);

// As one word of a shell command.
std::string shell_quoted(std::string_view text);

}  // namespace domsolve
