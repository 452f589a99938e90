#include "domsolve/import/tables/screens.hpp"

#include <algorithm>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostRemembered = 1000;
constexpr std::size_t kMostShown = 5;

std::string loosely(std::string_view text) {
  std::string loose = fold_case(text);
  std::ranges::replace_if(
      loose, [](char letter) { return letter == '_' || letter == '-'; }, ' ');
  return loose;
}

std::optional<bool> truth_of(std::string_view cell) {
  if (cell.starts_with("0000-00-00") || parse_number(cell) == 0.0 || cell == "0,00") return false;
  return read_boolean(cell);
}

void remember(std::vector<std::string>& values, const std::string& value) {
  if (values.size() <= kMostShown && std::ranges::count(values, value) == 0) values.push_back(value);
}

}  // namespace

bool is_one_of(const std::vector<std::string>& values, std::string_view cell) {
  if (is_null(cell)) cell = {};
  const std::string loose = loosely(cell);
  return std::ranges::any_of(values, [&](const std::string& value) {
    if (value == "*") return !cell.empty() && truth_of(cell) != false;
    if (cell.empty()) return value.empty();
    if (const std::optional<double> number = parse_number(value)) return number == parse_number(cell);
    if (among("yes no true false", fold_case(value))) return truth_of(cell) == read_boolean(value);
    return fits(loosely(value), loose);
  });
}

Screens::Screens(const Header& header, const Sheet& sheet, const TableOptions& options, bool keeps_past,
                 CellDecoder& decoder)
    : header_(header), sheet_(sheet), keeps_past_(keeps_past), decoder_(decoder) {
  const Mapping& mapping = header.mapping;
  for (const RowFilter& filter : options.filters) {
    const std::optional<std::size_t> position = mapping.position_of(filter.header);
    Screen& screen =
        add(position ? *position : mapping.field(sheet.index(filter.header))->positions[0], Verdict::filtered);
    (filter.keeps ? screen.keeps : screen.skips) = filter.values;
    screen.only_keeps = filter.keeps;
  }
  std::vector<bool> unruled(mapping.headers.size());
  for (const std::string& ignored : options.ignored) {
    if (const std::optional<std::size_t> position = mapping.position_of(ignored)) unruled[*position] = true;
  }
  // A user who says which values to keep has the last word. One who rules some out has not spoken of the rest.
  for (const Screen& screen : screens_) unruled[screen.position] = unruled[screen.position] || screen.only_keeps;
  for (std::size_t position = 0; position < mapping.headers.size(); ++position) {
    if (unruled[position] || (mapping.layout != nullptr && add_rules(position, *mapping.layout, true))) continue;
    if (mapping.used[position] || mapping.ignored[position]) continue;
    for (const Layout& general : general_layouts()) {
      if (general.table == sheet.name) add_rules(position, general, false);
    }
  }
}

Screens::Screen& Screens::add(std::size_t position, Verdict verdict) {
  const std::string& word = header_.mapping.words[position];
  return screens_.emplace_back(Screen{.position = position,
                                      .verdict = verdict,
                                      .of_line = contains(word, "line") || contains(word, "item"),
                                      .is_status = word.ends_with("status")});
}

// In a layout a later rule replaces an earlier, which it may have from another layout. The general rules go from the
// particular to the wide.
bool Screens::add_rules(std::size_t position, const Layout& layout, bool of_layout) {
  const auto values_in = [&](const std::vector<Layout::RowRule>& rules) {
    std::vector<std::string> values;
    for (const Layout::RowRule& rule : rules) {
      if ((of_layout || values.empty()) && is_named_in(rule.headers, header_.mapping.words[position]))
        values = rule.values;
    }
    return values;
  };
  std::vector<std::string> skips = values_in(layout.skips);
  std::vector<std::string> keeps = values_in(layout.keeps);
  std::vector<std::string> dones = values_in(layout.dones);
  std::vector<std::string> holds = values_in(layout.holds);
  if (skips.empty() && keeps.empty() && dones.empty() && holds.empty()) return false;
  if (reads(position)) keeps.clear();
  Screen& screen = add(position, Verdict::skipped);
  screen.skips = std::move(skips);
  screen.keeps = std::move(keeps);
  screen.is_status = screen.is_status || !holds.empty();
  screen.dones = std::move(dones);
  screen.holds = std::move(holds);
  return true;
}

bool Screens::reads(std::size_t position) const {
  return std::ranges::count(screens_, position, &Screen::position) > 0;
}

Screens::Judgement Screens::judge_cell(Screen& screen, std::string_view bytes) {
  if (const auto known = screen.judged.find(bytes); known != screen.judged.end()) return known->second;
  const std::string cell = decoder_.decode_anyhow(bytes);
  const bool kept = is_one_of(screen.keeps, cell);
  Judgement judgement{.rules_out = screen.only_keeps ? !kept : is_one_of(screen.skips, cell)};
  judgement.done = is_one_of(screen.dones, cell);
  judgement.holds = is_one_of(screen.holds, cell);
  judgement.rules_out = judgement.rules_out || (judgement.done && !keeps_past_);
  const bool is_known = judgement.rules_out || kept || judgement.done || judgement.holds;
  judgement.unknown = !is_known && !screen.keeps.empty() && !cell.empty() && !is_null(cell);
  if (judgement.rules_out || judgement.holds) remember(screen.ruled_out_values, cell);
  if (judgement.unknown) remember(screen.unknown_values, cell);
  if (screen.judged.size() < kMostRemembered) screen.judged.emplace(bytes, judgement);
  return judgement;
}

Verdict Screens::judge(const CellList& cells, bool continues, bool is_bare) {
  Screen* decisive = nullptr;
  for (Screen& screen : screens_) {
    const std::string_view bytes = cells[screen.position];
    const bool as_above = continues && !screen.of_line && (is_bare || screen.is_status) && trim(bytes).empty();
    if (!as_above) screen.last = judge_cell(screen, bytes);
    if (screen.last.rules_out && decisive == nullptr) decisive = &screen;
  }
  const bool done = std::ranges::any_of(screens_, [](const Screen& screen) { return screen.last.done; });
  for (Screen& screen : screens_) {
    if (decisive != nullptr || done || !screen.last.holds) continue;
    decisive = &screen;
    ++screen.held;
  }
  if (decisive != nullptr) {
    ++decisive->ruled_out;
    return decisive->verdict;
  }
  if (done) return Verdict::done;
  for (Screen& screen : screens_) screen.unknown += screen.last.unknown ? 1 : 0;
  return Verdict::kept;
}

std::vector<std::pair<std::string, std::uint64_t>> Screens::reasons() const {
  std::vector<std::pair<std::string, std::uint64_t>> reasons;
  for (const Screen& screen : screens_) {
    if (screen.ruled_out == 0) continue;
    reasons.emplace_back("where " + in_quotes(header_.mapping.headers[screen.position]) + " is " +
                             listed(screen.ruled_out_values, kMostShown),
                         screen.ruled_out);
  }
  return reasons;
}

std::string Screens::advice_on(const Screen& screen) const {
  const std::string& header = header_.mapping.headers[screen.position];
  const std::string table = std::string(sheet_.name) + '.';
  const std::string& example = screen.unknown_values.front();
  const bool counts_stock = sheet_.kind == TableKind::inventory && !screen.is_status && parse_number(example);
  return (counts_stock ? "--column " + shell_quoted(table + "unavailable=" + header) + " takes it off the stock"
                       : "--where " + shell_quoted(table + header + "!=" + example) + " leaves such rows out") +
         ", and --ignore " + shell_quoted(table + header) + " accepts it";
}

void Screens::warn(Findings& findings) const {
  for (const Screen& screen : screens_) {
    const std::string& name = header_.mapping.headers[screen.position];
    if (screen.held > 0) {
      findings.warn("order that is flagged as a risk, held back", [&] {
        return header_.file + ", " + count_of(screen.held, "row") + " by the column " + in_quotes(name) +
               " (--ignore " + shell_quoted(std::string(sheet_.name) + '.' + name) + " ships it)";
      });
    }
    if (screen.unknown == 0) continue;
    findings.warn("column that may rule out rows or stock, not acted on", [&] {
      return header_.file + ", column " + in_quotes(name) + " is " + listed(screen.unknown_values, kMostShown) +
             " in " + count_of(screen.unknown, "row") + " (" + advice_on(screen) + ')';
    });
  }
}

}  // namespace domsolve
