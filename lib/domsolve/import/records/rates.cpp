#include "domsolve/import/records/rates.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// The rates so far that no other beats in both days and reach. By days, and so with rising reach.
class Frontier {
 public:
  // The row of an earlier rate that is as quick and reaches as far, or kNone once this one is added.
  std::uint32_t add(double days, double reach, std::uint32_t row) {
    auto later = rates_.upper_bound(days);
    if (later != rates_.begin() && std::prev(later)->second.first >= reach) return std::prev(later)->second.second;
    while (later != rates_.end() && later->second.first <= reach) later = rates_.erase(later);
    rates_[days] = {reach, row};
    return kNone;
  }

 private:
  std::map<double, std::pair<double, std::uint32_t>> rates_;
};

}  // namespace

void warn_of_free_rates(const Table& rates, Findings& findings) {
  std::vector<std::size_t> costs;
  for (std::size_t column = 0; column < rates.columns(); ++column) {
    const bool in_file = rates.has(column) || !rates.parts()[0].fields[column].header.empty();
    if (rates.column(column).kind == CellKind::money && in_file) costs.push_back(column);
  }
  if (costs.empty()) {
    return findings.warn("file with no column of costs, so shipping is free", [&] {
      return rates.parts()[0].file + " (name it with --column " + std::string(rates.sheet().name) +
             ".package_cost=HEADER)";
    });
  }
  for (std::uint32_t row = 0; row < rates.rows(); ++row) {
    if (std::ranges::any_of(costs, [&](std::size_t column) { return !rates.cell(row, column).empty(); })) continue;
    findings.warn("row with an empty cost, so shipping by it is free; write 0 if that is meant",
                  [&] { return rates.place(row, costs[0]); });
  }
}

void warn_of_unreachable_rates(const Batch& batch, const Table& rates, Findings& findings) {
  Frontier of_all;
  std::map<std::uint32_t, Frontier> by_method;
  for (std::uint32_t row = 0; row < batch.rates.size(); ++row) {
    const Rate& rate = batch.rates[row];
    // A rate by the kilometre leaves the orders that have no place to later ones.
    const bool needs_place = rate.package_cost_per_km != 0 || rate.unit_cost_per_km != 0;
    const double reach = needs_place ? std::min(rate.max_km, std::numeric_limits<double>::max()) : rate.max_km;
    std::uint32_t earlier = of_all.add(rate.days.value_or(0), reach, row);
    if (rate.method != kNone) earlier = by_method[rate.method].add(rate.days.value_or(0), reach, row);
    if (earlier == kNone) continue;
    findings.warn(
        "rate that is never used, since the first that fits counts; put near or slow rates first, and prices by weight "
        "in --tariff",
        [&] { return rates.place(row) + " comes after row " + std::to_string(rates.row_number(earlier)); });
  }
}

void warn_of_items_without_weight(const Batch& batch, const Table& items, Findings& findings) {
  if (std::ranges::all_of(batch.rates, [](const Rate& rate) { return rate.kg_cost == 0; })) return;
  const std::size_t weight = items.index("weight_kg");
  std::unordered_set<std::string> settled;
  for (std::uint32_t row = 0; row < items.rows(); ++row) {
    if (!items.cell(row, weight).empty()) settled.insert(fold_case(items.cell(row, 0)));
  }
  for (const Line& line : batch.lines) {
    const Item& item = batch.items[line.item];
    if (item.weight_kg != 0 || !item.in_inventory || batch.orders[line.order].lanes) continue;
    if (!settled.insert(fold_case(item.id)).second) continue;
    findings.warn("ordered item with no weight though the rates charge by it; give it one in --items",
                  [&] { return in_quotes(item.id); });
  }
}

}  // namespace domsolve
