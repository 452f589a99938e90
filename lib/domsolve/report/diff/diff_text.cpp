#include <algorithm>
#include <iomanip>
#include <ostream>

#include "domsolve/report/diff/diff.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::string share_words(double share) { return format_decimal(100 * share, 4) + "%"; }

std::string value_words(const PlanDiff::Figure& figure, double value) {
  if (figure.name == "gap") return share_words(value);
  constexpr std::array<std::string_view, 4> kInMoney{"cost", "profit", "penalty", "objective"};
  return std::ranges::count(kInMoney, figure.name) > 0 ? money_words(value) : format_decimal(value, 3);
}

std::string change_words(const PlanDiff::Figure& figure) {
  const double change = figure.after - figure.before;
  if (change == 0) return "same";
  const std::string sign = change > 0 ? "+" : "-";
  std::string text = sign + value_words(figure, std::abs(change));
  if (figure.before != 0 && figure.name != "gap")
    text += " (" + sign + share_words(std::abs(change / figure.before)) + ")";
  return figure.regressed ? text + "  WORSE" : text;
}

// Units shipped stand for fill, unless priorities set the two apart.
std::vector<PlanDiff::Figure> figures_for_people(const PlanDiff& diff) {
  std::vector<PlanDiff::Figure> figures = diff.figures;
  const auto fill = std::ranges::find(figures, "fill", &PlanDiff::Figure::name);
  const auto units = std::ranges::find(figures, "units_shipped", &PlanDiff::Figure::name);
  const bool alike = fill->before == units->before && fill->after == units->after;
  fill->name = alike ? units->name : "units_by_priority";
  if (alike) figures.erase(units);
  return figures;
}

void write_row(std::ostream& out, std::string_view name, std::string_view before, std::string_view after,
               std::string_view change) {
  out << std::left << std::setw(17) << name << std::right << ' ' << std::setw(14) << before << ' ' << std::setw(14)
      << after << "  " << change << "\n";
}

std::string ids_words(std::vector<std::string> ids) {
  for (std::string& id : ids) id = printable(id);
  return listed(std::move(ids));
}

std::string side_words(const std::optional<PlanDiff::Side>& side) {
  if (!side) return "not in the plan";
  if (side->stores.empty()) return "not shipped";
  std::string text = counted(side->units, "unit") + " from " + ids_words(side->stores);
  if (side->days != std::vector<std::int64_t>{0}) {
    std::vector<std::string> days;
    for (const std::int64_t day : side->days) days.push_back(std::to_string(day));
    text += (days.size() == 1 ? " on day " : " on days ") + listed(days);
  }
  if (side->parcels > 0) {
    text += " in " + counted(static_cast<double>(side->parcels), "parcel") + " by " + ids_words(side->services);
    if (!side->cartons.empty())
      text += (side->cartons.size() == 1 ? " in carton " : " in cartons ") + ids_words(side->cartons);
  }
  return text + " for " + money_words(side->cost);
}

void write_spends(std::ostream& out, std::string_view noun,
                  const std::map<std::string, PlanDiff::SpendChange>& spends) {
  if (!spends.empty()) out << "\nBy " << noun << ":\n";
  const auto words = [](const PlanDiff::Spend& spend) {
    return counted(static_cast<double>(spend.parcels), "parcel") + " for " + money_words(spend.cost);
  };
  for (const auto& [id, change] : spends) {
    out << "  " << printable(id) << ": " << words(change.before) << " -> " << words(change.after) << "\n";
  }
}

void write_orders(std::ostream& out, const PlanDiff& diff, std::size_t most_orders) {
  constexpr std::array<std::string_view, PlanDiff::kChangeNames.size()> kWords{
      "moved", "rescheduled", "repacked", "repriced", "shipping more", "shipping less", "added", "removed"};
  std::array<std::size_t, kWords.size()> counts{};
  for (const PlanDiff::ChangedOrder& order : diff.orders) ++counts[static_cast<std::size_t>(order.change)];
  std::vector<std::string> kinds;
  for (std::size_t kind = 0; kind < counts.size(); ++kind) {
    if (counts[kind] > 0) kinds.push_back(std::to_string(counts[kind]) + " " + std::string(kWords[kind]));
  }
  out << "\n"
      << diff.orders.size() << " of " << counted(static_cast<double>(diff.order_count), "order") << " changed"
      << (kinds.empty() ? "" : ": " + listed(kinds)) << ".\n";
  const std::size_t shown = std::min(most_orders, diff.orders.size());
  for (const PlanDiff::ChangedOrder& order : std::span(diff.orders).first(shown)) {
    out << "  " << printable(order.id) << ": " << side_words(order.before) << " -> " << side_words(order.after) << "\n";
  }
  if (shown < diff.orders.size()) out << "  and " << diff.orders.size() - shown << " more (see --all)\n";
}

}  // namespace

void write_diff_text(std::ostream& out, const PlanDiff& diff, std::size_t most_orders) {
  write_row(out, "", "old", "new", "change");
  std::vector<std::string> worse;
  for (const PlanDiff::Figure& figure : figures_for_people(diff)) {
    std::string label(figure.name);
    std::ranges::replace(label, '_', ' ');
    write_row(out, label, value_words(figure, figure.before), value_words(figure, figure.after), change_words(figure));
    if (figure.regressed) worse.push_back(label);
  }
  write_spends(out, "service", diff.services);
  write_spends(out, "carton", diff.cartons);
  write_orders(out, diff, most_orders);
  out << "\n";
  for (const std::string& note : diff.notes) out << note << "\n";
  if (worse.empty()) {
    out << "No regression beyond " << share_words(diff.tolerance) << ".\n";
  } else {
    out << "Regression: " << listed(worse) << " worse by more than " << share_words(diff.tolerance) << ".\n";
  }
}

}  // namespace domsolve
