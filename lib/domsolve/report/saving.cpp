#include "domsolve/report/saving.hpp"

#include <algorithm>

#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Sums in another order, or figures read back from a file, differ in their last digits.
double difference(double value, double other) {
  return less_than(value, other) || less_than(other, value) ? value - other : 0;
}

std::string share_words(double change, double base) {
  return base > 0 ? " (" + percent_words(std::abs(change) / base, 2) + ")" : "";
}

std::string fill_words(const Saving& saving) {
  return format_decimal(std::abs(saving.fill), 3) + share_words(saving.fill, saving.base_fill) +
         (saving.fill > 0 ? " more" : " less") + " fill";
}

std::string lead_words(const Saving& saving) {
  const std::string base(saving.base_words());
  const std::string amount = money_words(std::abs(saving.money));
  if (saving.leads_with_fill()) {
    return "ships " + fill_words(saving) + " than " + base + ", and costs " +
           (saving.money == 0 ? "the same" : amount + (saving.money > 0 ? " less" : " more"));
  }
  const std::string verb = saving.objective == Objective::cost ? "costs " : "earns ";
  if (saving.money == 0) return verb + "the same as " + base;
  const std::string change = amount + share_words(saving.money, saving.base_money);
  const std::string rest = base + ", which " + verb + money_words(saving.base_money);
  if (saving.objective == Objective::profit)
    return verb + change + (saving.money > 0 ? " more" : " less") + " than " + rest;
  return saving.money > 0 ? "saves " + change + " against " + rest : verb + change + " more than " + rest;
}

}  // namespace

std::optional<Saving> saving_of(const Plan& plan) {
  const Metrics& metrics = plan.metrics;
  if (plan.model.algorithm == Algorithm::assigned || metrics.units_oversold > 0) return std::nullopt;
  auto base = std::ranges::find(metrics.stages, "assigned", &Stage::name);
  const bool against_assigned = base != metrics.stages.end();
  if (!against_assigned && plan.model.algorithm != Algorithm::greedy) {
    base = std::ranges::find(metrics.stages, "greedy", &Stage::name);
  }
  if (base == metrics.stages.end()) return std::nullopt;

  const bool by_cost = plan.model.objective == Objective::cost;
  // Compared with the stage's penalty on both sides, since taking a huge one off leaves only rounding.
  const double money = by_cost ? difference(base->objective, metrics.cost + base->penalty)
                               : difference(metrics.profit - base->penalty, base->objective);
  return Saving{.against_assigned = against_assigned,
                .objective = plan.model.objective,
                .base_money = by_cost ? base->objective - base->penalty : base->objective + base->penalty,
                .base_fill = base->fill,
                .money = money,
                .fill = difference(metrics.fill, base->fill),
                .penalty = difference(base->penalty, metrics.penalty)};
}

std::string saving_words(const Saving& saving) {
  std::string text = lead_words(saving);
  if (saving.fill != 0 && !saving.leads_with_fill()) text += ", with " + fill_words(saving);
  if (saving.penalty == 0) return text;
  return text + "; penalties are " + money_words(std::abs(saving.penalty)) +
         (saving.penalty > 0 ? " lower" : " higher");
}

}  // namespace domsolve
