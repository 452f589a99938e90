#include "domsolve/check/proof_prices.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/check/proof_soft.hpp"

namespace domsolve::proof {
namespace {

double sound(double price) { return price > 0 && price < kInfinity ? price : 0; }

}  // namespace

PriceTable::PriceTable(const Batch& batch, const PriceList& list)
    : batch_(batch),
      stock_(batch.stock.size()),
      first_surcharges_(batch.stock.size() + 1),
      sources_(batch.source_count()),
      shortages_(batch.items.size()),
      fill_(sound(list.fill_price)) {
  for (const PriceList::Shortage& entry : list.shortage) shortages_[entry.item] = sound(entry.price);
  for (const PriceList::Stock& entry : list.stock) add_stock(entry);
  for (const PriceList::Capacity& entry : list.capacity) add_capacity(entry);
  for (const PriceList::CapPrice& entry : list.caps) add_cap(entry);

  std::erase_if(surcharges_, [](const Surcharge& surcharge) { return surcharge.amount == 0; });
  std::ranges::stable_sort(surcharges_, {}, &Surcharge::row);
  for (const Surcharge& surcharge : surcharges_) ++first_surcharges_[surcharge.row + 1];
  std::partial_sum(first_surcharges_.begin(), first_surcharges_.end(), first_surcharges_.begin());
}

Real PriceTable::of_rows(Range rows) const {
  Real sum = 0;
  for (StockIndex row = rows.begin; row < rows.end; ++row) sum += stock_[row];
  return below(sum, rows.size());
}

double PriceTable::of_parcel(std::uint32_t service, StoreIndex store, Day day) const {
  const std::vector<Cap>& caps = batch_.services[service].caps;
  Real sum = 0;
  for (std::uint32_t index = 0; index < caps.size(); ++index) {
    const Cap& cap = caps[index];
    if (!batch_.admits(cap.filter, store)) continue;
    if (cap.parcels == 0 && !cap.penalty) return kInfinity;
    const auto found = caps_.find({service, index, cap.each_store ? std::uint32_t{store} : kNone, day});
    if (found != caps_.end()) sum += found->second;
  }
  return static_cast<double>(std::min<Real>(sum, std::numeric_limits<double>::max()));
}

void PriceTable::take_off_earnings(LowerSum& sum) const {
  for (SourceIndex source = 0; source < sources_.size(); ++source) {
    const Store& store = batch_.stores[batch_.store_of(source)];
    const auto [package, unit] = sources_[source];
    // A source sends each order one package at most.
    const std::int64_t most = store.max_packages != kUnlimited ? store.max_packages : std::ssize(batch_.orders);
    if (package > 0) sum += -most_earned(package, store.overtime, 0, most, 1);
    if (unit > 0) sum += -unit * units(store.max_units);
  }
  for (const auto& [key, price] : caps_) {
    sum += -price * static_cast<Real>(batch_.services[std::get<0>(key)].caps[std::get<1>(key)].parcels);
  }
}

void PriceTable::add_stock(const PriceList::Stock& entry) {
  const StockRow& row = batch_.stock[entry.stock];
  stock_[entry.stock] = sound(entry.price - (row.later == 0 ? shortages_[row.item] : 0));
  for (const auto [quantity, amount] : entry.surcharges)
    surcharges_.push_back({entry.stock, quantity, kNone, sound(amount)});
  for (const auto [line, amount] : entry.line_surcharges) {
    if (batch_.lines[line].item != row.item) continue;
    surcharges_.push_back({entry.stock, batch_.lines[line].quantity, line, sound(amount)});
  }
}

void PriceTable::add_capacity(const PriceList::Capacity& entry) {
  if (entry.day > batch_.horizon_days) return;
  const Store& store = batch_.stores[entry.store];
  const auto [package, unit] = entry.prices;
  sources_[batch_.source(entry.store, entry.day)] = {
      store.max_packages != kUnlimited || !store.overtime.empty() ? sound(package) : 0,
      store.max_units != kUnlimited ? sound(unit) : 0};
}

// Above its penalty, a soft cap would earn without end.
void PriceTable::add_cap(const PriceList::CapPrice& entry) {
  const Cap& cap = batch_.services[entry.service].caps[entry.cap];
  if (entry.day > batch_.horizon_days || cap.each_store != (entry.store != kNone)) return;
  if (cap.each_store && !batch_.admits(cap.filter, entry.store)) return;
  caps_[{entry.service, entry.cap, entry.store, entry.day}] =
      std::min(sound(entry.price), cap.penalty.value_or(kInfinity));
}

}  // namespace domsolve::proof
