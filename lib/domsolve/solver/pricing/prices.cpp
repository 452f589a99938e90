#include "domsolve/solver/pricing/prices.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/util/large_vector.hpp"

namespace domsolve {

Prices::Prices(const Problem& problem)
    : slot(large<decltype(slot)>(problem.slot_count)),
      capacity(problem.limits.size() - problem.limits.first_capacity()),
      package(capacity.empty() ? 0 : problem.batch.source_count()),
      unit(package.size()),
      premiums(problem.items.size()),
      premium_ranges(large<decltype(premium_ranges)>(problem.lines.size())),
      shortage(problem.items.size()),
      item_worth(problem.items.size()) {}

double Prices::of_draw(const Problem& problem, LineIndex line, StockIndex stock, Quantity quantity) const {
  const LineShape& shape = problem.lines[line];
  const Range rows = problem.limits.drawn_by(stock);
  const bool whole = shape.steps == 1 || quantity == shape.quantity();
  const double* const prices = slot.data() + (whole ? shape.slot(stock) : problem.slots_of(shape.item, stock).plain);
  double price = prices[0];
  for (std::uint32_t row = 1; row < rows.size(); ++row) price += prices[row];
  price *= shape.steps == 1 ? shape.step_units : to_units(quantity);
  problem.limits.for_each_part(stock, [&](LimitIndex limit, const KitPart& part) {
    price += of(problem, limit) * to_units(least_drawn(part, shape)) * (to_units(quantity) / shape.step_units);
  });
  if (!whole) return price;
  for (const Premium& premium : premiums_of(shape, line)) {
    price += premium.stock - rows.begin < rows.size() ? premium.amount : 0;
  }
  return price;
}

double Prices::of_use(const Problem& problem, const CappedParcels& capped) const {
  double price = 0;
  problem.limits.for_each_use(capped, [&](LimitIndex limit, std::int64_t parcels) {
    price += of(problem, limit) * static_cast<double>(parcels);
  });
  return price;
}

void Prices::index_premiums(const Problem& problem, ItemIndex item) {
  for (const LineIndex line : problem.lines_of(item)) premium_ranges[line] = {};
  std::vector<Premium>& list = premiums[item];
  std::ranges::sort(list, {}, [](const Premium& entry) { return std::uint64_t{entry.line} << 32 | entry.stock; });
  std::uint32_t kept = 0;
  for (const Premium& entry : list) {
    Range& range = premium_ranges[entry.line];
    if (range.empty()) range.begin = kept;
    if (range.end > range.begin && list[kept - 1].stock == entry.stock) {
      list[kept - 1].amount += entry.amount;
    } else {
      list[kept] = entry;
      range.end = ++kept;
    }
  }
  list.resize(kept);
}

void Prices::sum_capacities(const Problem& problem) {
  std::ranges::fill(package, 0);
  std::ranges::fill(unit, 0);
  for (std::uint32_t index = 0; index < capacity.size(); ++index) {
    const Limits::Capacity& limit = problem.limits.capacity(problem.limits.first_capacity() + index);
    if (!limit.is_cap()) (limit.counts() == Counts::packages ? package : unit)[limit.source] += capacity[index];
  }
}

}  // namespace domsolve
