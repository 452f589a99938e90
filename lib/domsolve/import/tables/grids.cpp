#include "domsolve/import/tables/grids.hpp"

#include <algorithm>
#include <functional>

#include "domsolve/import/cells/weight_bands.hpp"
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
  void spread(const std::vector<std::size_t>& positions, std::string_view label, std::string_view value,
              std::size_t prefix_bytes = 0) {
    if (positions.empty()) return;
    Pattern shared = mapping_.patterns[0];
    std::erase_if(shared, [&](const Field& field) {
      return field.column == sheet_.index(label) || field.column == sheet_.index(value);
    });
    mapping_.patterns.clear();
    for (const std::size_t position : positions) {
      Pattern& pattern = mapping_.patterns.emplace_back(shared);
      pattern.push_back({sheet_.index(label),
                         {},
                         std::string(trim(std::string_view(mapping_.headers[position]).substr(prefix_bytes)))});
      pattern.push_back({sheet_.index(value), {position}});
      mapping_.used[position] = true;
    }
    ++mapping_.score;
  }

  // The header of that column is a further weight of each row, and its cells the price.
  void add_weight(std::size_t position) {
    Pattern pattern = mapping_.patterns[0];
    for (Field& field : pattern) {
      if (field.column == sheet_.index("max_kg")) field = {field.column, {}, mapping_.headers[position]};
      if (field.column == sheet_.index("cost")) field.positions = {position};
    }
    mapping_.patterns.push_back(std::move(pattern));
    mapping_.used[position] = true;
  }

  [[nodiscard]] std::size_t position_of(std::string_view column) const {
    return mapping_.field(sheet_.index(column))->positions[0];
  }

 private:
  Mapping& mapping_;
  const Sheet& sheet_;
};

void spread_stores(Mapping& mapping, Grid& grid, const ReadContext& context) {
  if (grid.has("store") || !grid.has("item")) return;
  std::vector<std::size_t> positions = grid.free_positions();
  const std::string prefix = mapping.layout == nullptr ? "" : mapping.layout->store_prefix;
  if (!prefix.empty()) {
    std::erase_if(positions, [&](std::size_t at) {
      return header_word(mapping.headers[at].substr(0, prefix.size())) != header_word(prefix);
    });
  } else if (mapping.layout == nullptr || !mapping.layout->stores_across) {
    if (grid.has("quantity")) return;
    std::vector<std::string> ids;
    for (const std::string& id : context.store_ids) ids.push_back(fold_case(id));
    std::ranges::sort(ids);
    std::erase_if(positions,
                  [&](std::size_t at) { return !std::ranges::binary_search(ids, fold_case(mapping.headers[at])); });
  }
  grid.spread(positions, "store", "quantity", prefix.size());
}

bool heads_a_step(std::string_view header) {
  const WeightLabel::Kind kind = WeightLabel(header).kind;
  return kind == WeightLabel::Kind::each_more || kind == WeightLabel::Kind::per_weight;
}

bool heads_a_weight(std::string_view header) {
  const std::size_t unit = header.find_last_of("0123456789") + 1;
  return heads_a_step(header) || (unit > 0 && unit_named(Measure::mass, header.substr(unit))) ||
         (WeightLabel(header).kind != WeightLabel::Kind::other && WeightLabel(header).unit);
}

// Such as "Weight (and above)" or "From kg", where no column has the greatest weights.
void find_least_weights(const Mapping& mapping, Grid& grid) {
  std::vector<std::size_t> positions = grid.free_positions();
  std::erase_if(positions, [&](std::size_t at) {
    const std::string& header = mapping.headers[at];
    const bool of_weight = contains(mapping.words[at], "weight") || unit_in_header(Measure::mass, header);
    return !of_weight || has_digit(header) || heads_a_step(header);
  });
  if (grid.has("max_kg") || positions.size() != 1) return;
  if (kind_of_weights_under(mapping.headers[positions[0]]) != WeightLabel::Kind::up_to)
    grid.add("max_kg", positions[0]);
}

// The corner may be empty, or say what runs along the top and not down the side.
void find_weights_in_the_corner(const Mapping& mapping, Grid& grid) {
  const std::vector<std::size_t> positions = grid.free_positions();
  const auto corner =
      static_cast<std::size_t>(std::ranges::find_if_not(mapping.words, &std::string::empty) - mapping.words.begin());
  if (grid.has("max_kg") || corner == mapping.words.size()) return;
  if (among("zone zones", mapping.words[corner])) return grid.add("max_kg", corner);
  const auto is_zone = [&](std::size_t at) { return contains(mapping.words[at], "zone"); };
  if (corner > 0 && !positions.empty() && std::ranges::all_of(positions, is_zone)) grid.add("max_kg", corner - 1);
}

void spread_prices(Mapping& mapping, Grid& grid) {
  find_least_weights(mapping, grid);
  std::vector<std::size_t> positions = grid.free_positions();
  if (grid.has("cost")) {
    for (const std::size_t at : positions) {
      if (grid.has("max_kg") && heads_a_step(mapping.headers[at])) grid.add_weight(at);
    }
    return;
  }
  const auto is_weight = [&](std::size_t at) { return heads_a_weight(mapping.headers[at]); };
  const bool has_places = grid.has("country") || grid.has("region") || grid.has("postcode");
  if (!mapping.clashes.empty()) return;
  if (grid.has("zone") && grid.has("max_kg")) return grid.spread(positions, "service", "cost");
  if (!grid.has("max_kg") && (grid.has("zone") || has_places) && std::ranges::any_of(positions, is_weight)) {
    std::erase_if(positions, std::not_fn(is_weight));
    return grid.spread(positions, "max_kg", "cost");
  }
  find_weights_in_the_corner(mapping, grid);
  if (!grid.has("max_kg")) return;
  positions = grid.free_positions();
  std::erase_if(positions, [&](std::size_t at) {
    const std::string& word = mapping.words[at];
    return among("from notes note currency comment", word) || contains(word, "weight") ||
           unit_after_stem(Measure::mass, word, "_ min from");
  });
  const bool has_zones = std::ranges::any_of(
      positions, [&](std::size_t at) { return contains(mapping.words[at], "zone") || all_digits(mapping.words[at]); });
  grid.spread(positions, has_places && !has_zones && !grid.has("service") ? "service" : "zone", "cost");
}

// Carriers head these columns in too many ways to list: "3-Digit ZIP", "Dest Zip/Postal Code", "Postal Range End".
void find_postcode_columns(Mapping& mapping, Grid& grid) {
  for (const bool of_origin : {true, false}) {
    const std::string first = of_origin ? "from" : "to";
    const std::string last = first + "_through";
    std::vector<std::size_t> starts;
    std::vector<std::size_t> ends;
    for (const std::size_t at : grid.free_positions()) {
      const std::string& word = mapping.words[at];
      const bool of_postcodes = contains(word, "zip") || contains(word, "postcode") || contains(word, "postal") ||
                                has_word(mapping.headers[at], "plz fsa prefix postleitzahl pincode");
      if (!of_postcodes || has_word(mapping.headers[at], "origin orig sender source shipper") != of_origin) continue;
      // "From ZIP" and "To ZIP" may be a range, or the origin and the destination.
      if (word.starts_with("from") || word.starts_with("to")) continue;
      (has_word(mapping.headers[at], "to end high last max through thru bis") ? ends : starts).push_back(at);
    }
    if (!grid.has(first) && starts.size() == 1) {
      grid.add(first, starts[0]);
      ++mapping.score;
    }
    if (!grid.has(first) || grid.has(last)) continue;
    // One header may stand over both ends of a range.
    const std::size_t next = grid.position_of(first) + 1;
    if (ends.size() == 1) {
      grid.add(last, ends[0]);
    } else if (next < mapping.headers.size() && mapping.headers[next].empty()) {
      grid.add(last, next);
    }
  }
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
  if (mapping.score == 0 || grid.has("service")) return;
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
  if (sheet.kind != TableKind::zones || repeat_blocks(mapping)) return;
  find_postcode_columns(mapping, grid);
  spread_services(mapping, sheet, grid, context);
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
