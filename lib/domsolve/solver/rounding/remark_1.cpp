// Remark 1: Algorithm 3.2 for orders that ship completely or not at all. An order is lost with any one of its up to δ
// stores, so the same guarantee takes deeper stock.
#include "domsolve/solver/rounding/assumptions.hpp"
#include "domsolve/solver/rounding/columns.hpp"
#include "domsolve/solver/rounding/dropping.hpp"

namespace domsolve {

Rounded remark_1(const RoundingInput& input) {
  return {draw_and_drop(input), report_on_deep_stock(input, "Remark 1", longest_order(input.batch))};
}

}  // namespace domsolve
