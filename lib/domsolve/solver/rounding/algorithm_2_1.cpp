// Algorithm 2.1, for partially splittable FF-DOM: cost and stock within a factor O(log δ) of the LP.
// A line is one piece. Stores take lines by thresholds, and Shmoys and Tardos's rounding places those left over.
#include "domsolve/solver/rounding/assumptions.hpp"
#include "domsolve/solver/rounding/thresholds.hpp"

namespace domsolve {

Rounded algorithm_2_1(const RoundingInput& input) {
  return {round_by_thresholds(input, [](const Line& line) { return line.quantity; }),
          report_on_full_shipment(input, "Algorithm 2.1")};
}

}  // namespace domsolve
