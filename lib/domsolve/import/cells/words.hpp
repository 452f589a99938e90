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

// The parts between separators, trimmed, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
// "A|B", "A; B", "A, B" or ["A", "B"], sorted. Only the first of those separators that occurs is one.
std::vector<std::string_view> entries_listed(std::string_view cell);

// As one word of a shell command.
std::string shell_quoted(std::string_view text);

}  // namespace domsolve
