// Reads a plan and checks it against the batch of its version in testdata, as `domsolve check` would. Now and then it
// solves from that plan too, as `--start` would.
#include <array>
#include <fstream>

#include "bounds.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/solver/solve.hpp"
#include "fuzzing.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kInputsForEachSolve = 16;
const SolveSettings kQuickly{.threads = 1, .effort = 0, .prices = true};

struct Example {
  explicit Example(const std::string& folder) {
    std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/" + folder + "/batch.json");
    batch = read_batch(file);
    cold = solve(batch, kQuickly).metrics;
  }

  Batch batch;
  Metrics cold;
};

// solve() checks that its plan is valid.
void solve_from(const StoredPlan& stored, const Example& example) {
  const Start start = match_start(example.batch, stored);
  SolveSettings settings = kQuickly;
  settings.start = &start;
  check_bounds(example.batch, solve(example.batch, settings), example.cold);
}

}  // namespace
}  // namespace domsolve

void fuzz(const std::string& input) {
  using namespace domsolve;
  static const std::array examples{Example("v1"), Example("v2"), Example("v3")};
  std::istringstream text(input);
  const auto stored = unless_refused([&] { return read_plan(text); });
  if (!stored) return;
  const Example& example = examples.at(static_cast<std::size_t>(stored->version - 1));
  if (std::hash<std::string>{}(input) % kInputsForEachSolve == 0) solve_from(*stored, example);

  const CheckedPlan checked = resolve_and_check(example.batch, *stored);
  for (const std::string& fault : checked.faults) require_printable(fault);
  if (!checked.faults.empty()) return;
  if (checked.plan.prices) bound_from_prices(example.batch, checked.plan, *checked.plan.prices);
  std::stringstream rewritten;
  write_plan(rewritten, example.batch, checked.plan);
  require(read_plan(rewritten).shipments.size() == stored->shipments.size(), "a valid plan loses shipments");
}
