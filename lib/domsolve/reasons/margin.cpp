#include "domsolve/reasons/margin.hpp"

#include <algorithm>
#include <unordered_map>

#include "domsolve/model/route.hpp"

namespace domsolve {
namespace {

// What one line would earn from one source, before the cost of the package.
struct Offer {
  std::uint32_t entry = 0;  // of the order's unfulfilled lines
  SourceIndex source = 0;
  double margin = 0;
};

struct Offers {
  std::vector<Offer> lines;
  std::unordered_map<SourceIndex, double> package_costs;  // 0 where the order has a package already
};

Offers find_offers(const Batch& batch, const Plan& plan, std::span<const Unfulfilled> missing, const Supply& supply,
                   ServingStores& serving) {
  const OrderIndex index = batch.lines[missing.front().line].order;
  const Order& order = batch.orders[index];
  const bool cut_lines = terms_of(order, plan.model).split == Split::units;
  Offers offers;
  for (const Shipment& shipment : shipments_of(plan, index))
    offers.package_costs[batch.source(shipment.store, shipment.day)] = 0;
  for (std::uint32_t entry = 0; entry < missing.size(); ++entry) {
    const Line& line = batch.lines[missing[entry].line];
    const Quantity need = cut_lines ? line.step() : line.quantity;
    for (const Holding& holding : serving.candidates(line, supply, Level::left)) {
      if (holding.most < need) break;
      for (Days days = serving.days(holding.store, line); days != 0; days = but_first(days)) {
        const Day day = first_of(days);
        if (supply.stock_on(holding, day, Level::left) < need) continue;
        const Route route = find_route(batch, order, holding.store, day);
        const Charge charge = unit_charge(batch, route, line, batch.stock[supply.row_on(holding, day)]);
        const double margin = line.price + unshipped_penalty(batch, line) - charge.total();
        offers.lines.push_back({entry, batch.source(holding.store, day), to_units(missing[entry].quantity) * margin});
        offers.package_costs.try_emplace(batch.source(holding.store, day), route.package.total());
      }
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
    profit = std::max(profit, -offers.package_costs.at(offer.source));
  }
  for (const double margin : best) profit += margin;
  return profit > 0;
}

}  // namespace

std::vector<bool> lines_that_might_pay(const Batch& batch, const Plan& plan, std::span<const Unfulfilled> missing,
                                       const Supply& supply, ServingStores& serving) {
  const Offers offers = find_offers(batch, plan, missing, supply, serving);
  std::unordered_map<SourceIndex, double> earnings;
  for (const Offer& offer : offers.lines) earnings[offer.source] += std::max(0.0, offer.margin);

  std::vector<bool> pays(missing.size());
  for (const Offer& offer : offers.lines) {
    if (offer.margin > 0 && earnings[offer.source] > offers.package_costs.at(offer.source)) pays[offer.entry] = true;
  }
  if (terms_of(batch.orders[batch.lines[missing.front().line].order], plan.model).whole) {
    const bool some_package_pays = std::find(pays.begin(), pays.end(), true) != pays.end();
    pays.assign(missing.size(), some_package_pays && whole_order_might_pay(offers, missing.size()));
  }
  return pays;
}

}  // namespace domsolve
