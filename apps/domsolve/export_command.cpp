#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/formats/mps_writer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/mip/program_builder.hpp"
#include "domsolve/solver/solve.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/text.hpp"
#include "inputs.hpp"

namespace domsolve::cli {
namespace {

struct ExportFlags {
  std::string batch = "-";
  std::string output;
  Model model;
  bool maximize_fill = false;
  std::optional<double> min_fill;
  ReadFlags read;
};

// Fill comes before cost, and one program has one objective. So the first stage is solved here.
double greatest_fill_found(const Batch& batch, const Model& model) {
  constexpr double kAnyGap = 1;  // stops the search as soon as fill is proven greatest
  const Plan plan = solve(batch, {.model = model, .threads = static_cast<int>(thread_count()), .gap = kAnyGap});
  const std::string fill = format_decimal(plan.metrics.fill);
  const std::string bound = format_decimal(plan.metrics.fill_bound.value_or(plan.metrics.fill));
  if (fill != bound) {
    log_warning("the program asks for a fill of " + fill + ", the greatest found, but up to " + bound +
                " may be possible: settle it with --maximize-fill, then export with --min-fill");
  } else if (!plan.complete()) {
    log_info("not everything can ship; the program asks for the greatest fill, " + fill);
  }
  return plan.metrics.fill;
}

MpsGoal goal_of(const ExportFlags& flags, const Batch& batch) {
  if (flags.model.objective == Objective::profit || flags.maximize_fill) return {flags.maximize_fill};
  return {.min_fill = flags.min_fill ? *flags.min_fill : greatest_fill_found(batch, flags.model)};
}

ExitCode run_export(const ExportFlags& flags) {
  if (flags.maximize_fill && flags.min_fill) throw InputError("--maximize-fill and --min-fill: give only one of them");
  if (flags.model.objective == Objective::profit && (flags.maximize_fill || flags.min_fill)) {
    throw InputError(std::string(flags.min_fill ? "--min-fill" : "--maximize-fill") + ": only for --objective cost");
  }
  OutputFile output(flags.output, {flags.batch});
  const Batch batch = load_batch(flags.batch, flags.read);
  const Problem problem(batch, flags.model);
  const Program program = build_program_for_export(problem);
  write_mps(output.stream(), batch, program, goal_of(flags, batch));
  output.commit();
  log_info("wrote " + std::to_string(program.variable_labels.size()) + " integer variables");
  return ExitCode::done;
}

}  // namespace

Command export_command() {
  const auto flags = std::make_shared<ExportFlags>();
  Command command{.name = "export",
                  .summary = "Write the whole integer program as MPS, for any other solver",
                  .description =
                      "The program holds every business rule and is always minimised: its objective is cost, or minus "
                      "profit, plus penalties. With "
                      "cost it asks for the greatest fill, which export finds first unless --min-fill gives it.",
                  .examples = {{"Solve it with CBC", "domsolve export batch.json -o model.mps && cbc model.mps solve"},
                               {"Let the other solver find the greatest fill",
                                "domsolve export batch.json --maximize-fill -o fill.mps"}},
                  .run = [flags] { return run_export(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, as JSON").default_text = "standard input";
  add_output_flag(command, flags->output, "the program");
  add_model_flags(command, flags->model);
  command.add_switch("--maximize-fill", flags->maximize_fill, "Write the first stage of cost: minimise minus the fill");
  constexpr double kMostFill = 1e30;
  command.add_number("--min-fill", flags->min_fill, {0, kMostFill},
                     "Write the second stage: least cost with at least this fill");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
