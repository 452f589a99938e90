#include "domsolve/solver/lp/rows.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kItemsAChunk = 256;

}  // namespace

Rows::Rows(const Problem& of_problem, const Ceilings& of_ceilings, bool is_tightened)
    : problem(of_problem), ceilings(of_ceilings), tightened(is_tightened), prices(problem) {
  limits.resize(problem.limits.size());
  cuts.resize(problem.items.size());
  shortage.resize(problem.items.size());
  least_worth.resize(problem.items.size());
  if (!problem.limits.has_steps()) return;
  for (LimitIndex limit = 0; limit < limits.size(); ++limit) set_price(limit, 0);
  publish_all();
}

Multipliers Rows::save() const {
  Multipliers saved{.limits = limits, .shortage = shortage, .fill = fill, .least_worth = least_worth};
  saved.cuts.resize(cuts.size());
  for_chunks(size32(cuts), kItemsAChunk, [&](std::uint32_t, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) saved.cuts[item] = cuts[item];
  });
  return saved;
}

void Rows::restore(Multipliers&& saved) {
  std::swap<Multipliers>(*this, saved);
  for_chunks(size32(cuts), kItemsAChunk, [&](std::uint32_t, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      saved.cuts[item] = std::vector<CutRow>();
      list_premiums(item);
    }
  });
  publish_all();
}

void Rows::list_premiums(ItemIndex item) {
  std::vector<Premium>& list = prices.premiums[item];
  if (list.empty() && cuts[item].empty()) return;
  list.clear();
  for (const CutRow& row : cuts[item]) {
    for (const Cut::Named& named : row.cut.named) list.push_back({named.line, row.stock});
  }
  prices.index_premiums(problem, item);
  for (CutRow& row : cuts[item]) {
    row.premiums.clear();
    for (const Cut::Named& named : row.cut.named) {
      std::uint32_t position = prices.premium_ranges[named.line].begin;
      while (list[position].stock != row.stock) ++position;
      row.premiums.push_back(position);
    }
  }
}

void Rows::publish_cuts(ItemIndex item) {
  if (cuts[item].empty()) return;
  const auto sizes = problem.sizes_of(item);
  std::array<double, Problem::kMaxSizes> per_unit;
  for (std::size_t size = 0; size < sizes.size(); ++size)
    per_unit[size] = kUnit / static_cast<double>(sizes[size].quantity);
  Premium* const premiums = prices.premiums[item].data();
  for (Premium& premium : prices.premiums[item]) premium.amount = 0;
  StockIndex last = kNone;
  for (const CutRow& row : cuts[item]) {
    const double price = row.multiplier.price;
    for (std::size_t index = 0; index < row.premiums.size(); ++index) {
      premiums[row.premiums[index]].amount += price * row.cut.named[index].weight;
    }
    const RowSlots slots = problem.slots_of(item, row.stock);
    const bool first = std::exchange(last, row.stock) != row.stock;
    const float* const weights = row.cut.size_weights.begin();
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      const std::size_t slot = slots.of_size(size);
      prices.slot[slot] = prices.slot[first ? slots.plain : slot] + price * weights[size] * per_unit[size];
    }
  }
}

void Rows::publish_worth(ItemIndex item) {
  prices.shortage[item] = shortage[item].price;
  prices.item_worth[item] = full_worth(item) - shortage[item].price;
}

void Rows::publish_item(ItemIndex item) {
  const Range rows = problem.items[item].rows;
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) publish_row(item, stock);
  publish_cuts(item);
  publish_worth(item);
}

void Rows::publish_capacities() {
  for (std::uint32_t index = 0; index < prices.capacity.size(); ++index) {
    prices.capacity[index] = limits[problem.limits.first_capacity() + index].price;
  }
  prices.sum_capacities(problem);
}

void Rows::publish_all() {
  for_chunks(size32(problem.items), kItemsAChunk, [this](std::uint32_t, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) publish_item(item);
  });
  publish_capacities();
  prices.fill = fill.price;
}

}  // namespace domsolve
