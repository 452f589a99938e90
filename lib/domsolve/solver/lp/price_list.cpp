#include "domsolve/solver/lp/price_list.hpp"

#include <algorithm>

#include "domsolve/solver/lp/row_revenue.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

double usable(double price) { return price > 0 && price < 1e30 ? price : 0; }

void list_item(const Rows& rows, ItemIndex item, double shortage, std::vector<PriceList::Stock>& list) {
  const Problem& problem = rows.problem;
  const Prices& prices = rows.prices;
  const auto sizes = problem.sizes_of(item);
  std::vector<Premium> by_row = prices.premiums[item];
  std::ranges::stable_sort(by_row, {}, &Premium::stock);
  auto next = by_row.begin();
  for (StockIndex stock = problem.items[item].rows.begin; stock < problem.items[item].rows.end; ++stock) {
    const RowSlots slots = problem.slots_of(item, stock);
    PriceList::Stock entry{stock, prices.slot[slots.plain] + (problem.batch.stock[stock].later == 0 ? shortage : 0)};
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      const double amount =
          (prices.slot[slots.of_size(size)] - prices.slot[slots.plain]) * to_units(sizes[size].quantity);
      if (amount > 0) entry.surcharges.push_back({sizes[size].quantity, amount});
    }
    for (; next != by_row.end() && next->stock == stock; ++next) {
      if (next->amount > 0) entry.line_surcharges.push_back({next->line, next->amount});
    }
    if (entry.price > 0 || !entry.surcharges.empty() || !entry.line_surcharges.empty())
      list.push_back(std::move(entry));
  }
}

// The premiums are the cut's weights times its price, and its limit is the most that they can earn.
CutRow cut_of(const Problem& problem, const PriceList::Stock& entry, RowRevenue& revenue) {
  const ItemIndex item = problem.batch.stock[entry.stock].item;
  const auto sizes = problem.sizes_of(item);
  std::array<double, Problem::kMaxSizes + 1> prices{};
  std::vector<Premium> named;
  double greatest = 0;
  for (const PriceList::Surcharge& premium : entry.surcharges) {
    const auto size = std::ranges::find(sizes, premium.quantity, &LineSize::quantity);
    if (size == sizes.end()) continue;
    prices[size - sizes.begin() + 1] = usable(premium.amount) / to_units(size->quantity);
    greatest = std::max(greatest, usable(premium.amount));
  }
  for (const PriceList::LineSurcharge& premium : entry.line_surcharges) {
    const LineShape& line = problem.lines[premium.line];
    const bool known = std::ranges::find(named, premium.line, &Premium::line) != named.end();
    if (line.item != item || line.size == kNone || known) continue;
    named.push_back({premium.line, entry.stock, usable(premium.amount)});
    greatest = std::max(greatest, named.back().amount);
  }
  CutRow row{.stock = entry.stock, .multiplier = {greatest}};
  if (greatest == 0) return row;
  row.cut.limit = static_cast<float>(
      revenue.of_row(entry.stock, {problem.batch.stock[entry.stock].available, kUnit}, prices, named) / greatest);
  for (std::size_t size = 0; size < sizes.size(); ++size) {
    row.cut.size_weights.push_back(static_cast<float>(prices[size + 1] * to_units(sizes[size].quantity) / greatest));
  }
  for (const Premium& premium : named)
    row.cut.named.push_back({premium.line, static_cast<float>(premium.amount / greatest)});
  return row;
}

}  // namespace

PriceList to_price_list(const Rows& rows, double fill_price) {
  const Problem& problem = rows.problem;
  PriceList list{.fill_price = fill_price};
  for (ItemIndex item = 0; item < problem.items.size(); ++item) {
    // An item that is not short takes the full price of fill, which can only raise the bound.
    const double shortage = rows.shortage[item].price > 0 ? fill_price - rows.prices.item_worth[item] : 0;
    list_item(rows, item, shortage, list.stock);
    if (shortage > 0) list.shortage.push_back({item, shortage});
  }
  for (LimitIndex index = problem.limits.first_capacity(); index < problem.limits.size(); ++index) {
    if (rows.limits[index].price == 0) continue;
    const Limits::Capacity& limit = problem.limits.capacity(index);
    if (limit.is_cap()) {
      const bool each = problem.batch.services[limit.service].caps[limit.kind].each_store;
      list.caps.push_back({limit.service, limit.kind, each ? problem.batch.store_of(limit.source) : StoreIndex{kNone},
                           problem.batch.day_of(limit.source), rows.limits[index].price});
      continue;
    }
    const PriceList::Capacity entry{problem.batch.store_of(limit.source), problem.batch.day_of(limit.source)};
    if (list.capacity.empty() || list.capacity.back().store != entry.store || list.capacity.back().day != entry.day) {
      list.capacity.push_back(entry);
    }
    list.capacity.back().prices[limit.kind] = rows.limits[index].price;
  }
  return list;
}

void take_prices(Rows& rows, const PriceList& list) {
  const Problem& problem = rows.problem;
  IndexedVector<ItemIndex, double> shortage(problem.items.size());
  for (const PriceList::Shortage& entry : list.shortage) shortage[entry.item] = usable(entry.price);
  RowRevenue revenue(problem);
  for (const PriceList::Stock& entry : list.stock) {
    const StockRow& row = problem.batch.stock[entry.stock];
    if (problem.items[row.item].demand == 0) continue;
    rows.set_price(Limits::of_stock(entry.stock), usable(entry.price - (row.later == 0 ? shortage[row.item] : 0)));
    if (!rows.tightened || (entry.surcharges.empty() && entry.line_surcharges.empty())) continue;
    if (!RowRevenue::is_exact(problem, entry.stock)) continue;
    CutRow cut = cut_of(problem, entry, revenue);
    if (cut.multiplier.price > 0) rows.cuts[row.item].push_back(std::move(cut));
  }
  for (const PriceList::Capacity& entry : list.capacity) {
    for (const Counts counts : {Counts::packages, Counts::units}) {
      const Range limits = problem.limits.of_source(problem.batch.source(entry.store, entry.day), counts);
      for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
        rows.set_price(limit, usable(entry.prices[problem.limits.capacity(limit).kind]));
      }
    }
  }
  for (const PriceList::CapPrice& entry : list.caps) {
    if (const LimitIndex limit = problem.limits.find_cap(entry.service, entry.cap, entry.store, entry.day);
        limit != kNone)
      rows.set_price(limit, usable(entry.price));
  }
  for_chunks(size32(problem.items), 256, [&](std::uint32_t, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      std::ranges::stable_sort(rows.cuts[item], {}, &CutRow::stock);
      rows.list_premiums(item);
    }
  });
  rows.publish_all();
}

void take_shortage_prices(Rows& rows, const PriceList& list) {
  for (const PriceList::Shortage& entry : list.shortage) {
    if (!rows.has_shortage_row(entry.item)) continue;
    const double worth = (rows.problem.is_cost() ? usable(list.fill_price) : 0) - usable(entry.price);
    rows.shortage[entry.item].price = usable(rows.full_worth(entry.item) - worth);
    rows.publish_worth(entry.item);
  }
}

}  // namespace domsolve
