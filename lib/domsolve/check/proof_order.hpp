// One order on its own, paying the prices: a facility location problem.
#pragma once

#include <vector>

#include "domsolve/check/proof_prices.hpp"
#include "domsolve/packing/packer.hpp"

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
    std::uint32_t tariff = kNone;  // of `tariffs`, where its parcels are still to be added
  };

  LowerSum base;
  bool whole = false;
  std::int64_t max_packages = kUnlimited;
  std::vector<Demand> demands;
  std::vector<Source> sources;
  std::vector<Offer> offers;
  std::vector<std::vector<Carriage>> tariffs;

  [[nodiscard]] Real cost_of_nothing() const;
  // More than any one plan's cost goes through.
  [[nodiscard]] std::size_t roundings() const { return 8 + 4 * (demands.size() + offers.size()); }
};

// Packer adds up its floors in doubles.
inline Real safe_floor(double floor) { return floor * (1 - Real{1e-14}); }

// Holds scratch space, so each thread needs its own.
class OrderPricer {
 public:
  OrderPricer(const Batch& batch, const Model& model, const Limits& limits, const PriceTable& prices, Packer& packer);

  // Valid until the next call.
  PricedOrder& price(OrderIndex index);

 private:
  void add_demands(const Order& order, const OrderTerms& terms);
  void add_store(const Order& order, StoreIndex store);
  void add_source(const Route& route);
  void add_offer(const Route& route, std::uint32_t demand, StockIndex row, Real capacity_price);
  [[nodiscard]] bool earlier_day_is_no_dearer(Real fixed, Range offers) const;
  std::uint32_t find_tariff();
  void take_out_base();
  [[nodiscard]] Quantity capacity(SourceIndex source, Counts counts) const;

  const Batch& batch_;
  const Model& model_;
  const Limits& limits_;
  const PriceTable& prices_;
  Packer& packer_;
  PricedOrder order_;
  bool together_ = false;          // all lines go in one package, or none does
  std::vector<Content> contents_;  // of that package
  std::vector<Quantity> needs_;    // of each demand: the least stock that is of use
  std::vector<Range> rows_;        // of each demand: those of the stores still to come
  std::vector<Carriage> carriages_;
  std::optional<Day> earlier_day_;  // of the last source, if it is of the store in hand
  std::vector<Carriage> earlier_carriages_;
};

}  // namespace domsolve::proof
