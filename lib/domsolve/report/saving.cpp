#include "domsolve/report/saving.hpp"

#include <algorithm>
#include <functional>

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

std::optional<double> units_gained(const Batch& batch, const Metrics& metrics, const Stage& base) {
  if (base.units_shipped) return difference(metrics.units_shipped, *base.units_shipped);
  const std::optional<double> priority = common_priority(batch);
  return priority ? std::optional(difference(metrics.fill, base.fill) / *priority) : std::nullopt;
}

std::string lead_words(const Saving& saving) {
  const std::string base(saving.base_words());
  const std::string amount = money_words(std::abs(saving.money));
  const std::string verb = saving.objective == Objective::cost ? "costs " : "earns ";
  if (saving.money == 0) return verb + "the same as " + base;
  const std::string change = amount + share_words(saving.money, saving.base_money);
  const std::string rest = base + ", which " + verb + money_words(saving.base_money);
  if (saving.objective == Objective::profit)
    return verb + change + (saving.money > 0 ? " more" : " less") + " than " + rest;
  return saving.money > 0 ? "saves " + change + " against " + rest : verb + change + " more than " + rest;
}

}  // namespace

std::optional<Saving> saving_of(const Batch& batch, const Plan& plan) {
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
                .money = money,
                .fill = difference(metrics.fill, base->fill),
                .units = units_gained(batch, metrics, *base),
                .penalty = difference(base->penalty, metrics.penalty)};
}

std::optional<double> common_priority(const Batch& batch) {
  const auto other = std::ranges::adjacent_find(batch.orders, std::not_equal_to{}, &Order::priority);
  if (other != batch.orders.end()) return std::nullopt;
  return batch.orders.empty() ? 1 : batch.orders.front().priority;
}

std::string shipping_change_words(const Saving& saving) {
  const std::string priority = saving.fill > 0 ? "higher priority" : "lower priority";
  if (!saving.units)
    return saving.fill == 0 ? "" : saving.fill > 0 ? "ships more, by priority" : "ships less, by priority";
  if (*saving.units == 0) return saving.fill == 0 ? "" : "ships as many units, for orders of " + priority;
  const std::string text = "ships " + counted(std::abs(*saving.units), *saving.units > 0 ? "more unit" : "fewer unit");
  return *saving.units * saving.fill < 0 ? text + ", for orders of " + priority : text;
}

std::string saving_words(const Saving& saving) {
  std::string text = lead_words(saving);
  if (const std::string shipping = shipping_change_words(saving); !shipping.empty()) {
    text += (saving.money * saving.units.value_or(saving.fill) < 0 ? ", but " : ", and ") + shipping;
  }
  if (saving.penalty == 0) return text;
  return text + "; penalties are " + money_words(std::abs(saving.penalty)) +
         (saving.penalty > 0 ? " lower" : " higher");
}

}  // namespace domsolve
