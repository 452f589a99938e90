// What some lines of one order would cost from another store or on another day, and how that compares.
#pragma once

#include <map>
#include <span>
#include <unordered_map>

#include "domsolve/report/explain/explanation.hpp"
#include "domsolve/report/usage.hpp"

namespace domsolve {

// Some lines of the order, to be sent together.
struct Wish {
  // `replaced` are the order's packages that would no longer be sent, and so give back their stock and capacity.
  Wish(const Batch& batch, const Usage& usage, const Plan& plan, std::span<const ShippedLine> lines,
       std::span<const Shipment> replaced);

  [[nodiscard]] QuantitySum given_back(LimitIndex limit) const;

  std::vector<ShippedLine> parts;       // by line, each once
  std::map<ItemIndex, Quantity> items;  // two lines of one item draw on one stock
  QuantitySum quantity = 0;
  std::span<const Shipment> replaced;

 private:
  std::unordered_map<LimitIndex, QuantitySum> given_back_;
};

struct Quote {
  Charge charge;
  Penalties penalties;
};

// For a choice that nothing is in the way of: the answer is its charge, even if that does the plan no credit.
Obstacle verdict_on(const Batch& batch, const Quote& other, const Quote& present);

class Quoter {
 public:
  Quoter(const Batch& batch, const Plan& plan, OrderIndex order);

  // The package that the order has from there anyway, if any.
  [[nodiscard]] const Shipment* joined(StoreIndex store, Day day, const Wish& wish) const;

  // What the wish would add to the plan. A store that is barred, closed, too far or too slow is priced as if it were
  // not, to tell whether that matters. Nothing where there is no price.
  std::optional<Quote> quote(StoreIndex store, Day day, const Wish& wish);

 private:
  Route route_for_pricing(StoreIndex store, Day day);

  const Batch& batch_;
  const Plan& plan_;
  const Order& order_;
  std::span<const Shipment> shipments_;
  Batch open_batch_;  // the order and what its routes depend on, with nothing that bars a store
  Order unhurried_;   // that order, without its promise
  Packer packer_;
  std::vector<Carriage> carriages_;  // of the last route
};

}  // namespace domsolve
