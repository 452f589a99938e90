#include "domsolve/report/obstacles.hpp"

#include <algorithm>
#include <functional>

#include "domsolve/report/refusals.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostNamed = 5;

void add_price(Obstacle& obstacle, double price, const std::string& thing) {
  if (price <= 0) return;
  obstacle.price = price;
  obstacle.text += " One more " + thing + " there is worth " + money_words(price) + ".";
}

Obstacle none_of(const Batch& batch, std::vector<ItemIndex> items) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(items.size(), kMostNamed); ++index) {
    names.push_back(printable(batch.items[items[index]].id));
  }
  std::string text = "It has no stock of " + listed(names, items.size() - names.size()) + ".";
  return {.cause = Cause::no_stock, .text = std::move(text), .items = std::move(items)};
}

}  // namespace

Wish::Wish(const Batch& batch, std::span<const ShippedLine> lines, bool replaces_own_packages)
    : replaces(replaces_own_packages) {
  for (const ShippedLine& part : lines) {
    const Line& line = batch.lines[part.line];
    Quantity& total = items[line.item];
    total = std::min(kUnlimited, total + part.quantity);
    quantity += part.quantity;
    if (line.filter != kNone) filtered.push_back(part.line);
  }
}

ObstacleFinder::ObstacleFinder(const Batch& batch, const Plan& plan, OrderIndex order)
    : batch_(batch),
      plan_(plan),
      order_(order),
      usage_(batch, plan),
      worth_(stock_worth(batch, plan)),
      own_quantity_(batch.stores.size()),
      unruled_routes_(routes_without_rules(batch, batch.orders[order])) {
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    routes_.push_back(find_route(batch, batch.orders[order], store));
  }
  collect_claims();
}

void ObstacleFinder::collect_claims() {
  std::vector<bool> ordered(batch_.items.size());
  for (const Line& line : slice(batch_.lines, batch_.orders[order_].lines)) ordered[line.item] = true;
  for (const Shipment& shipment : plan_.shipments) {
    for (const ShippedLine& part : slice(plan_.shipped_lines, shipment.lines)) {
      const ItemIndex item = batch_.lines[part.line].item;
      if (!ordered[item]) continue;
      Claims& claims = claims_[batch_.find_stock(shipment.store, item)];
      if (shipment.order == order_) {
        claims.own += part.quantity;
        own_quantity_[shipment.store] += part.quantity;
      } else if (!claims.others.empty() && claims.others.back().order == shipment.order) {
        claims.others.back().quantity += part.quantity;
      } else {
        claims.others.push_back({shipment.order, part.quantity});
      }
    }
  }
  for (auto& entry : claims_) std::ranges::stable_sort(entry.second.others, std::greater{}, &Obstacle::Taker::quantity);
}

Alternative ObstacleFinder::quote(StoreIndex store, const Wish& wish) const {
  Alternative alternative{.store = store, .km = routes_[store].km, .joins = ships_already(store) && !wish.replaces};
  const Route& route = routes_[store] ? routes_[store] : unruled_routes_[store];
  if (!route) return alternative;
  double cost = alternative.joins ? 0 : route.package.cost;
  for (const auto& [item, quantity] : wish.items)
    cost += to_units(quantity) * unit_cost_from(batch_, route, store, item);
  alternative.cost = cost;
  return alternative;
}

std::vector<Obstacle> ObstacleFinder::obstacles(StoreIndex store, const Wish& wish) const {
  if (std::optional<Obstacle> rule = rule_against(store, wish)) return {std::move(*rule)};
  std::vector<Obstacle> found;
  add_stock_obstacles(store, wish, found);
  if (std::optional<Obstacle> full = capacity_against(store, wish)) found.push_back(std::move(*full));
  return found;
}

std::optional<Obstacle> ObstacleFinder::rule_against(StoreIndex store, const Wish& wish) const {
  if (!routes_[store]) return refusal_obstacle(batch_, batch_.orders[order_], store, routes_[store]);
  for (const LineIndex line : wish.filtered) {
    const StoreFilter& filter = batch_.filters[batch_.lines[line].filter];
    if (!filter.admits(store)) return filter_obstacle(filter, store, "line " + printable(batch_.line_id(line)));
  }
  return std::nullopt;
}

void ObstacleFinder::add_stock_obstacles(StoreIndex store, const Wish& wish, std::vector<Obstacle>& found) const {
  std::vector<ItemIndex> absent;
  for (const auto& [item, wanted] : wish.items) {
    const StockIndex stock = batch_.find_stock(store, item);
    if (stock == kNone || batch_.stock[stock].available + batch_.stock[stock].held_back == 0) {
      absent.push_back(item);
    } else if (batch_.stock[stock].available < wanted) {
      found.push_back(too_little(stock, wanted));
    } else if (usage_.left[stock] < wanted) {
      const Quantity left = usage_.left[stock] + (wish.replaces ? claims_.at(stock).own : 0);
      if (left < wanted) found.push_back(taken(stock, left, wish));
    }
  }
  if (!absent.empty()) found.insert(found.begin(), none_of(batch_, std::move(absent)));
}

Obstacle ObstacleFinder::too_little(StockIndex stock, Quantity wanted) const {
  const StockRow& row = batch_.stock[stock];
  std::string text = "It can ship " + (row.available == 0 ? "none" : "only " + format_quantity(row.available)) +
                     " of the " + format_quantity(wanted) + " x " + printable(batch_.items[row.item].id) + " needed";
  if (row.held_back > 0) text += ", and holds back " + format_quantity(row.held_back) + " as safety stock";
  return {.cause = Cause::no_stock, .text = text + ".", .items = {row.item}};
}

Obstacle ObstacleFinder::taken(StockIndex stock, Quantity left, const Wish& wish) const {
  const StockRow& row = batch_.stock[stock];
  const Claims& claims = claims_.at(stock);
  Obstacle obstacle{.cause = Cause::stock_taken, .items = {row.item}};
  const std::size_t named = std::min(claims.others.size(), kMostNamed);
  obstacle.takers.assign(claims.others.begin(), claims.others.begin() + static_cast<std::ptrdiff_t>(named));
  obstacle.more_takers = claims.others.size() - named;

  std::vector<std::string> names;
  for (const Obstacle::Taker& taker : obstacle.takers) {
    names.push_back(printable(batch_.orders[taker.order].id) + " (" + format_quantity(taker.quantity) + ")");
  }
  std::string takers = named == 0 ? "" : (named == 1 ? "order " : "orders ") + listed(names, obstacle.more_takers);
  if (claims.own > 0 && !wish.replaces) {
    takers += std::string(named == 0 ? "" : ", and to ") + "this order (" + format_quantity(claims.own) + ")";
  }
  const std::string held = format_quantity(row.available) + " x " + printable(batch_.items[row.item].id);
  obstacle.text = left == 0 ? "Its " + held + " went to " + takers + "."
                            : "Of its " + held + ", all but " + format_quantity(left) + " went to " + takers + ".";
  add_price(obstacle, worth_[stock], "unit");
  return obstacle;
}

std::optional<Obstacle> ObstacleFinder::capacity_against(StoreIndex store, const Wish& wish) const {
  const Store& limits = batch_.stores[store];
  const Usage::Load& load = usage_.loads[store];
  const QuantitySum used = load.quantity - (wish.replaces ? own_quantity_[store] : 0);
  const bool no_package = !ships_already(store) && load.packages >= limits.max_packages;
  const bool no_units = limits.max_units != kUnlimited && used + wish.quantity > limits.max_units;
  if (!no_package && !no_units) return std::nullopt;

  Obstacle obstacle{.cause = Cause::store_capacity, .rule = no_package ? "max_packages" : "max_units"};
  obstacle.text = no_package ? "It has reached its max_packages of " + std::to_string(limits.max_packages) + "."
                             : "It has room for only " + format_decimal(sum_to_units(limits.max_units - used)) +
                                   " more under its max_units of " + format_quantity(limits.max_units) + ".";
  if (!plan_.prices) return obstacle;
  for (const PriceList::Capacity& entry : plan_.prices->capacity) {
    if (entry.store != store) continue;
    add_price(obstacle, no_package ? entry.prices[0] : entry.prices[1], no_package ? "package" : "unit of capacity");
  }
  return obstacle;
}

}  // namespace domsolve
