// The paper has no rounding for profit with split lines. This is Algorithm 3.2 on columns that hold quantities.
#include "domsolve/solver/rounding/dropping.hpp"

namespace domsolve {

Rounded profit_by_units(const RoundingInput& input) {
  return {draw_and_drop(input),
          {.rounding = "Algorithm 3.2 on quantities",
           .assumption_holds = false,
           .assumption = "none: the paper has no theorem for this model"}};
}

}  // namespace domsolve
