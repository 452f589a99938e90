// Algorithm 3.1, for unsplittable PF-DOM: given deep stock, (1 - ε)² of the LP's profit in expectation.
// A column is one store for the whole order, so a store that is over stock loses its orders.
#include "domsolve/solver/rounding/assumptions.hpp"
#include "domsolve/solver/rounding/dropping.hpp"

namespace domsolve {

Rounded algorithm_3_1(const RoundingInput& input) {
  return {draw_and_drop(input), report_on_deep_stock(input, "Algorithm 3.1", 1)};
}

}  // namespace domsolve
