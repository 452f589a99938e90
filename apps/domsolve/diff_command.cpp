#include <limits>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/report/diff/diff_json.hpp"
#include "inputs.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

constexpr std::size_t kOrdersShown = 20;

struct DiffFlags {
  std::string before;
  std::string after;
  std::string output;
  double tolerance = 0.001;
  bool proportional = false;
  bool json = false;
  bool all = false;
  ReadLimits limits;
};

ExitCode run_diff(const DiffFlags& flags) {
  OutputFile output(flags.output, {flags.before, flags.after});
  const StoredPlan before = load_stored_plan(flags.before, flags.limits);
  const PlanDiff diff =
      diff_plans(before, load_stored_plan(flags.after, flags.limits), flags.tolerance, flags.proportional);
  if (flags.json) {
    write_diff_json(output.stream(), diff);
  } else {
    write_diff_text(output.stream(), diff, flags.all ? std::numeric_limits<std::size_t>::max() : kOrdersShown);
  }
  output.commit();
  if (diff.disproportion && !flags.proportional) {
    log_warning((flags.after == "-" ? "standard input" : flags.after) + ": " + *diff.disproportion +
                " --proportional would fail it.");
  }
  return diff.regressed() ? ExitCode::rejected : ExitCode::done;
}

}  // namespace

Command diff_command() {
  const auto flags = std::make_shared<DiffFlags>();
  Command command{
      .name = "diff",
      .summary = "Compare two plans: units, cost, packages and the orders that moved",
      .description =
          "Exits 4 if the new plan ships less, counting priorities, or has a worse objective, by more than the "
          "tolerance. With --objective cost, shipping more excuses any cost unless --proportional is given.",
      .examples = {{"Fail a CI job on a loss of over 0.5%",
                    "domsolve diff old.json new.json --tolerance 0.005 --proportional"},
                   {"List the orders that changed",
                    "domsolve diff old.json new.json --json | jq -r '.orders[].order'"}},
      .run = [flags] { return run_diff(*flags); }};
  command.add_argument("OLD_PLAN", flags->before, "The plan to compare with");
  command.add_argument("NEW_PLAN", flags->after, "The plan to judge");
  add_output_flag(command, flags->output, "the comparison");
  command.add_number("--tolerance", flags->tolerance, {0, 1e6}, "As a share of the old value; 0.01 is 1%");
  command.add_switch("--proportional", flags->proportional, "Shipping 1% more excuses only 1% more cost");
  command.add_switch("--json", flags->json, "Write JSON, with every order that changed");
  command.add_switch("--all", flags->all, "List every order that changed, not only the first 20");
  add_limit_flag(command, flags->limits);
  return command;
}

}  // namespace domsolve::cli
