// Algorithm 2.2, for fully splittable FF-DOM: stock within a factor O(log δ) of the LP. The paper claims the same for
// cost; docs/roundings.md has a counterexample. A piece is one unit, or 0.001 of a line with a decimal quantity.
#include "domsolve/solver/rounding/assumptions.hpp"
#include "domsolve/solver/rounding/thresholds.hpp"

namespace domsolve {

Rounded algorithm_2_2(const RoundingInput& input) {
  return {round_by_thresholds(input, [](const Line& line) { return line.step(); }),
          report_on_full_shipment(input, "Algorithm 2.2")};
}

}  // namespace domsolve
