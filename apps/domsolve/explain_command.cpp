#include <limits>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/report/explain/explanation_json.hpp"
#include "inputs.hpp"

namespace domsolve::cli {
namespace {

constexpr std::size_t kStoresShown = 8;

struct ExplainFlags {
  std::string batch;
  std::string plan;
  std::string order;
  std::string output;
  bool json = false;
  bool all = false;
  ReadFlags read;
};

ExitCode run_explain(const ExplainFlags& flags) {
  OutputFile output(flags.output, {flags.batch, flags.plan});
  const Batch batch = load_batch(flags.batch, flags.read);
  const OrderIndex order = find_order(batch, flags.order);
  const Explanation explanation = explain_order(batch, load_plan(batch, flags.plan, flags.read.limits), order);
  if (flags.json) {
    write_explanation_json(output.stream(), batch, explanation);
  } else {
    write_explanation_text(output.stream(), batch, explanation,
                           flags.all ? std::numeric_limits<std::size_t>::max() : kStoresShown);
  }
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command explain_command() {
  const auto flags = std::make_shared<ExplainFlags>();
  Command command{.name = "explain",
                  .summary = "Say why one order ships as it does",
                  .description =
                      "What ships from where at what cost, why each nearer or cheaper store was not used, why "
                      "the order was split, and why a line is unfulfilled.",
                  .examples = {{"Why did it ship from there?", "domsolve explain batch.json plan.json --order 1001"}},
                  .run = [flags] { return run_explain(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, as JSON");
  command.add_argument("PLAN", flags->plan, "A plan of that batch");
  command.add_text("--order", "ID", flags->order, "The order to explain").required = true;
  add_output_flag(command, flags->output, "the explanation");
  command.add_switch("--json", flags->json, "Write JSON, with every store");
  command.add_switch("--all", flags->all, "List every store, not only the first 8 of each list");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
