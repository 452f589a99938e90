#include "domsolve/report/valuation.hpp"

#include <algorithm>

#include "domsolve/report/words.hpp"

namespace domsolve {
namespace {

std::string more_could_ship(const std::string& subject, double units) {
  return units > 0 ? subject + " would let up to " + counted(units, "more unit") + " ship." : "";
}

}  // namespace

Valuation::Valuation(const Batch& batch, const Plan& plan, const Usage& usage)
    : batch_(batch),
      limits_(usage.limits()),
      is_money_(plan.prices.has_value()),
      has_penalties_(plan.metrics.penalty != 0 || limits_.has_steps()),
      prices_(batch.stock.size()),
      items_(batch.items.size()) {
  if (!plan.prices) return;
  for (const PriceList::Stock& entry : plan.prices->stock) prices_[entry.stock] = entry.price;
  // A unit that is there by one day is there by all later ones.
  for (StockIndex stock = size32(prices_); stock-- > 0;) {
    if (batch.stock[stock].later > 0) prices_[stock] += prices_[stock + 1];
  }
  list_capacity_prices(*plan.prices);
  if (plan.model.objective != Objective::cost) return;
  count_waiting(plan);
  // Where an item's stock is exactly enough, its prices may all be too high by any one amount.
  for (ItemIndex item = 0; item < items_.size(); ++item) {
    double least = kInfinity;
    for (StockIndex stock = batch.items[item].stock.begin; stock < batch.items[item].stock.end; ++stock) {
      if (batch.stock[stock].later > 0 || batch.stock[stock].available == 0) continue;
      least = std::min(least, usage.left(stock) > 0 ? 0 : prices_[stock]);
    }
    items_[item].least_price = least == kInfinity ? 0 : least;
  }
}

void Valuation::list_capacity_prices(const PriceList& prices) {
  for (const PriceList::Capacity& entry : prices.capacity) {
    for (const Counts counts : {Counts::packages, Counts::units}) {
      const Range rows = limits_.of_source(batch_.source(entry.store, entry.day), counts);
      for (LimitIndex limit = rows.begin; limit < rows.end; ++limit) {
        capacity_prices_[limit] = entry.prices[limits_.capacity(limit).kind];
      }
    }
  }
  std::map<std::array<std::uint32_t, 4>, double> caps;
  for (const PriceList::CapPrice& entry : prices.caps)
    caps[{entry.service, entry.cap, entry.store, entry.day}] = entry.price;
  for (LimitIndex limit = limits_.first_capacity(); limit < limits_.size() && !caps.empty(); ++limit) {
    const Limits::Capacity& row = limits_.capacity(limit);
    if (!row.is_cap()) continue;
    const StoreIndex store = cap_of(batch_, row).each_store ? batch_.store_of(row.source) : StoreIndex{kNone};
    const auto found = caps.find({row.service, row.kind, store, batch_.day_of(row.source)});
    if (found != caps.end()) capacity_prices_[limit] = found->second;
  }
}

double Valuation::capacity_price(LimitIndex limit) const {
  const auto found = capacity_prices_.find(limit);
  return found == capacity_prices_.end() ? 0 : found->second;
}

void Valuation::count_waiting(const Plan& plan) {
  for (const PriceList::Shortage& entry : plan.prices->shortage) items_[entry.item].is_short = true;
  for (const auto& [line, quantity, reason] : plan.unfulfilled) {
    units_waiting_[static_cast<std::size_t>(reason)] += to_units(quantity);
    if (reason == Reason::store_capacity || reason == Reason::service_cap) is_money_ = false;
    if (reason != Reason::stock_contended && reason != Reason::out_of_stock) continue;
    const auto wait_for = [this, units = to_units(quantity)](ItemIndex item) {
      items_[item].is_short = true;
      items_[item].units_waiting += units;
    };
    wait_for(batch_.lines[line].item);
    for (const KitPart& part : batch_.parts_of(batch_.lines[line].item)) wait_for(part.item);
  }
}

double Valuation::saving(StockIndex stock) const {
  const ItemWorth& item = items_[batch_.stock[stock].item];
  return is_money_ && !item.is_short && less_than(item.least_price, prices_[stock]) ? prices_[stock] - item.least_price
                                                                                    : 0;
}

std::string Valuation::sum_words(const std::string& thing, double amount) const {
  return "One more " + thing + " is worth " + money_words(amount) + (has_penalties_ ? ", penalties included." : ".");
}

std::string Valuation::stock_words(StockIndex stock) const {
  return saving(stock) > 0 ? sum_words("unit there", saving(stock))
                           : more_could_ship("More of it", items_[batch_.stock[stock].item].units_waiting);
}

std::string Valuation::capacity_words(LimitIndex limit) const {
  if (!less_than(0, capacity_price(limit))) return "";
  const Limits::Capacity& row = limits_.capacity(limit);
  if (!is_money_) {
    const Reason reason = row.is_cap() ? Reason::service_cap : Reason::store_capacity;
    return more_could_ship("More room", units_waiting_[static_cast<std::size_t>(reason)]);
  }
  return sum_words(row.is_cap()                       ? "parcel under it"
                   : row.counts() == Counts::packages ? "package there"
                                                      : "unit of capacity there",
                   capacity_price(limit));
}

}  // namespace domsolve
