#include "domsolve/report/page/restock.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "domsolve/model/plan_loads.hpp"
#include "domsolve/report/penalties.hpp"
#include "domsolve/report/repacking.hpp"
#include "domsolve/report/usage.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

// Of the stores tried for one package, so that the time stays in proportion to the plan.
constexpr std::size_t kMostTried = 64;
constexpr std::uint32_t kMostStoresForAnItem = 2;

// Sums entries of the same item and store, whose `worth` is that of all their units.
class RestockSums {
 public:
  void add(const Restock& entry) {
    Restock& sum = sums_.try_emplace({entry.item, entry.store}, Restock{entry.item, entry.store}).first->second;
    sum.worth += entry.worth;
    sum.units += entry.units;
  }

  [[nodiscard]] std::vector<Restock> greatest_first() const {
    std::vector<Restock> entries;
    for (const auto& sum : sums_) entries.push_back(sum.second);
    std::ranges::stable_sort(entries, std::greater{},
                             [](const Restock& entry) { return std::pair(entry.worth, entry.units); });
    for (Restock& entry : entries) entry.worth /= entry.units;
    return entries;
  }

 private:
  std::map<std::pair<ItemIndex, StoreIndex>, Restock> sums_;
};

std::vector<Restock> sold_out_items(const Batch& batch, const Plan& plan) {
  std::vector<QuantitySum> stocked(batch.items.size());
  for (const StockRow& row : batch.stock) stocked[row.item] += row.later == 0 ? row.available : 0;
  RestockSums sums;
  for (const auto& [line, quantity, reason] : plan.unfulfilled) {
    // A line that wants more than there is lacks stock, even where its reason names the rule that bars a part.
    const bool beyond_stock = batch.lines[line].quantity > stocked[batch.lines[line].item];
    const bool for_stock =
        reason == Reason::out_of_stock || reason == Reason::stock_contended || reason == Reason::arrives_late;
    if (!beyond_stock && !for_stock) continue;
    sums.add({batch.lines[line].item, kNone, batch.lines[line].price * to_units(quantity), to_units(quantity)});
  }
  return sums.greatest_first();
}

std::vector<Restock> priced_rows(const Batch& batch, const Valuation& worth) {
  std::vector<Restock> rows;
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) {
    // A store's earliest row of an item is worth the most.
    if (stock > 0 && batch.stock[stock - 1].later > 0) continue;
    const StockRow& row = batch.stock[stock];
    if (worth.saving(stock) > 0 && !batch.items[row.item].is_kit())
      rows.push_back({row.item, row.store, worth.saving(stock)});
  }
  std::ranges::stable_sort(rows, std::greater{}, &Restock::worth);
  // A scarce item has a high price at many stores, and would fill the list.
  std::vector<std::uint32_t> listed(batch.items.size());
  std::vector<Restock> best;
  for (const Restock& row : rows) {
    if (++listed[row.item] <= kMostStoresForAnItem) best.push_back(row);
  }
  return best;
}

class Estimator {
 public:
  Estimator(const Batch& batch, const Plan& plan, const Usage& usage)
      : batch_(batch), plan_(plan), usage_(usage), sold_out_(batch.items.size()) {
    for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) {
      const StockRow& row = batch.stock[stock];
      if (row.later > 0 || usage_.left(stock) > 0) continue;
      if (sold_out_[row.item].size() < kMostTried) sold_out_[row.item].push_back(row.store);
    }
  }

  // Its `worth` is the whole saving, and 0 if there is none.
  [[nodiscard]] Restock best_for(const Shipment& shipment, Repacker& repacker) const {
    Restock best;
    if (shipment.lines.size() != 1) return best;
    const ShippedLine& part = plan_.shipped_lines[shipment.lines.begin];
    const ItemIndex item = batch_.lines[part.line].item;
    const Uses own =
        usage_.limits().has_steps() || usage_.limits().has_caps() ? usage_.uses_of({&shipment, 1}) : Uses{};
    const double penalty = plan_.metrics.penalty == 0 ? 0 : sum_of(penalties_of(batch_, plan_, shipment));
    const auto consider = [&](StoreIndex store, Day day, const Shipment* joined) {
      if (store == shipment.store && day == shipment.day) return;
      const Charge charge = charge_if_stocked(part, store, day, joined, own, repacker);
      // The plan would not make a move that penalties outweigh.
      const double saving = charge.total() < shipment.cost + penalty ? shipment.cost - charge.cost : 0;
      if (saving > best.worth + 1e-6) best = {item, store, saving, to_units(part.quantity)};
    };
    const auto siblings = shipments_of(plan_, shipment.order);
    for (const Shipment& sibling : siblings.first(std::min(siblings.size(), kMostTried))) {
      consider(sibling.store, sibling.day, &sibling);
    }
    for (const StoreIndex store : sold_out_[item]) consider(store, shipment.day, nullptr);
    return best;
  }

 private:
  // Infinite unless stock is all that the store lacks.
  [[nodiscard]] Charge charge_if_stocked(const ShippedLine& part, StoreIndex store, Day day, const Shipment* joined,
                                         const Uses& given_back, Repacker& repacker) const {
    constexpr Charge kNever{kInfinity, 0};
    const Line& line = batch_.lines[part.line];
    const StockIndex stock = batch_.find_stock(store, line.item, day);
    if (stock != kNone && usage_.left(stock) >= part.quantity) return kNever;
    const SourceIndex source = batch_.source(store, day);
    if (joined == nullptr && !usage_.has_room(source, Counts::packages, 1)) return kNever;
    if (!usage_.has_room(source, Counts::units, part.quantity)) return kNever;
    std::vector<Carriage> carriages;
    const Route route = find_route(batch_, batch_.orders[line.order], store, day, &carriages);
    if (!route || line_refusal(batch_, route, line) != Refusal::none) return kNever;
    const std::optional<Quote> quote =
        repacker.quote(route, carriages, {&part, 1}, joined, given_back, FullCaps::avoided);
    return quote ? quote->charge() : kNever;
  }

  const Batch& batch_;
  const Plan& plan_;
  const Usage& usage_;
  std::vector<std::vector<StoreIndex>> sold_out_;  // by item
};

std::vector<Restock> estimated_rows(const Batch& batch, const Plan& plan, const Usage& usage) {
  const Estimator estimator(batch, plan, usage);
  std::vector<Restock> savings(plan.shipments.size());
  for_chunks(size32(savings), 4096, [&](std::uint32_t, Range run) {
    Repacker repacker(batch, plan, usage);
    for (std::uint32_t index = run.begin; index < run.end; ++index)
      savings[index] = estimator.best_for(plan.shipments[index], repacker);
  });
  RestockSums sums;
  for (const Restock& saving : savings) {
    if (saving.worth > 0) sums.add(saving);
  }
  return sums.greatest_first();
}

}  // namespace

std::vector<Restock> advise_restock(const Batch& batch, const Plan& plan, const Usage& usage, const Valuation& worth,
                                    std::size_t most) {
  std::vector<Restock> advice = sold_out_items(batch, plan);
  advice.resize(std::min(advice.size(), most));
  std::vector<Restock> rows = worth.is_money() ? priced_rows(batch, worth) : estimated_rows(batch, plan, usage);
  rows.resize(std::min(rows.size(), most));
  advice.insert(advice.end(), rows.begin(), rows.end());
  return advice;
}

}  // namespace domsolve
