#include <ostream>

#include "domsolve/nights/replay/replay_output.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::nights {
namespace {

using NamedResults = std::vector<std::pair<std::string_view, const SeasonResult*>>;

NamedResults results_of(const Replay& replay) {
  NamedResults results;
  for (const PolicyResult& result : replay.policies) results.emplace_back(name_of(result.policy), &result);
  if (replay.hindsight) results.emplace_back("hindsight", &*replay.hindsight);
  return results;
}

bool any_has(const Replay& replay, const std::function<double(const SeasonResult&)>& figure) {
  return std::ranges::any_of(results_of(replay), [&](const auto& named) { return figure(*named.second) != 0; });
}

void write_columns(std::ostream& out, const Replay& replay) {
  const NamedResults results = results_of(replay);
  std::vector<std::string> rows{"policy   "};
  for (const auto& [name, result] : results) rows.emplace_back(name).resize(rows.front().size(), ' ');
  const auto add = [&](std::string_view title, const std::function<double(const SeasonResult&)>& figure,
                       std::string (*words)(double), bool always = false) {
    if (!always && !any_has(replay, figure)) return;
    std::vector<std::string> cells{std::string(title)};
    for (const auto& [name, result] : results) cells.push_back(words(figure(*result)));
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size() + 2;
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].append(width - cells[row].size(), ' ') += cells[row];
  };
  const auto number = [](double value) { return format_decimal(value, 3); };
  const auto total = [](auto field) {
    return [field](const SeasonResult& result) { return static_cast<double>(result.total.*field); };
  };
  add("cost", total(&Figures::cost), money_words, true);
  add("penalty", total(&Figures::penalty), money_words);
  add("shortfall", &SeasonResult::shortfall, money_words);
  add(
      "saving", [&](const SeasonResult& result) { return replay.saving_share(result); },
      [](double share) { return percent_words(share, 2); }, true);
  add("units", total(&Figures::units_shipped), number, true);
  add("packages", total(&Figures::packages), number, true);
  add("split orders", total(&Figures::split_orders), number, true);
  add("late lines", total(&Figures::late_lines), number);
  add("unshipped lines", total(&Figures::unshipped_lines), number);
  add("walk-in units lost", total(&Figures::walk_in_units_lost), number);
  for (const std::string& row : rows) out << row << '\n';
}

}  // namespace

std::string comparison_words(const Replay& replay) {
  if (!any_has(replay, &SeasonResult::units_short)) {
    return "All shipped the same units, so they are compared by cost plus penalty.";
  }
  const std::string charge =
      replay.model.objective == Objective::profit ? "its price"
      : replay.lost_sale                          ? money_words(*replay.lost_sale)
                         : "its price, and at least the " + money_words(replay.least_lost_sale) + " of a mean package,";
  return "They shipped different units. So each is compared by cost plus penalty plus its shortfall: " + charge +
         " for each unit that it left and another shipped.";
}

void write_replay_text(std::ostream& out, const Replay& replay) {
  const PolicyResult& ahead = replay.policies.back();
  const double saving = replay.saving(ahead);
  out << "Over " << counted(replay.nights, "night") << " and " << counted(static_cast<double>(replay.orders), "order")
      << ", planning ahead " << (saving < 0 ? "loses " : "saves ") << money_words(std::abs(saving)) << " ("
      << percent_words(std::abs(replay.saving_share(ahead)), 2) << ") against "
      << (replay.policies.front().policy == Policy::assigned ? "the assigned stores" : "routing to the nearest store")
      << ".\n\n";
  write_columns(out, replay);
  out << '\n' << comparison_words(replay) << '\n';
  if (!replay.hindsight) return;
  out << (replay.model.objective == Objective::cost
              ? "No policy that ships as much as hindsight has a cost plus penalty below "
              : "No policy has a profit less penalty above ")
      << money_words(replay.hindsight->bound) << ".\n";
}

}  // namespace domsolve::nights
