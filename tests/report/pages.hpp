#pragma once

#include "domsolve/report/page/page.hpp"
#include "report/plans.hpp"

namespace domsolve {

// Order 1 is split for want of a mug at A, and order 2 goes without a bowl.
inline Batch small_night() {
  return batch_from(R"({
    "stores": [{"id": "A", "lat": -17, "lon": 179, "max_packages": 1}, {"id": "B", "lat": -14, "lon": -172}],
    "rates": [{"package_cost": 6}],
    "inventory": [{"store": "A", "item": "plate", "quantity": 1}, {"store": "B", "item": "mug", "quantity": 2},
                  {"store": "B", "item": "bowl", "quantity": 0}],
    "orders": [{"id": "1", "lat": -18, "lon": 178,
                "lines": [{"item": "plate", "quantity": 1, "allowed_stores": ["A"]}, {"item": "mug", "quantity": 2, "price": 10}]},
               {"id": "2", "lat": -18, "lon": 178, "lines": [{"item": "bowl", "quantity": 2, "price": 4}]}]})");
}

inline Plan small_plan(const Batch& batch) { return plan_of(batch, {{0, "A"}, {1, "B"}}); }

// Order 2, for two kits, has the one parcel that post takes. So order 1 goes by ground, which has three fees for it.
inline Batch packed_night() {
  return batch_from(R"({"version": 3,
    "stores": [{"id": "A", "overtime": [{"packages": 1, "penalty": 0.25}]}, {"id": "B"}],
    "cartons": [{"id": "S", "size_cm": [20, 15, 10], "cost": 0.5}, {"id": "flimsy", "size_cm": [32, 12, 12], "max_kg": 0.5, "cost": 9},
                {"id": "tube", "size_cm": [40, 11, 11], "cost": 4}, {"id": "M", "size_cm": [40, 30, 20], "tare_kg": 0.2, "cost": 1},
                {"id": "L", "size_cm": [60, 40, 40], "cost": 2}],
    "services": [{"id": "ground", "surcharge": 0.1, "residential_cost": 2, "size_rules": [{"name": "long", "longest_cm": 35, "fee": 3}],
                  "zones": [{"zone": "far", "fee": 1}], "prices": [{"zone": "far", "max_kg": 30, "cost": 10}]},
                 {"id": "post", "caps": [{"parcels": 1}], "zones": [{"zone": "all"}], "prices": [{"zone": "all", "max_kg": 30, "cost": 4}]}],
    "items": [{"id": "lamp", "weight_kg": 1, "size_cm": [30, 10, 10]}, {"id": "bolt", "weight_kg": 0.1}, {"id": "nut", "weight_kg": 0.1},
              {"id": "set", "size_cm": [5, 5, 5], "parts": [{"item": "bolt", "quantity": 2}, {"item": "nut", "quantity": 1}]}],
    "inventory": [{"store": "A", "item": "lamp", "quantity": 3}, {"store": "A", "item": "bolt", "quantity": 4},
                  {"store": "A", "item": "nut", "quantity": 5, "keep": [{"units": 4, "penalty": 0.5}]},
                  {"store": "B", "item": "lamp", "quantity": 1, "keep": [{"units": 1, "penalty": 9, "forecast": true}]}],
    "orders": [{"id": "1", "residential": true, "lines": [{"item": "lamp", "quantity": 1}]},
               {"id": "2", "lines": [{"item": "set", "quantity": 2}]}]})");
}

inline Plan packed_plan(const Batch& batch) {
  Plan plan = plan_of(batch, {{0, "A", 0, 1}, {1, "A"}});
  plan.prices = PriceList{.caps = {{1, 0, kNone, 0, 9.5}}};
  return plan;
}

inline std::string page_of(const Batch& batch, const Plan& plan, const Presentation& presentation = {}) {
  std::ostringstream out;
  write_report(out, batch, plan, presentation);
  return out.str();
}

}  // namespace domsolve
