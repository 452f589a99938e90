#include "domsolve/check/margin.hpp"

#include <algorithm>
#include <unordered_map>

#include "domsolve/model/route.hpp"

namespace domsolve {
namespace {

// What one line would earn from one store, before the cost of the package.
struct Offer {
  std::uint32_t entry = 0;  // of the order's unfulfilled lines
  StoreIndex store = 0;
  double margin = 0;
};

struct Offers {
  std::vector<Offer> lines;
  std::unordered_map<StoreIndex, double> package_costs;  // 0 where the order has a package already
};

Offers find_offers(const Batch& batch, const Plan& plan, std::span<const Unfulfilled> missing, const Supply& supply,
                   Reach& reach) {
  const OrderIndex index = batch.lines[missing.front().line].order;
  const Order& order = batch.orders[index];
  const bool cut_lines = terms_of(order, plan.model).split == Split::units;
  Offers offers;
  for (const Shipment& shipment : shipments_of(plan, index)) offers.package_costs[shipment.store] = 0;
  for (std::uint32_t entry = 0; entry < missing.size(); ++entry) {
    const Line& line = batch.lines[missing[entry].line];
    for (const StockIndex row : reach.candidates(line, supply, Level::left)) {
      const StockRow& stock = batch.stock[row];
      if (supply.of(row, Level::left) < (cut_lines ? line.step() : line.quantity)) break;
      if (!reach.serves(stock.store, line)) continue;
      const Route route = find_route(batch, order, stock.store);
      const double margin =
          to_units(missing[entry].quantity) * (line.price - unit_charge(batch, route, line, stock).cost);
      offers.lines.push_back({entry, stock.store, margin});
      offers.package_costs.try_emplace(stock.store, route.package.cost);
    }
  }
  return offers;
}

// The order pays for at least one package, and each of its lines earns at most its best margin.
bool whole_order_might_pay(const Offers& offers, std::size_t line_count) {
  std::vector<double> best(line_count, -kInfinity);
  double profit = -kInfinity;
  for (const Offer& offer : offers.lines) {
    best[offer.entry] = std::max(best[offer.entry], offer.margin);
    profit = std::max(profit, -offers.package_costs.at(offer.store));
  }
  for (const double margin : best) profit += margin;
  return profit > 0;
}

}  // namespace

std::vector<bool> lines_that_might_pay(const Batch& batch, const Plan& plan, std::span<const Unfulfilled> missing,
                                       const Supply& supply, Reach& reach) {
  const Offers offers = find_offers(batch, plan, missing, supply, reach);
  std::unordered_map<StoreIndex, double> earnings;
  for (const Offer& offer : offers.lines) earnings[offer.store] += std::max(0.0, offer.margin);

  std::vector<bool> pays(missing.size());
  for (const Offer& offer : offers.lines) {
    if (offer.margin > 0 && earnings[offer.store] > offers.package_costs.at(offer.store)) pays[offer.entry] = true;
  }
  if (terms_of(batch.orders[batch.lines[missing.front().line].order], plan.model).whole) {
    const bool some_package_pays = std::find(pays.begin(), pays.end(), true) != pays.end();
    pays.assign(missing.size(), some_package_pays && whole_order_might_pay(offers, missing.size()));
  }
  return pays;
}

}  // namespace domsolve
