#include <algorithm>
#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/import/prepare/prepare.hpp"
#include "inputs.hpp"
#include "log.hpp"
#include "table_files.hpp"

namespace domsolve::cli {
namespace {

struct PrepareFlags {
  std::string batch = "-";
  std::vector<SourceFile> postcodes;
  std::string plan;
  std::string output;
  ReadFlags read;
};

ExitCode run_prepare(const PrepareFlags& flags) {
  std::vector<std::string> paths{flags.batch};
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
  OpenFiles files;
  files.open(request.batch);
  for (SourceFile& file : request.postcodes) files.open(file);
  try {
    const Prepared prepared = prepare_batch(request);
    report_warnings(prepared.warnings, flags.read.strict);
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
      .summary = "Fill in a batch's coordinates and assigned stores",
      .description =
          "Gives each store and order that has a postcode and no place its coordinates. US ZIP codes need no table. "
          "Everything else in the batch is kept, and its version is raised only for assigned_store.",
      .examples = {{"Find places from postcodes", "domsolve prepare batch.json -o placed.json"},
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
  add_output_flag(command, flags->output, "the batch");
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
