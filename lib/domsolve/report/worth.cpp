#include "domsolve/report/worth.hpp"

#include <algorithm>

#include "domsolve/report/words.hpp"

namespace domsolve {
namespace {

std::string more_could_ship(const std::string& subject, double units) {
  return units > 0 ? subject + " would let up to " + counted(units, "more unit") + " ship." : "";
}

}  // namespace

Worth::Worth(const Batch& batch, const Plan& plan, const Usage& usage)
    : batch_(batch),
      is_money_(plan.prices.has_value()),
      has_penalties_(plan.metrics.penalty != 0),
      prices_(batch.stock.size()),
      items_(batch.items.size()) {
  if (!plan.prices) return;
  for (const PriceList::Stock& entry : plan.prices->stock) prices_[entry.stock] = entry.price;
  // A unit that is there by one day is there by all later ones.
  for (StockIndex stock = size32(prices_); stock-- > 0;) {
    if (batch.stock[stock].later > 0) prices_[stock] += prices_[stock + 1];
  }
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

void Worth::count_waiting(const Plan& plan) {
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

double Worth::saving(StockIndex stock) const {
  const ItemWorth& item = items_[batch_.stock[stock].item];
  return is_money_ && !item.is_short && less_than(item.least_price, prices_[stock]) ? prices_[stock] - item.least_price
                                                                                    : 0;
}

std::string Worth::sum_words(const std::string& thing, double amount) const {
  return "One more " + thing + " is worth " + money_words(amount) + (has_penalties_ ? ", penalties included." : ".");
}

std::string Worth::stock_words(StockIndex stock) const {
  return saving(stock) > 0 ? sum_words("unit there", saving(stock))
                           : more_could_ship("More of it", items_[batch_.stock[stock].item].units_waiting);
}

std::string Worth::capacity_words(double price, const std::string& thing, Reason reason) const {
  return is_money_ ? sum_words(thing, price)
                   : more_could_ship("More room", units_waiting_[static_cast<std::size_t>(reason)]);
}

}  // namespace domsolve
