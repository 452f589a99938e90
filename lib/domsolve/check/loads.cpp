#include "domsolve/check/loads.hpp"

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kLimitsPerChunk = 16384;

// A unit that one day lacks may be lacking on later days too, so a store's rows of an item count by their worst.
void check_stock(const Batch& batch, const Model& model, const PlanLoads& loads, StockIndex last, Tally& tally) {
  const auto excess = [&](StockIndex row) { return loads.of(Limits::of_stock(row)) - batch.stock[row].available; };
  StockIndex worst = last;
  for (StockIndex row = last; row > 0 && batch.stock[row - 1].later > 0; --row) {
    if (excess(row - 1) >= excess(worst)) worst = row - 1;
  }
  if (excess(worst) <= 0) return;
  tally.oversold += excess(worst);
  if (may_oversell(model)) return;
  const StockRow& row = batch.stock[worst];
  const Day until = row.later > 0 ? static_cast<Day>(batch.stock[worst + 1].day - 1) : batch.horizon_days;
  tally.faults.push_back(store_name(batch, row.store) + ", " + item_name(batch, row.item) + ": ships " +
                         units_text(loads.of(Limits::of_stock(worst))) + day_text(batch, "by", until) + ", but has " +
                         units_text(row.available) + " in stock" +
                         (row.held_back > 0 ? " above its safety_stock" : ""));
}

std::string over_capacity(const Batch& batch, const Limits::Capacity& capacity, QuantitySum load) {
  const bool packages = capacity.counts() == Counts::packages;
  const auto amount = [packages](QuantitySum count) { return units_text(packages ? count * kUnit : count); };
  return source_name(batch, batch.store_of(capacity.source), batch.day_of(capacity.source)) + ": sends " +
         amount(load) + (packages ? " packages" : " units") + ", but its " +
         std::string(kCapacityKinds[capacity.kind].key) + " is " + amount(capacity.most);
}

}  // namespace

Tally check_loads(const Batch& batch, const Model& model, const Limits& limits, const PlanLoads& loads) {
  return sum_chunks<Tally>(limits.size(), kLimitsPerChunk, [&](Range run) {
    Tally tally;
    for (LimitIndex limit = run.begin; limit < run.end; ++limit) {
      if (limits.is_stock(limit)) {
        const StockIndex row = Limits::stock_row(limit);
        if (batch.stock[row].later == 0) check_stock(batch, model, loads, row, tally);
      } else if (loads.of(limit) > limits.most(limit)) {
        tally.faults.push_back(over_capacity(batch, limits.capacity(limit), loads.of(limit)));
      }
    }
    return tally;
  });
}

}  // namespace domsolve
