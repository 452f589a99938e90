#include "domsolve/import/layouts/layout.hpp"

#include <algorithm>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::string header_pattern(std::string_view header) {
  constexpr std::string_view kNumber = "{n}";
  if (const std::size_t at = header.find(kNumber); at != std::string_view::npos) {
    return header_word(header.substr(0, at)).append(kNumber) + header_word(header.substr(at + kNumber.size()));
  }
  std::string pattern = header_word(header);
  if (pattern.empty()) throw ValueError("a header needs letters or digits, and " + in_quotes(header) + " has none");
  if (header.starts_with('*')) pattern.insert(0, 1, '*');
  if (header.ends_with('*')) pattern += '*';
  return pattern;
}

Layout::Choices headers_in(std::string_view text, char separator = '|') {
  Layout::Choices patterns;
  if (text.empty()) return patterns;
  for (const std::string_view header : split(text, separator)) patterns.push_back(header_pattern(header));
  return patterns;
}

Layout::Choices values_in(std::string_view text) {
  const std::vector<std::string_view> values = split(text, '|');
  return {values.begin(), values.end()};
}

void copy_earlier(std::vector<Layout>& layouts, std::string_view name) {
  const auto earlier =
      std::find_if(layouts.begin(), layouts.end() - 1, [name](const Layout& other) { return other.name == name; });
  if (earlier == layouts.end() - 1) throw ValueError("no layout above is named " + in_quotes(name));
  Layout copy = *earlier;
  copy.name = layouts.back().name;
  copy.place = layouts.back().place;
  layouts.back() = std::move(copy);
}

// A line such as: column item = SKU
bool set_with_subject(Layout& layout, std::string_view word, const std::string& subject, std::string_view value) {
  static const std::map<std::string_view, std::vector<Layout::RowRule> Layout::*> rules{
      {"skip", &Layout::skips}, {"keep", &Layout::keeps}, {"done", &Layout::dones}, {"hold", &Layout::holds}};
  if (word == "column") {
    layout.columns[subject] = headers_in(value);
  } else if (word == "unit") {
    layout.units[subject] = value;
  } else if (word == "blank") {
    layout.blanks[subject] = values_in(value);
  } else if (rules.contains(word)) {
    (layout.*rules.at(word)).push_back({headers_in(subject), values_in(value)});
  } else {
    return false;
  }
  return true;
}

// A line such as: table = orders
bool set_alone(Layout& layout, std::string_view word, std::string_view value) {
  static const std::map<std::string_view, std::string Layout::*> texts{{"table", &Layout::table},
                                                                       {"warn", &Layout::warning},
                                                                       {"refuse", &Layout::refusal},
                                                                       {"store_prefix", &Layout::store_prefix}};
  static const std::map<std::string_view, bool Layout::*> switches{
      {"fill_down", &Layout::fill_down},         {"quotes", &Layout::quotes},
      {"stores_across", &Layout::stores_across}, {"net_of_orders", &Layout::net_of_orders},
      {"one_row_each", &Layout::one_row_each},   {"footer", &Layout::footer}};
  if (texts.contains(word)) {
    layout.*texts.at(word) = printable(value);
  } else if (switches.contains(word)) {
    layout.*switches.at(word) = Scalar::of_text(value).as_boolean();
  } else if (word == "needs") {
    for (const std::string_view need : split(value, ',')) layout.needs.push_back(headers_in(need));
  } else if (word == "header") {
    layout.header = headers_in(value, ',');
  } else if (word == "ignore") {
    for (std::string& header : headers_in(value)) layout.ignored.push_back(std::move(header));
  } else {
    return false;
  }
  return true;
}

void read_line(std::vector<Layout>& layouts, std::string_view line, const std::string& place) {
  if (line.starts_with('[') && line.ends_with(']')) {
    layouts.push_back({.name = printable(trim(line.substr(1, line.size() - 2))), .place = place});
    return;
  }
  if (layouts.empty()) throw ValueError("a layout starts with its name in brackets, such as [Our orders]");
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) throw ValueError(in_quotes(line) + " is not like: column item = SKU");
  const std::string_view left = trim(line.substr(0, equals));
  const std::string_view value = trim(line.substr(equals + 1));
  const std::string_view word = left.substr(0, left.find_first_of(" \t"));
  const std::string subject(trim(left.substr(word.size())));
  if (left == "like") return copy_earlier(layouts, value);
  if (subject.empty() ? set_alone(layouts.back(), word, value) : set_with_subject(layouts.back(), word, subject, value))
    return;
  throw ValueError(in_quotes(left) +
                   " is unknown; a line starts with column KEY, unit KEY, blank KEY, skip HEADER, keep HEADER, done "
                   "HEADER, hold HEADER, table, "
                   "like, needs, header, ignore, fill_down, quotes, stores_across, store_prefix, net_of_orders, "
                   "one_row_each, footer, warn or refuse");
}

}  // namespace

std::vector<Layout> parse_layouts(std::string_view text, const std::string& file) {
  std::vector<Layout> layouts;
  const std::vector<std::string_view> lines = split(text, contains(text, "\n") ? '\n' : '\r');
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (lines[index].empty() || lines[index].starts_with('#')) continue;
    const std::string place = printable(file) + ", line " + std::to_string(index + 1);
    std::string line(lines[index]);
    // A long list goes on in the next line.
    while (line.ends_with('|') && index + 1 < lines.size()) line += lines[++index];
    try {
      if (find_invalid_utf8(line) != std::string::npos) throw ValueError("is not UTF-8");
      read_line(layouts, line, place);
    } catch (const ValueError& error) {
      throw InputError(place + ": " + error.what());
    }
  }
  if (layouts.empty()) throw InputError(printable(file) + ": has no layout");
  return layouts;
}

}  // namespace domsolve
