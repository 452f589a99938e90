// Algorithm 3.2, for partially splittable PF-DOM: given deep stock, (1 - ε)² of the LP's profit in expectation.
// A store that is over stock loses its lines, and their orders keep their other packages.
#include "domsolve/solver/rounding/assumptions.hpp"
#include "domsolve/solver/rounding/dropping.hpp"

namespace domsolve {

Rounded algorithm_3_2(const RoundingInput& input) {
  return {draw_and_drop(input), report_on_deep_stock(input, "Algorithm 3.2", 1)};
}

}  // namespace domsolve
