// Floors under the charges of all stores for one order, found many times faster than the routes themselves. They leave
// out whatever can only add to a charge or refuse a route, so a new term of that kind needs no change here.
#pragma once

#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

class RouteFloors {
 public:
  // By store, padded to padded_for_simd. `package` is infinite where the store certainly cannot serve the order.
  struct Charges {
    std::vector<float> package;
    std::vector<float> unit;
    std::vector<float> kg;
  };

  // Whether the batch goes by a few rates on one day, and no term of a charge is below 0.
  static bool cover(const Batch& batch);
  // Whether the order goes by those rates, from a known place.
  static bool cover(const Order& order) { return !order.lanes && order.place; }

  explicit RouteFloors(const Batch& batch);

  // Each is below the true charge by at least kMargin of itself.
  void find(const Order& order, Charges& charges) const;
  static constexpr float kMargin = 1e-5F;

 private:
  const Batch& batch_;
  std::vector<float> x_, y_, z_;
  std::vector<float> package_, unit_, max_km_, handling_days_;
};

}  // namespace domsolve
