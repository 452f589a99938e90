// A program written for release 1.1, which uses every public name that it added. It must keep compiling, and is never
// edited.
#include <domsolve/domsolve.hpp>
#include <fstream>
#include <sstream>

using namespace domsolve;

static_assert(static_cast<int>(Algorithm::assigned) == 3);

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ifstream batch(argv[1]);
  const auto rewound = [&batch]() -> std::istream& {
    batch.clear();
    return batch.seekg(0);
  };
  std::stringstream first;
  const SolveSummary today = solve_json(batch, first, {.algorithm = Algorithm::assigned, .prices = false});

  std::istringstream start(first.str());
  std::stringstream second;
  const SolveSummary named = solve_json(rewound(), second, {.threads = 1, .stop = nullptr, .start = &start});

  std::istringstream same_start(first.str());
  std::stringstream third;
  const SolveOptions in_order{
      Objective::cost, Split::lines, false,   Algorithm::automatic, 0.1, 1, 1, 1, std::nullopt, 1e-4, false,
      false,           4096,         nullptr, &same_start};
  solve_json(rewound(), third, in_order);

  const std::int64_t parcels = named.parcels;
  const bool sound = parcels >= 0 && named.objective == named.cost + named.penalty &&
                     named.units_shipped >= today.units_shipped && second.str() == third.str();
  return sound && check_json(rewound(), second).empty() ? 0 : 1;
}
