// What some lines of one order would cost from another store or on another day, and how that compares.
#pragma once

#include <map>
#include <span>

#include "domsolve/report/explain/explanation.hpp"
#include "domsolve/report/repacking.hpp"

namespace domsolve {

// Some lines of the order, to be sent together.
struct Wish {
  // `replaced` are the order's packages that would no longer be sent, and so give back their stock and capacity.
  Wish(const Batch& batch, const Usage& usage, std::span<const ShippedLine> lines, std::span<const Shipment> replaced);

  std::vector<ShippedLine> parts;       // by line, each once
  std::map<ItemIndex, Quantity> items;  // to take from stock: two lines of one item together, and kits as their parts
  std::map<ItemIndex, ItemIndex> kits;  // for a part, a kit that needs it
  QuantitySum quantity = 0;
  std::span<const Shipment> replaced;
  Uses given_back;
};

// Cause::penalty, for a choice that is no dearer in money. `gain` is what it would do: "save 3.00".
Obstacle outweighed(const Batch& batch, const Quote& other, const Quote& present, const std::string& gain);

// For a choice that nothing is in the way of: the answer is its charge, even if that does the plan no credit.
Obstacle verdict_on(const Batch& batch, const Quote& other, const Quote& present);

class Quoter {
 public:
  Quoter(const Batch& batch, const Plan& plan, const Usage& usage, OrderIndex order);

  // The package that the order has from there anyway, if any.
  [[nodiscard]] const Shipment* joined(StoreIndex store, Day day, const Wish& wish) const;

  // What the wish would add to the plan. A store that is barred, closed, too far or too slow is priced as if it were
  // not, to tell whether that matters. Nothing where there is no price.
  std::optional<Quote> quote(StoreIndex store, Day day, const Wish& wish, FullCaps full_caps = FullCaps::ignored);

 private:
  Route route_for_pricing(StoreIndex store, Day day);
  void add_steps(const Route& route, const Wish& wish, bool joins, Quote& quote) const;

  const Batch& batch_;
  const Usage& usage_;
  const Order& order_;
  std::span<const Shipment> shipments_;
  Batch open_batch_;  // the order and what its routes depend on, with nothing that bars a store
  Order unhurried_;   // that order, without its promise
  Repacker repacker_;
  std::vector<Carriage> carriages_;  // of the last route
};

}  // namespace domsolve
