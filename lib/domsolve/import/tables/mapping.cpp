#include "domsolve/import/tables/mapping.hpp"

#include <algorithm>
#include <set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/tables/grids.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMaxHeaderBytes = 200;
constexpr int kLayoutScore = 100;  // more than any row of data gets by chance

Match match_flag(const std::string& wanted, const std::string& header, const std::string& word) {
  if (header.empty() || wanted.empty()) return Match::none;
  if (header == wanted) return Match::by_flag_exactly;
  return !word.empty() && word == header_word(wanted) ? Match::by_flag : Match::none;
}

// Of those that fit, the one that asks for most, since one export may have all the headers of another. The user's come
// before the built-in ones.
const Layout* recognise(const Mapping& mapping, const Sheet& sheet, const ReadContext& context) {
  const auto is_met = [&](const Layout::Choices& need) {
    return std::ranges::any_of(mapping.words, [&](const std::string& word) { return is_named_in(need, word); });
  };
  const auto is_built_in = [](const Layout* layout) {
    return std::ranges::any_of(known_layouts(), [layout](const Layout& known) { return &known == layout; });
  };
  const Layout* best = nullptr;
  for (const Layout* layout : context.layouts) {
    if (layout->table != sheet.name || !layout->header.empty() || !std::ranges::all_of(layout->needs, is_met)) continue;
    const auto rank = [](const Layout* one) { return std::pair(one->refusal.empty(), one->needs.size()); };
    if (best == nullptr || (rank(layout) > rank(best) && is_built_in(best) == is_built_in(layout))) {
      best = layout;
    }
  }
  return best;
}

class Mapper {
 public:
  Mapper(Mapping& mapping, const Sheet& sheet, const TableOptions& options, const ReadContext& context)
      : mapping_(mapping), sheet_(sheet), options_(options), context_(context), needs_(context.needs) {
    needs_.set(Need::own_quantity, !options.columns.contains("quantity"));
  }

  void map() {
    mark_ignored();
    mapping_.patterns.emplace_back();
    for (const Column& column : sheet_.columns) place_by_flag(column);
    for (const Column& column : sheet_.columns) place_by_layout(column);
    const std::vector<bool> taken = mapping_.used;
    for (const Column& column : sheet_.columns) place_by_name(column, taken);
    stand_in("quantity", sheet_.kind == TableKind::orders ? "open_quantity" : "incoming");
    drop_incoming_without_a_day();
    find_state_beside_region();
    repeat_numbered_columns();
    spread_grid(mapping_, sheet_, context_);
    for (const Column& column : sheet_.columns) {
      if (is_wanted(column) && field_of(column) == nullptr) mapping_.missing.push_back(&column);
    }
  }

 private:
  [[nodiscard]] std::size_t width() const { return mapping_.headers.size(); }
  [[nodiscard]] std::size_t index_of(const Column& column) const { return &column - sheet_.columns.data(); }
  [[nodiscard]] const Field* field_of(const Column& column) const { return mapping_.field(index_of(column)); }

  [[nodiscard]] const std::string* flagged(const Column& column) const {
    const auto found = options_.columns.find(std::string(column.name));
    return found == options_.columns.end() ? nullptr : &found->second;
  }

  [[nodiscard]] const Layout::Choices* laid_out(const Column& column) const {
    if (mapping_.layout == nullptr || flagged(column) != nullptr) return nullptr;
    const auto found = mapping_.layout->columns.find(std::string(column.name));
    return found == mapping_.layout->columns.end() ? nullptr : &found->second;
  }

  [[nodiscard]] bool is_wanted(const Column& column) const {
    if (const std::string* header = flagged(column); header != nullptr && !header->empty()) return true;
    if (options_.defaults.contains(std::string(column.name))) return false;
    if (column.need == Need::ages) {
      const bool is_placed = mapping_.field(sheet_.index("placed")) != nullptr && needs_.has(Need::past);
      return needs_.has(Need::ages) && !is_placed;
    }
    // A shop with one location does not name it.
    const bool only_store = column.name == "store" && (mapping_.layout != nullptr || sheet_.kind == TableKind::sales) &&
                            context_.store_ids.size() == 1;
    return column.required && !only_store;
  }

  void mark_ignored() {
    for (std::size_t position = 0; position < width(); ++position) {
      const std::string& word = mapping_.words[position];
      const auto names_it = [&](const std::string& header) {
        return match_flag(header, mapping_.headers[position], word) != Match::none;
      };
      mapping_.ignored.push_back(std::ranges::any_of(options_.ignored, names_it) ||
                                 (mapping_.layout != nullptr && is_named_in(mapping_.layout->ignored, word)));
    }
  }

  void add(const Column& column, std::vector<std::size_t> positions, Match match) {
    for (const std::size_t position : positions) mapping_.used[position] = true;
    mapping_.patterns[0].push_back({index_of(column), std::move(positions), {}, match});
    mapping_.score += static_cast<int>(match);
  }

  template <class MatchOf>
  void place_best(const Column& column, const MatchOf& match_of) {
    std::vector<Match> matches(width());
    for (std::size_t position = 0; position < width(); ++position) matches[position] = match_of(position);
    const auto best = std::ranges::max_element(matches);
    if (*best == Match::none) return;
    const auto position = static_cast<std::size_t>(best - matches.begin());
    add(column, {position}, *best);
    const auto rival = static_cast<std::size_t>(std::find(best + 1, matches.end(), *best) - matches.begin());
    if (rival == width() || column.lenient()) return;
    const std::string& one = mapping_.headers[position];
    const std::string& other = mapping_.headers[rival];
    mapping_.clashes.push_back(one == other
                                   ? "two columns are named " + in_quotes(one) + "; rename one"
                                   : "both " + in_quotes(one) + " and " + in_quotes(other) + " could be `" +
                                         std::string(column.name) + "`; choose with --column " +
                                         std::string(sheet_.name) + '.' + std::string(column.name) + "=HEADER");
  }

  void place_by_flag(const Column& column) {
    const std::string* wanted = flagged(column);
    if (wanted == nullptr) return;
    place_best(column, [&](std::size_t at) { return match_flag(*wanted, mapping_.headers[at], mapping_.words[at]); });
  }

  [[nodiscard]] std::vector<std::size_t> positions_of(const Layout::Choices& choices, int number) const {
    std::vector<std::size_t> positions;
    for (std::string pattern : choices) {
      if (const std::size_t at = pattern.find("{n}"); at != std::string::npos) {
        pattern.replace(at, 3, std::to_string(number));
      }
      const auto found =
          std::ranges::find_if(mapping_.words, [&](const std::string& word) { return fits(pattern, word); });
      if (found != mapping_.words.end()) positions.push_back(static_cast<std::size_t>(found - mapping_.words.begin()));
    }
    return positions;
  }

  void place_by_layout(const Column& column) {
    const Layout::Choices* choices = laid_out(column);
    if (choices == nullptr || (column.need != Need::never && !needs_.has(column.need))) return;
    std::vector<std::size_t> positions = positions_of(*choices, 1);
    if (!positions.empty()) add(column, std::move(positions), Match::by_layout);
  }

  void place_by_name(const Column& column, const std::vector<bool>& taken) {
    const Layout::Choices* choices = laid_out(column);
    if (flagged(column) != nullptr || field_of(column) != nullptr || (choices != nullptr && choices->empty())) return;
    place_best(column, [&](std::size_t at) {
      return taken[at] || mapping_.ignored[at] ? Match::none
                                               : match_header(column, mapping_.headers[at], mapping_.words[at], needs_);
    });
  }

  // A list of open lines may have no other quantity, and neither may a list of purchase orders.
  void stand_in(std::string_view name, std::string_view other) {
    const Column* column = sheet_.find(name);
    if (sheet_.find(other) == nullptr || column == nullptr) return;
    if (field_of(*column) != nullptr || flagged(*column) != nullptr) return;
    if (sheet_.kind == TableKind::inventory && mapping_.field(sheet_.index("day")) == nullptr) return;
    for (Field& field : mapping_.patterns[0]) {
      if (field.column == sheet_.index(other)) field.column = index_of(*column);
    }
  }

  void drop_incoming_without_a_day() {
    if (sheet_.kind != TableKind::inventory || options_.defaults.contains("day")) return;
    const Field* incoming = mapping_.field(sheet_.index("incoming"));
    if (incoming == nullptr || incoming->match >= Match::by_layout || mapping_.field(sheet_.index("day")) != nullptr)
      return;
    mapping_.used[incoming->positions[0]] = false;
    mapping_.patterns[0].erase(mapping_.patterns[0].begin() + (incoming - mapping_.patterns[0].data()));
  }

  // Which of the two is meant shows only beside the zone charts.
  void find_state_beside_region() {
    const Field* region = sheet_.kind == TableKind::orders ? mapping_.field(sheet_.index("region")) : nullptr;
    if (region == nullptr || region->match >= Match::by_layout) return;
    const Column& column = *sheet_.find("region");
    if (!contains(mapping_.words[region->positions[0]], "region")) return;
    place_best(*sheet_.find("state"), [&](std::size_t at) {
      const bool is_free = !mapping_.used[at] && !mapping_.ignored[at];
      return is_free ? match_header(column, mapping_.headers[at], mapping_.words[at], needs_) : Match::none;
    });
  }

  // "Item 1 SKU", "Item 2 SKU" and so on.
  void repeat_numbered_columns() {
    for (int number = 2; mapping_.patterns.size() < width(); ++number) {
      Pattern pattern = mapping_.patterns[0];
      bool found = false;
      for (Field& field : pattern) {
        const Layout::Choices* choices = laid_out(sheet_.columns[field.column]);
        if (choices == nullptr || choices->empty() || !contains(choices->front(), "{n}")) continue;
        field.positions = positions_of(*choices, number);
        for (const std::size_t position : field.positions) found = mapping_.used[position] = true;
      }
      if (!found) return;
      mapping_.patterns.push_back(std::move(pattern));
    }
  }

  Mapping& mapping_;
  const Sheet& sheet_;
  const TableOptions& options_;
  const ReadContext& context_;
  Needs needs_;
};

}  // namespace

const Field* Mapping::field(std::size_t column) const {
  const auto found = std::ranges::find(patterns[0], column, &Field::column);
  return found == patterns[0].end() ? nullptr : &*found;
}

std::size_t Mapping::labels() const {
  std::set<std::string_view> labels;
  for (const Pattern& pattern : patterns) {
    for (const Field& field : pattern) {
      if (field.positions.empty()) labels.insert(field.constant);
    }
  }
  return labels.size();
}

std::optional<std::size_t> Mapping::position_of(const std::string& header) const {
  for (const Match match : {Match::by_flag_exactly, Match::by_flag}) {
    for (std::size_t position = 0; position < headers.size(); ++position) {
      if (match_flag(header, headers[position], words[position]) == match) return position;
    }
  }
  return std::nullopt;
}

bool is_named_in(const Layout::Choices& patterns, std::string_view word) {
  return std::ranges::any_of(patterns, [word](const std::string& pattern) { return fits(pattern, word); });
}

Mapping map_headers(std::vector<std::string> headers, const Sheet& sheet, const TableOptions& options,
                    const ReadContext& context, const Layout* layout) {
  Mapping mapping{.headers = std::move(headers)};
  for (const std::string& header : mapping.headers) {
    mapping.words.push_back(header.size() > kMaxHeaderBytes ? "" : header_word(header));
  }
  mapping.used.resize(mapping.headers.size());
  mapping.layout = layout != nullptr ? layout : recognise(mapping, sheet, context);
  Mapper(mapping, sheet, options, context).map();
  if (mapping.layout != nullptr && !mapping.layout->needs.empty()) mapping.score += kLayoutScore;
  return mapping;
}

}  // namespace domsolve
