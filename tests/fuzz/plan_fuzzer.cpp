// Reads a plan and checks it against testdata/v1/batch.json, as `domsolve check` would.
#include <fstream>

#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "fuzzing.hpp"

void fuzz(const std::string& input) {
  using namespace domsolve;
  static const Batch batch = [] {
    std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/v1/batch.json");
    return read_batch(file);
  }();
  std::istringstream text(input);
  const auto stored = unless_refused([&] { return read_plan(text); });
  if (!stored) return;
  const CheckedPlan checked = resolve_and_check(batch, *stored);
  for (const std::string& fault : checked.faults) require_printable(fault);
  if (!checked.faults.empty()) return;
  std::stringstream rewritten;
  write_plan(rewritten, batch, checked.plan);
  require(read_plan(rewritten).shipments.size() == stored->shipments.size(), "a valid plan loses shipments");
}
