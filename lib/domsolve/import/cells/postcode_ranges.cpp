#include "domsolve/import/cells/postcode_ranges.hpp"

#include <algorithm>
#include <array>

#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kLongestCode = 10;

bool is_ascii_letter(char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z'); }

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  return lower;
}

std::string_view leading_letters(std::string_view code) {
  return code.substr(0, static_cast<std::size_t>(std::ranges::find_if_not(code, is_ascii_letter) - code.begin()));
}

// 02139-1234, the Japanese 100-0001, the Portuguese 1000-001, and D-10115. The Polish 00-950 and the Brazilian
// 01310-100 look like ranges that were cut short, unless their country or a leading zero tells.
bool is_one_code(std::string_view first, std::string_view last, std::string_view country) {
  if (!all_digits(last)) return false;
  if (!all_digits(first)) return leading_letters(first) == first && last.size() > 3;
  const auto has_sizes = [&](std::size_t a, std::size_t b) { return first.size() == a && last.size() == b; };
  if (has_sizes(2, 3)) return country == "PL" || first[0] == '0';
  if (has_sizes(5, 3)) return country == "BR" || last <= first.substr(2);
  return has_sizes(5, 4) || has_sizes(3, 4) || has_sizes(4, 3);
}

// Where the link between the ends of a range starts, and its length.
std::pair<std::size_t, std::size_t> find_link(std::string_view entry, std::string_view country) {
  constexpr auto kLinks = std::to_array<std::string_view>(
      {"---", "--", "\u2013", "\u2014", "\u2026", "...", "..", " through ", " thru ", " to ", " bis ", " - ", "~"});
  const std::string lower = in_lower_case(entry);
  for (const std::string_view link : kLinks) {
    if (contains(lower, link)) return {lower.find(link), link.size()};
  }
  const std::size_t hyphen = entry.find('-');
  const auto hyphens = std::ranges::count(entry, '-');
  if (hyphens == 3) return {entry.find('-', hyphen + 1), 1};
  const bool links = hyphens == 1 && !is_one_code(entry.substr(0, hyphen), entry.substr(hyphen + 1), country);
  return {links ? hyphen : std::string_view::npos, 1};
}

// PA20-49 ends at PA49, and 96701-09 at 96709.
void spell_out_last(PostcodeRange& range) {
  if (range.last.empty() || !all_digits(range.last)) return;
  if (!all_digits(range.first)) {
    const std::string_view area = leading_letters(range.first);
    if (all_digits(std::string_view(range.first).substr(area.size()))) range.last.insert(0, area);
  } else if (range.last.size() < range.first.size()) {
    const std::string whole = range.first.substr(0, range.first.size() - range.last.size()) + range.last;
    if (whole > range.first) range.last = whole;
  }
}

std::optional<PostcodeRange> read_range(std::string_view entry, std::string_view country) {
  const auto [at, length] = find_link(entry, country);
  const std::optional<std::string> first = read_range_end(entry.substr(0, at));
  if (!first || first->empty()) return std::nullopt;
  if (at == std::string_view::npos) return PostcodeRange{*first, ""};
  const std::optional<std::string> last = read_range_end(entry.substr(at + length));
  if (!last || last->empty()) return std::nullopt;
  return PostcodeRange{*first, *last};
}

// "AB10 AB11" and "010 011" are lists, whereas "E14 5", "K1A 0B1", "1012 AB" and "114 55" are each one code.
bool is_spaced_list(const std::vector<std::string_view>& parts) {
  const auto is_like_the_first = [&](std::string_view part) {
    if (among("to through thru bis ex no not or", in_lower_case(part))) return false;
    if (is_ascii_letter(parts[0][0])) return is_ascii_letter(part[0]);
    return has_digit(part.substr(0, 1)) && part.size() >= 3 && part.find('-') != 0 &&
           part.substr(0, part.find('-')).size() == parts[0].substr(0, parts[0].find('-')).size();
  };
  return parts.size() > 1 && std::ranges::all_of(parts, is_like_the_first);
}

std::vector<std::string_view> entries_in(std::string_view cell) {
  std::vector<std::string_view> entries;
  for (const std::string_view entry : split_at_any(cell, ",;|/&\n")) {
    const std::vector<std::string_view> parts = split_at_any(entry, " ");
    if (is_spaced_list(parts)) {
      entries.insert(entries.end(), parts.begin(), parts.end());
    } else {
      entries.push_back(entry);
    }
  }
  return entries;
}

}  // namespace

std::optional<std::string> read_range_end(std::string_view cell) {
  cell = trim(cell);
  if (const std::size_t mark = cell.rfind('['); cell.ends_with(']') && cell.size() - mark <= 4 && mark < cell.size()) {
    cell = cell.substr(0, mark);
  }
  cell = cell.substr(0, cell.find_last_not_of("*+%?# ") + 1);
  // In 100xx the letters stand for any digits, but 1012XX is a Dutch code.
  const std::string_view before_x = cell.substr(0, cell.find_last_not_of("xX") + 1);
  if (!before_x.empty() && all_digits(before_x) && cell.size() <= 5) cell = before_x;
  const auto belongs = [](char byte) {
    return is_ascii_letter(byte) || (byte >= '0' && byte <= '9') || byte == ' ' || byte == '-';
  };
  if (cell.size() > kLongestCode || !std::ranges::all_of(cell, belongs)) return std::nullopt;
  if (cell.starts_with('-') || cell.ends_with('-') || std::ranges::count(cell, '-') > 1) return std::nullopt;
  if (std::ranges::count(cell, ' ') > 1 || leading_letters(cell).size() > 2) return std::nullopt;
  return std::string(cell);
}

std::optional<std::vector<PostcodeRange>> read_postcode_ranges(std::string_view cell, std::string_view country) {
  std::string text(cell);
  for (std::size_t at = 0; (at = text.find(" and ", at)) != std::string::npos;) text.replace(at, 5, "  ,  ");
  if (text.starts_with('[') && text.ends_with(']')) {
    std::erase_if(text, [](char byte) { return contains("[]\"'", {&byte, 1}); });
  }
  std::vector<PostcodeRange> ranges;
  std::string area;
  for (const std::string_view entry : entries_in(text)) {
    std::optional<PostcodeRange> range = read_range(entry, country);
    if (!range) return std::nullopt;
    // In "PA20-49, 60-78" the area goes on.
    if (all_digits(range->first) && range->first.size() <= 2) range->first.insert(0, area);
    area = leading_letters(range->first);
    spell_out_last(*range);
    ranges.push_back(std::move(*range));
  }
  return ranges.empty() ? std::nullopt : std::optional(ranges);
}

}  // namespace domsolve
