#include "domsolve/import/tables/grids.hpp"

#include <algorithm>
#include <functional>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMaxZoneDigits = 3;

class Grid {
 public:
  Grid(Mapping& mapping, const Sheet& sheet) : mapping_(mapping), sheet_(sheet) {}

  [[nodiscard]] bool has(std::string_view column) const { return mapping_.field(sheet_.index(column)) != nullptr; }

  // The columns that are still to be given a meaning.
  [[nodiscard]] std::vector<std::size_t> free_positions() const {
    std::vector<std::size_t> positions;
    for (std::size_t at = 0; at < mapping_.headers.size(); ++at) {
      if (!mapping_.used[at] && !mapping_.ignored[at] && !mapping_.words[at].empty()) positions.push_back(at);
    }
    return positions;
  }

  void add(std::string_view column, std::size_t position) {
    mapping_.patterns[0].push_back({sheet_.index(column), {position}});
    mapping_.used[position] = true;
  }

  // The header of each of those columns goes to `label`, and its cells to `value`.
  void spread(const std::vector<std::size_t>& positions, std::string_view label, std::string_view value) {
    if (positions.empty()) return;
    Pattern shared = mapping_.patterns[0];
    std::erase_if(shared, [&](const Field& field) {
      return field.column == sheet_.index(label) || field.column == sheet_.index(value);
    });
    mapping_.patterns.clear();
    for (const std::size_t position : positions) {
      Pattern& pattern = mapping_.patterns.emplace_back(shared);
      pattern.push_back({sheet_.index(label), {}, mapping_.headers[position]});
      pattern.push_back({sheet_.index(value), {position}});
      mapping_.used[position] = true;
    }
    ++mapping_.score;
  }

 private:
  Mapping& mapping_;
  const Sheet& sheet_;
};

void spread_stores(Mapping& mapping, Grid& grid, const ReadContext& context) {
  if (grid.has("store") || !grid.has("item")) return;
  std::vector<std::size_t> positions = grid.free_positions();
  if (mapping.layout == nullptr || !mapping.layout->stores_across) {
    if (grid.has("quantity")) return;
    std::vector<std::string> ids;
    for (const std::string& id : context.store_ids) ids.push_back(fold_case(id));
    std::ranges::sort(ids);
    std::erase_if(positions,
                  [&](std::size_t at) { return !std::ranges::binary_search(ids, fold_case(mapping.headers[at])); });
  }
  grid.spread(positions, "store", "quantity");
}

bool heads_a_weight(std::string_view header) {
  const std::size_t unit = header.find_last_of("0123456789") + 1;
  return unit > 0 && unit_named(Measure::mass, header.substr(unit));
}

void spread_prices(Mapping& mapping, Grid& grid) {
  if (grid.has("cost")) return;
  std::vector<std::size_t> positions = grid.free_positions();
  const auto is_weight = [&](std::size_t at) { return heads_a_weight(mapping.headers[at]); };
  const auto is_zone = [&](std::size_t at) { return contains(mapping.words[at], "zone"); };
  if (grid.has("zone") && grid.has("max_kg")) return grid.spread(positions, "service", "cost");
  if (!grid.has("max_kg") && grid.has("zone") && std::ranges::any_of(positions, is_weight)) {
    std::erase_if(positions, std::not_fn(is_weight));
    return grid.spread(positions, "max_kg", "cost");
  }
  // The corner may be empty, or say what runs along the top and not down the side.
  const bool only_zones = !positions.empty() && std::ranges::all_of(positions, is_zone);
  if (!grid.has("max_kg") && (mapping.words[0].empty() ? only_zones : among("zone zones", mapping.words[0]))) {
    grid.add("max_kg", 0);
    std::erase(positions, 0);
  }
  if (!grid.has("max_kg")) return;
  std::erase_if(positions, [&](std::size_t at) {
    const std::string& word = mapping.words[at];
    return among("from notes note currency comment", word) || contains(word, "weight") ||
           unit_after_stem(Measure::mass, word, "_ min from");
  });
  grid.spread(positions, "zone", "cost");
}

// To fit a page, a chart may run down several pairs of columns.
bool repeat_blocks(Mapping& mapping) {
  const std::vector<std::string>& words = mapping.words;
  const auto period = static_cast<std::size_t>(std::find(words.begin() + 1, words.end(), words[0]) - words.begin());
  if (period == words.size() || words[0].empty() || mapping.patterns[0].empty()) return false;
  std::vector<Pattern> patterns;
  for (std::size_t shift = 0; shift < words.size(); shift += period) {
    for (Field& field : patterns.emplace_back(mapping.patterns[0])) {
      for (std::size_t& position : field.positions) {
        if (position + shift >= words.size() || words[position + shift] != words[position]) return false;
        position += shift;
      }
    }
  }
  for (std::size_t at = period; at < words.size(); ++at) mapping.used[at] = mapping.used[at - period];
  mapping.patterns = std::move(patterns);
  mapping.clashes.clear();
  return true;
}

void spread_services(Mapping& mapping, const Sheet& sheet, Grid& grid, const ReadContext& context) {
  if (mapping.score == 0 || grid.has("service") || repeat_blocks(mapping)) return;
  const std::vector<std::size_t> positions = grid.free_positions();
  const Field* zone = mapping.field(sheet.index("zone"));
  if (zone != nullptr && zone->match >= Match::by_layout) return;
  const auto names_a_service = [&](std::size_t at) {
    return std::ranges::any_of(context.service_ids,
                               [&](const std::string& id) { return header_word(id) == mapping.words[at]; });
  };
  if (zone == nullptr || std::ranges::any_of(positions, names_a_service)) grid.spread(positions, "service", "zone");
}

std::string_view without_zeros(std::string_view digits) {
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

bool is_zone_number(std::string_view text) {
  return !text.empty() && text.size() <= kMaxZoneDigits && all_digits(text);
}

// Of "1 & 2", "1, 2" or "1-3". Empty for any other text.
std::vector<std::string> zone_numbers(std::string text) {
  if (const std::size_t at = text.find(" and "); at != std::string::npos) text.replace(at, 5, "&");
  std::ranges::replace_if(
      text, [](char letter) { return letter == ',' || letter == '/'; }, '&');
  std::vector<std::string> zones;
  for (const std::string_view part : split(text, '&')) {
    const std::vector<std::string_view> ends = split(part, '-');
    if (ends.size() > 2 || !std::ranges::all_of(ends, is_zone_number)) return {};
    const int last = std::stoi(std::string(ends.back()));
    int zone = std::stoi(std::string(ends.front()));
    if (last < zone || last - zone > 20) return {};
    for (; zone <= last; ++zone) zones.push_back(std::to_string(zone));
  }
  return zones;
}

}  // namespace

void spread_grid(Mapping& mapping, const Sheet& sheet, const ReadContext& context) {
  Grid grid(mapping, sheet);
  if (sheet.kind == TableKind::inventory) spread_stores(mapping, grid, context);
  if (sheet.kind == TableKind::tariff) spread_prices(mapping, grid);
  if (sheet.kind == TableKind::zones) spread_services(mapping, sheet, grid, context);
}

std::vector<std::string> zones_named(std::string_view text) {
  if (const std::size_t note = text.find_first_of("[("); note != std::string_view::npos) text = text.substr(0, note);
  text = trim(text.substr(0, text.find_last_not_of("*+# ") + 1));
  const std::string folded = fold_case(text);
  for (const std::string_view word : {"zones", "zone"}) {
    const std::string_view rest = folded.starts_with(word) ? text.substr(word.size()) : "";
    if (rest.empty() || !contains(" _-:\n0123456789", rest.substr(0, 1))) continue;
    text = rest.substr(std::min(rest.find_first_not_of(" _-:\n"), rest.size()));
    break;
  }
  const std::string word = header_word(text);
  if (word.empty() || among("na none noservice \u2013 \u2014", word)) return {};
  if (text.ends_with(".0") && all_digits(word)) text.remove_suffix(2);
  if (all_digits(text)) return {std::string(without_zeros(text))};
  std::vector<std::string> numbers = zone_numbers(fold_case(text));
  if (numbers.empty()) numbers.emplace_back(text);
  return numbers;
}

std::optional<std::size_t> find_service(std::string_view service, const std::vector<std::string>& names) {
  const std::string wanted = header_word(service);
  std::vector<std::size_t> near;
  for (std::size_t position = 0; position < names.size(); ++position) {
    const std::string word = header_word(names[position]);
    if (word == wanted) return position;
    if (!word.empty() && !wanted.empty() && (contains(word, wanted) || contains(wanted, word)))
      near.push_back(position);
  }
  return near.size() == 1 ? std::optional(near[0]) : std::nullopt;
}

}  // namespace domsolve
