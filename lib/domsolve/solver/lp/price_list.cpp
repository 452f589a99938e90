#include "domsolve/solver/lp/price_list.hpp"

#include <algorithm>

namespace domsolve {
namespace {

double usable(double price) { return price > 0 && price < 1e100 ? price : 0; }

}  // namespace

PriceList to_price_list(const Problem& problem, const Prices& prices) {
  const Batch& batch = problem.batch;
  PriceList list{.fill_price = prices.fill};
  std::vector<Surcharge> by_row;
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) {
    const ItemIndex item = batch.stock[stock].item;
    const auto sizes = problem.sizes_of(item);
    const RowSlots slots = problem.slots_of(item, stock);
    PriceList::Stock entry{stock, prices.slot[slots.plain] + prices.shortage[item], {}};
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      const double amount =
          (prices.slot[slots.of_size(size)] - prices.slot[slots.plain]) * to_units(sizes[size].quantity);
      if (amount > 0) entry.surcharges.push_back({sizes[size].quantity, amount});
    }
    if (stock == batch.items[item].stock.begin) {
      by_row = prices.surcharges[item];
      std::ranges::stable_sort(by_row, {}, &Surcharge::stock);
    }
    for (const Surcharge& surcharge : std::span(std::ranges::lower_bound(by_row, stock, {}, &Surcharge::stock),
                                                std::ranges::upper_bound(by_row, stock, {}, &Surcharge::stock))) {
      if (surcharge.amount > 0) entry.line_surcharges.push_back({surcharge.line, surcharge.amount});
    }
    if (entry.price > 0 || !entry.surcharges.empty() || !entry.line_surcharges.empty())
      list.stock.push_back(std::move(entry));
  }
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (prices.package[store] > 0 || prices.handling[store] > 0) {
      list.capacity.push_back({store, 0, {prices.package[store], prices.handling[store]}});
    }
  }
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    if (prices.shortage[item] > 0) list.shortage.push_back({item, prices.shortage[item]});
  }
  return list;
}

Prices from_price_list(const Problem& problem, const PriceList& list) {
  const Batch& batch = problem.batch;
  Prices prices(problem);
  prices.fill = usable(list.fill_price);
  for (const PriceList::Shortage& entry : list.shortage) prices.shortage[entry.item] = usable(entry.price);
  for (const PriceList::Capacity& entry : list.capacity) {
    const Store& store = batch.stores[entry.store];
    if (store.max_packages != kUnlimited) prices.package[entry.store] = usable(entry.prices[0]);
    if (store.max_units != kUnlimited) prices.handling[entry.store] = usable(entry.prices[1]);
  }
  for (const PriceList::Stock& entry : list.stock) {
    const ItemIndex item = batch.stock[entry.stock].item;
    const auto sizes = problem.sizes_of(item);
    const RowSlots slots = problem.slots_of(item, entry.stock);
    prices.slot[slots.plain] = usable(entry.price - prices.shortage[item]);
    for (std::size_t size = 0; size < sizes.size(); ++size) prices.slot[slots.of_size(size)] = prices.slot[slots.plain];
    for (const PriceList::Surcharge& surcharge : entry.surcharges) {
      const auto size = std::ranges::find(sizes, surcharge.quantity, &LineSize::quantity);
      if (size != sizes.end())
        prices.slot[slots.of_size(size - sizes.begin())] += usable(surcharge.amount) / to_units(size->quantity);
    }
    for (const PriceList::LineSurcharge& surcharge : entry.line_surcharges) {
      if (batch.lines[surcharge.line].item != item || problem.lines[surcharge.line].size == kNone) continue;
      prices.surcharges[item].push_back({surcharge.line, entry.stock, usable(surcharge.amount)});
    }
  }
  for (ItemIndex item = 0; item < batch.items.size(); ++item) prices.index_surcharges(problem, item);
  return prices;
}

}  // namespace domsolve
