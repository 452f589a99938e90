// A program written for release 1.0, which uses every public name of it. It must keep compiling, and is never edited.
#include <domsolve/domsolve.hpp>
#include <fstream>
#include <sstream>
#include <type_traits>

using namespace domsolve;

static_assert(std::is_base_of_v<std::runtime_error, InputError> && std::is_base_of_v<std::runtime_error, IoError> &&
              std::is_base_of_v<std::logic_error, InternalError>);
static_assert(Objective::cost < Objective::profit && Split::none < Split::lines && Split::lines < Split::units &&
              Algorithm::automatic < Algorithm::paper && Algorithm::paper < Algorithm::greedy);

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const std::atomic<bool> stop = false;
  const SolveOptions named{.objective = Objective::cost,
                           .split = Split::units,
                           .whole_orders = true,
                           .algorithm = Algorithm::automatic,
                           .epsilon = 0.2,
                           .seed = 2,
                           .threads = 1,
                           .effort = 0.5,
                           .time_limit = std::nullopt,
                           .gap = 0.01,
                           .prices = true,
                           .strict = true,
                           .max_input_mb = 1,
                           .stop = &stop};
  const SolveOptions in_order{Objective::cost,
                              Split::units,
                              true,
                              Algorithm::automatic,
                              0.2,
                              2,
                              1,
                              0.5,
                              std::nullopt,
                              0.01,
                              true,
                              true,
                              1,
                              &stop};

  std::ifstream batch(argv[1]);
  const auto rewound = [&batch]() -> std::istream& {
    batch.clear();
    return batch.seekg(0);
  };
  std::stringstream plan;
  std::stringstream again;
  const SolveSummary summary = solve_json(batch, plan, named);
  solve_json(rewound(), again, in_order);
  const bool sound = summary.complete && summary.cost > 0 && summary.profit != 0 && summary.packages > 0 &&
                     summary.units_shipped == summary.units_ordered && summary.bound.has_value() &&
                     summary.gap.has_value() && summary.warnings.empty() && plan.str() == again.str();
  return sound && check_json(rewound(), plan).empty() && check_json(rewound(), again, 1).empty() ? 0 : 1;
}
