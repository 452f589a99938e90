#include <algorithm>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/import/prepare/prepare.hpp"
#include "domsolve/nights/ahead/look_ahead.hpp"
#include "domsolve/settings_limits.hpp"
#include "domsolve/util/text.hpp"
#include "inputs.hpp"
#include "log.hpp"
#include "progress.hpp"
#include "table_files.hpp"

namespace domsolve::cli {
namespace {

struct PrepareFlags {
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  std::string batch = "-";
  std::vector<SourceFile> postcodes;
  std::string plan;
  std::string output;
  ReadFlags read;
  std::string history;
  std::optional<std::uint32_t> restock_in;
  nights::AheadSettings ahead;
  std::optional<double> time_limit;
};

// What the reader tidied up in the history's orders or items. Its stock, tariffs and the like do not count.
void warn_of_history(const Batch& past, const std::string& name, std::vector<std::string>& warnings) {
  for (const std::string& warning : past.warnings) {
    if (warning.find("orders[") != std::string::npos || warning.find("items[") != std::string::npos) {
      warnings.push_back(printable(name) + ": " + warning);
    }
  }
}

ForecastSteps forecast_steps(const PrepareFlags& flags, const Batch& batch, ProgressLog& progress,
                             std::vector<std::string>& warnings) {
  using Seconds = std::chrono::duration<double>;
  const Seconds first_read = std::chrono::steady_clock::now() - flags.start;
  progress.report({.stage = "read", .stage_done = true});
  nights::require_room_ahead(batch);
  if (flags.history != "-") progress.report({.stage = "read history"});
  const Batch past = load_batch_silently(flags.history, flags.read.limits);
  warn_of_history(past, flags.history, warnings);
  progress.report({.stage = "read history", .stage_done = true});

  nights::AheadSettings settings = flags.ahead;
  settings.nights = flags.restock_in.value_or(0);
  settings.on_progress = [&progress](double share) {
    progress.report({.stage = "forecast " + std::to_string(static_cast<int>(100 * share)) + '%'});
  };
  if (flags.time_limit) {
    // The batch is still to be edited and written, which takes no longer than twice its reading.
    const Seconds left = Seconds(*flags.time_limit - 0.05) - 2 * first_read;
    settings.deadline = flags.start + std::chrono::duration_cast<std::chrono::steady_clock::duration>(left);
  }
  nights::KeptStock kept = nights::look_ahead(batch, {past}, settings);
  progress.report({.stage = "forecast", .stage_done = true});
  warnings.insert(warnings.end(), kept.warnings.begin(), kept.warnings.end());
  if (settings.nights == 0) {
    log_info("the restock comes before the next night, so nothing is kept");
  } else {
    log_info("from " + count_of(kept.past_orders, "order") + " of " + count_of(kept.past_nights, "night") +
             ", stock is worth keeping in " + count_of(kept.rows.size(), "row") + " for the next " +
             count_of(settings.nights, "night"));
  }
  return std::move(kept.rows);
}

void require_whole_forecast(const PrepareFlags& flags) {
  if (!flags.history.empty() && !flags.restock_in) {
    throw InputError("--history needs --restock-in N: the nights after tonight that this stock must serve");
  }
  if (flags.history.empty() && (flags.restock_in || flags.ahead.lost_sale)) {
    throw InputError(std::string(flags.restock_in ? "--restock-in" : "--lost-sale") + " needs --history");
  }
}

void add_forecast_flags(Command& command, PrepareFlags& flags) {
  command.add_text("--history", "FILE", flags.history,
                   "A batch of past orders, from which to work out what each unit is worth to later nights");
  command.add({.names = "--restock-in",
               .value_name = "N",
               .help = "With --history: the nights after tonight that this stock and its arrivals must serve",
               .set = [&flags](const std::string& text) {
                 flags.restock_in = static_cast<std::uint32_t>(parse_integer(text, 0, nights::kMostNightsAhead));
               }});
  add_lost_sale_flag(command, flags.ahead.lost_sale);
  add_model_flags(command, flags.ahead.model);
  command.add_number("--effort", flags.ahead.effort, {0, kMostEffort}, "Scales how many futures are played");
  command
      .add_number("--time-limit", flags.time_limit, {0, kMostSeconds},
                  "Play futures until then instead: wall time of the whole process, reading and writing included")
      .value_name = "SECONDS";
  add_seed_flag(command, flags.ahead.model.seed);
}

ExitCode run_prepare(const PrepareFlags& flags) {
  require_whole_forecast(flags);
  std::vector<std::string> paths{flags.batch};
  if (!flags.history.empty()) paths.push_back(flags.history);
  if (!flags.plan.empty()) paths.push_back(flags.plan);
  for (const SourceFile& file : flags.postcodes) paths.push_back(file.name);
  if (std::ranges::count(paths, "-") > 1) throw InputError("only one file can come from standard input");
  OutputFile output(flags.output, paths);

  const StoredPlan plan = flags.plan.empty() ? StoredPlan() : load_stored_plan(flags.plan, flags.read.limits);
  PrepareRequest request{.batch = {.name = flags.batch},
                         .postcodes = flags.postcodes,
                         .plan = flags.plan.empty() ? nullptr : &plan,
                         .limits = flags.read.limits,
                         .on_note = [](const std::string& note) { log_info(note); }};
  ProgressLog progress(flags.start);
  std::vector<std::string> warnings;
  if (!flags.history.empty()) {
    request.forecast = [&](const Batch& batch) { return forecast_steps(flags, batch, progress, warnings); };
  }
  OpenFiles files;
  files.open(request.batch);
  for (SourceFile& file : request.postcodes) files.open(file);
  try {
    const Prepared prepared = prepare_batch(request);
    warnings.insert(warnings.begin(), prepared.warnings.begin(), prepared.warnings.end());
    report_warnings(warnings, flags.read.strict);
    output.stream() << prepared.json;
  } catch (const ImportError& error) {
    report_causes(error);
  }
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command prepare_command() {
  const auto flags = std::make_shared<PrepareFlags>();
  Command command{
      .name = "prepare",
      .summary = "Fill in a batch's coordinates, assigned stores, and stock to keep for later nights",
      .description =
          "Gives each store and order that has a postcode and no place its coordinates. US ZIP codes need no table. "
          "With --history it writes steps of keep instead, so that solve weighs tonight's cost against that of the "
          "nights until the next restock. Everything else in the batch is kept, and its version is raised only for "
          "assigned_store or keep.",
      .examples = {{"Find places from postcodes", "domsolve prepare batch.json -o placed.json"},
                   {"Plan tonight with the next six nights in mind",
                    "domsolve prepare batch.json --history past.json --restock-in 6 | domsolve solve -o plan.json"},
                   {"Plan again, knowing where each line was to ship from",
                    "domsolve prepare batch.json --assign-from last.json | domsolve solve -o plan.json"}},
      .run = [flags] { return run_prepare(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, or - for standard input");
  command.add(
      {.names = "--postcodes",
       .value_name = "FILE",
       .help = "Postcodes with their coordinates, for countries other than the US",
       .set = [raw = flags.get()](
                  const std::string& text) { raw->postcodes.push_back(parse_table_file(text, TableKind::postcodes)); },
       .repeatable = true});
  command.add_text("--assign-from", "FILE", flags->plan,
                   "A plan, whose store for each line becomes its assigned_store");
  add_forecast_flags(command, *flags);
  add_output_flag(command, flags->output, "the batch");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
