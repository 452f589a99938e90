#include <memory>

#include "abort_guard.hpp"
#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/formats/plan_csv.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/formats/write_time.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/settings_limits.hpp"
#include "domsolve/solver/solve.hpp"
#include "domsolve/util/parallel.hpp"
#include "inputs.hpp"
#include "progress.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace domsolve::cli {
namespace {

using Clock = std::chrono::steady_clock;

struct SolveFlags {
  Clock::time_point start = Clock::now();  // commands are made first thing in the process
  std::string batch = "-";
  std::string output;
  std::string csv;
  std::string start_plan;
  SolveSettings settings;
  std::optional<double> time_limit;
  bool allow_shortage = false;
  ReadFlags read;
};

// The plan, and its table where one is asked for.
class PlanOutputs {
 public:
  explicit PlanOutputs(const SolveFlags& flags) : json_(flags.output, {flags.batch}) {
    if (flags.csv.empty()) return;
    if (csv_.emplace(flags.csv, std::vector{flags.batch}).collides_with(json_) || flags.csv == flags.output) {
      throw InputError("--csv: the plan is written there too; give -o another file");
    }
  }

  [[nodiscard]] int count() const { return csv_ ? 2 : 1; }

  // Neither file is replaced until both are on the disk.
  void write(const Batch& batch, const Plan& plan) {
    if (csv_) {
      write_plan_csv(csv_->stream(), batch, plan);
      csv_->sync();
    }
    write_plan(json_.stream(), batch, plan);
    json_.sync();
    if (csv_) csv_->commit();
    json_.commit();
  }

 private:
  OutputFile json_;
  std::optional<OutputFile> csv_;
};

ExitCode run_solve(const SolveFlags& flags) {
  if (!flags.start_plan.empty() && flags.settings.model.algorithm != Algorithm::automatic) {
    throw InputError("--start: only for --algorithm auto");
  }
  if (flags.settings.repair && flags.settings.model.algorithm != Algorithm::paper) {
    throw InputError("--repair: only for --algorithm paper");
  }
  if (flags.start_plan == "-" && flags.batch == "-") throw InputError("--start: standard input is the batch");
  PlanOutputs outputs(flags);
  ProgressLog progress(flags.start);
  // Someone may be typing the batch, or a command before this one in a pipe may be logging.
  if (flags.batch != "-") progress.report({.stage = "read"});
  const Batch batch = load_batch(flags.batch, flags.read);

  SolveSettings settings = flags.settings;
  std::optional<Start> start;
  if (!flags.start_plan.empty())
    settings.start = &start.emplace(match_start(batch, load_stored_plan(flags.start_plan, flags.read.limits)));
  settings.interrupted = &defer_first_signal();
  progress.report({.stage = "read", .stage_done = true});
  settings.threads = static_cast<int>(thread_count());
  settings.on_progress = [&progress](const Progress& news) { progress.report(news); };
  settings.on_counts = log_method_counts;
  if (flags.time_limit)
    settings.deadline = deadline_for_solving(flags.start, *flags.time_limit, batch, outputs.count());
  return again_if_clp_aborts([&] {
    const Plan plan = solve(batch, settings);

    show_progress("");
    for (std::size_t index = batch.warnings.size(); index < plan.warnings.size(); ++index) {
      log_warning(plan.warnings[index]);
    }
    warn_of_methods_that_wait(batch, plan);
    outputs.write(batch, plan);
    progress.report({.stage = "write", .stage_done = true});
    log_summary(batch, plan, std::chrono::duration<double>(Clock::now() - flags.start).count());

    const bool shortage = plan.model.objective == Objective::cost && !plan.complete();
    return shortage && !flags.allow_shortage ? ExitCode::shortage : ExitCode::done;
  });
}

void add_search_flags(Command& command, SolveFlags& flags) {
  SolveSettings& settings = flags.settings;
  command.add_choice(
      "--algorithm", settings.model.algorithm, kAlgorithmNames,
      "auto: LP, rounding, repair and search. paper: the published rounding alone, which with cost may "
      "exceed stock. greedy: order by order, to compare with. assigned: each line from its "
      "assigned_store where that is valid, and the others order by order. nearest: order by order, in the "
      "fewest packages from the nearest stores, as shop platforms route");
  command.add_text("--start", "OLD_PLAN", flags.start_plan,
                   "Begin from this plan and its --prices; the batch may have changed");
  command.add_number("--epsilon", settings.epsilon, {0, 1, true}, "The epsilon of the published profit algorithms");
  command.add_switch("--repair", settings.repair,
                     "With --algorithm paper: drop what its plan oversells, and ship what it leaves out");
  add_seed_flag(command, settings.model.seed);
  command.add_number("--effort", settings.effort, {0, kMostEffort},
                     "Scales a fixed amount of search; 0 stops at the first repaired plan");
  command
      .add_number("--time-limit", flags.time_limit, {0, kMostSeconds},
                  "Search until then instead: wall time of the whole process, reading and writing included")
      .value_name = "SECONDS";
  command.add_number("--gap", settings.gap, {0, 1}, "Stop once the proven gap is this small; 0.01 is 1%");
}

}  // namespace

Command solve_command() {
  const auto flags = std::make_shared<SolveFlags>();
  Command command{
      .name = "solve",
      .summary = "Make a plan for a batch, with a proven gap",
      .description =
          "Without --time-limit, the same batch, flags and seed give the same bytes. Once the batch is read, SIGINT or "
          "SIGTERM stops the search and writes the best plan so far; a second one ends the process at once.",
      .examples = {{"Ship everything at least cost", "domsolve solve batch.json -o plan.json"},
                   {"Ten minutes at most, with a table for the warehouse",
                    "domsolve solve batch.json -o plan.json --time-limit 600 --csv plan.csv"},
                   {"Ship what pays, each order in one package",
                    "domsolve solve --objective profit --split none < batch.json | jq .metrics"}},
      .run = [flags] { return run_solve(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, as JSON").default_text = "standard input";
  add_output_flag(command, flags->output, "the plan");
  command.add_text("--csv", "FILE", flags->csv, "Also write a row for each shipped or unfulfilled line").names_output =
      true;
  add_model_flags(command, flags->settings.model);
  add_search_flags(command, *flags);
  command.add_switch("--prices", flags->settings.prices,
                     "Add the prices of scarce stock and capacity, from which check can confirm the gap");
  command.add_switch("--allow-shortage", flags->allow_shortage, "Exit 0, not 3, when something is not shipped");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
