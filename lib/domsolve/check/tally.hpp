// What a plan's shipments add up to, at the batch's own costs.
#pragma once

#include <cmath>

#include "domsolve/check/faults.hpp"

namespace domsolve {

// A sum that keeps what each addition rounds away (Neumaier, 1974), so that huge terms do not swallow small ones.
class CompensatedSum {
 public:
  CompensatedSum& operator+=(double term) {
    add(term);
    size_ += std::abs(term);
    return *this;
  }
  CompensatedSum& operator+=(const CompensatedSum& other) {
    add(other.sum_);
    lost_ += other.lost_;
    size_ += other.size_;
    return *this;
  }

  [[nodiscard]] double value() const { return sum_ + lost_; }
  // Of the terms without their signs.
  [[nodiscard]] double size() const { return size_; }

 private:
  void add(double term) {
    const double sum = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - sum) + term : (term - sum) + sum_;
    sum_ = sum;
  }

  double sum_ = 0;
  double lost_ = 0;
  double size_ = 0;
};

// Of some of the orders. Tallies add up to the plan's.
struct Tally {
  struct Drawn {
    StockIndex row = 0;  // that holds on the shipment's day; never a kit's
    Quantity quantity = 0;
  };
  struct Sent {
    std::int64_t packages = 0;
    QuantitySum units = 0;
  };

  CompensatedSum cost;  // with the stated cost for what cannot be priced, so that one fault is not listed twice
  CompensatedSum penalty;
  CompensatedSum revenue;
  CompensatedSum weighted_quantity;  // fill in thousandths, so that it is exact where priorities are whole
  QuantitySum ordered = 0;
  QuantitySum shipped = 0;
  QuantitySum oversold = 0;
  std::int64_t parcels = 0;
  std::int64_t lines_assigned = 0;
  std::int64_t lines_moved = 0;
  std::vector<Drawn> draws;
  IndexedVector<StoreIndex, Sent> by_store;  // only of the whole plan, from check_loads
  Faults faults;

  Tally& operator+=(const Tally& other) {
    cost += other.cost;
    penalty += other.penalty;
    revenue += other.revenue;
    weighted_quantity += other.weighted_quantity;
    ordered += other.ordered;
    shipped += other.shipped;
    oversold += other.oversold;
    parcels += other.parcels;
    lines_assigned += other.lines_assigned;
    lines_moved += other.lines_moved;
    draws.insert(draws.end(), other.draws.begin(), other.draws.end());
    faults.insert(faults.end(), other.faults.begin(), other.faults.end());
    return *this;
  }
};

// Only the paper's algorithms for `cost` may ship more than is in stock.
inline bool may_oversell(const Model& model) {
  return model.algorithm == Algorithm::paper && model.objective == Objective::cost;
}

}  // namespace domsolve
