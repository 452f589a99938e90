// One order on its own, paying the prices: a facility location problem.
#pragma once

#include <map>
#include <vector>

#include "domsolve/check/proof_parcels.hpp"

namespace domsolve::proof {

// A plan of the order costs at least
//
//   base  +  for each package, its `fixed`, its parcels and its offers  +  `skip` for each step left out
//
// `base` holds the least that each step can cost, so all else is 0 or more. No later sum then cancels, and a huge cost
// or worth that the best plan avoids leaves no mark on it.
struct PricedOrder {
  struct Demand {
    LineIndex line = 0;
    Quantity step = 0;       // the least that may ship of it
    std::int64_t steps = 0;  // 0 where it cannot ship
    Real skip = 0;
  };
  struct Offer {
    std::uint32_t demand = 0;
    std::int64_t most = 0;  // steps
    Real cost = 0;          // of each
    Real surcharge = 0;     // for taking all the demand's steps
  };
  struct Source {
    Real fixed = 0;
    Range offers;                  // by demand
    std::uint32_t tariff = kNone;  // of ParcelFloors, where its parcels are still to be added
  };

  LowerSum base;
  bool whole = false;
  std::int64_t max_packages = kUnlimited;
  std::vector<Demand> demands;
  std::vector<Source> sources;
  std::vector<Offer> offers;
  std::uint32_t tariffs = 0;  // at most so many among the sources

  [[nodiscard]] Real cost_of_nothing() const;
  // More than any one plan's cost goes through.
  [[nodiscard]] std::size_t roundings() const { return 8 + 4 * (demands.size() + offers.size()); }
};

// Holds scratch space, so each thread needs its own.
class OrderPricer {
 public:
  OrderPricer(const Batch& batch, const Model& model, const PriceTable& prices, ParcelFloors& parcels);

  // Valid until the next call. The parcels' floors must have been started on the order.
  PricedOrder& price(OrderIndex index);

 private:
  void add_demands(const Order& order, const OrderTerms& terms);
  void add_store(const Order& order, StoreIndex store);
  void add_source(const Route& route);
  void add_offer(const Route& route, std::uint32_t demand, StockIndex row, std::uint32_t tariff);
  [[nodiscard]] std::optional<Real> price_of_parts(const Route& route, const PricedOrder::Demand& demand) const;
  [[nodiscard]] bool earlier_day_is_no_dearer(Real fixed, Range offers, std::uint32_t tariff) const;
  void take_out_base();

  const Batch& batch_;
  const Model& model_;
  const PriceTable& prices_;
  ParcelFloors& parcels_;
  PricedOrder order_;
  bool together_ = false;                // all lines go in one package, or none does
  std::map<ItemIndex, Quantity> drawn_;  // by that package, kits' parts included
  std::vector<Quantity> needs_;          // of each demand: the least stock that is of use
  std::vector<Range> rows_;              // of each demand: those of the stores still to come
  std::vector<Carriage> carriages_;
  std::optional<Day> earlier_day_;  // of the last source, if it is of the store in hand
  std::uint32_t earlier_tariff_ = kNone;
};

}  // namespace domsolve::proof
