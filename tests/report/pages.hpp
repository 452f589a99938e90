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

inline std::string page_of(const Batch& batch, const Plan& plan, const Presentation& presentation = {}) {
  std::ostringstream out;
  write_report(out, batch, plan, presentation);
  return out.str();
}

}  // namespace domsolve
