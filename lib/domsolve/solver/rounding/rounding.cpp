#include "domsolve/solver/rounding/rounding.hpp"

#include <algorithm>

#include "domsolve/model/errors.hpp"
#include "domsolve/solver/rounding/columns.hpp"
#include "domsolve/solver/rounding/published.hpp"

namespace domsolve {
namespace {

Rounded run_rounding(const RoundingInput& input) {
  const Model& model = input.model;
  const bool cost = model.objective == Objective::cost;
  if (model.split == Split::none) return cost ? partial_resampling(input) : algorithm_3_1(input);
  if (model.split == Split::units) return cost ? algorithm_2_2(input) : profit_by_units(input);
  if (cost) return algorithm_2_1(input);
  return model.whole_orders ? remark_1(input) : algorithm_3_2(input);
}

double worst_load_ratio(const Batch& batch, const Allocation& allocation) {
  const std::vector<QuantitySum> loads = stock_loads(batch, allocation);
  double worst = 0;
  for (StockIndex row = 0; row < loads.size(); ++row) {
    worst = std::max(worst, sum_to_units(loads[row]) / to_units(std::max<Quantity>(1, batch.stock[row].available)));
  }
  return worst;
}

[[noreturn]] void refuse(const char* list, std::size_t position, const std::string& key) {
  throw InputError(std::string(list) + "[" + std::to_string(position) + "]." + key +
                   ": --algorithm paper cannot honour " + key +
                   ", only rules that change costs or eligibility; use --algorithm auto");
}

}  // namespace

Rounded round_by_paper(const Batch& batch, const Model& model, double epsilon, const FractionalPlan& plan) {
  Rounded rounded = run_rounding({batch, model, epsilon, plan});
  for (Pick& pick : rounded.allocation) pick.source = batch.source(batch.stock[pick.stock].store, 0);
  rounded.report.worst_load_ratio = worst_load_ratio(batch, rounded.allocation);
  return rounded;
}

void require_paper_rules(const Batch& batch, const Model& model) {
  const char* const uncovered = !batch.services.empty()     ? "services"
                                : batch.horizon_days > 0    ? "horizon_days"
                                : !batch.keep_steps.empty() ? "keep"
                                : !batch.parts.empty()      ? "parts"
                                                            : nullptr;
  if (uncovered != nullptr) {
    throw InputError(std::string(uncovered) + ": the guarantees of --algorithm paper do not cover " + uncovered +
                     "; use --algorithm auto");
  }
  for (StoreIndex index = 0; index < batch.stores.size(); ++index) {
    for (const CapacityKind& kind : kCapacityKinds) {
      if (batch.stores[index].*kind.capacity != kUnlimited) refuse("stores", index, std::string(kind.key));
    }
    if (!batch.stores[index].overtime.empty()) refuse("stores", index, "overtime");
  }
  // An order's key that asks no more than the flags do is honoured as it stands.
  const OrderTerms usual = terms_of(Order{}, model);
  for (OrderIndex index = 0; index < batch.orders.size(); ++index) {
    const OrderTerms terms = terms_of(batch.orders[index], model);
    if (terms.split != usual.split) refuse("orders", index, "split");
    if (terms.whole != usual.whole) refuse("orders", index, "whole");
    if (terms.max_packages != usual.max_packages) refuse("orders", index, "max_packages");
    if (batch.orders[index].priority != 1 && model.objective == Objective::cost) refuse("orders", index, "priority");
  }
}

}  // namespace domsolve
