#include <memory>

#include "commands.hpp"
#include "domsolve/check/proof.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"
#include "inputs.hpp"
#include "summary.hpp"

namespace domsolve::cli {
namespace {

struct CheckFlags {
  std::string batch;
  std::string plan;
  ReadFlags read;
};

bool confirms(const Plan& plan, double proven) {
  if (!plan.metrics.bound) return false;
  const double stated = *plan.metrics.bound;
  const double shortfall = plan.model.objective == Objective::cost ? stated - proven : proven - stated;
  return shortfall <= 1e-6 * (2 + std::abs(stated));
}

std::string proof_text(const Plan& plan, double proven) {
  if (!std::isfinite(proven)) return "the prices prove no bound";
  const std::string figures = percent_text(relative_gap(plan.value(), proven)) + " (bound " + money_words(proven) + ")";
  if (!plan.metrics.bound) return "the prices prove a gap of " + figures;

  const double stated = *plan.metrics.bound;
  if (confirms(plan, proven)) return "the prices confirm the gap: " + figures;
  return "the prices prove a gap of " + figures + "; the plan states " +
         percent_text(relative_gap(plan.value(), stated)) + " (bound " + money_words(stated) + ")";
}

void write_verdict(std::ostream& out, const Batch& batch, const Plan& plan) {
  out << "valid: " << shipping_text(plan) << '\n';
  if (plan.metrics.units_oversold > 0) {
    log_warning("the plan ships " + format_decimal(plan.metrics.units_oversold, 3) +
                " units beyond stock, as --algorithm paper may");
  } else if (plan.prices) {
    const ProvenBound proven = bound_from_prices(batch, plan, *plan.prices);
    out << proof_text(plan, proven.bound) << '\n';
    if (proven.orders_weakened > 0 && !confirms(plan, proven.bound)) {
      out << "a weaker bound stands in for " << counted(static_cast<double>(proven.orders_weakened), "order")
          << " too large to price exactly\n";
    }
  }
}

ExitCode run_check(const CheckFlags& flags) {
  OutputFile output("-", {flags.batch, flags.plan});
  const Batch batch = load_batch(flags.batch, flags.read);
  const auto [plan, faults] = resolve_and_check(batch, load_stored_plan(flags.plan, flags.read.limits));
  if (faults.empty()) write_verdict(output.stream(), batch, plan);
  for (const std::string& fault : faults) output.stream() << "fault: " << printable(fault) << '\n';
  output.commit();
  if (faults.empty()) return ExitCode::done;
  log_error("the plan is invalid: " + counted(size32(faults), "fault"));
  return ExitCode::rejected;
}

}  // namespace

Command check_command() {
  const auto flags = std::make_shared<CheckFlags>();
  Command command{
      .name = "check",
      .summary = "Recompute a plan from its batch, and list every fault",
      .description =
          "Exits 0 for a valid plan, 4 for an invalid one and 2 if a file cannot be read. If the plan was made with "
          "--prices, it also says what gap those prove.",
      .examples = {{"Before a plan is released", "domsolve check batch.json plan.json"},
                   {"Confirm the gap too", "domsolve solve batch.json --prices | domsolve check batch.json -"}},
      .run = [flags] { return run_check(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, or - for standard input");
  command.add_argument("PLAN", flags->plan, "The plan, or - for standard input");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
