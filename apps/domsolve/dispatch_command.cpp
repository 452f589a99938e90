#include <algorithm>
#include <memory>

#include "commands.hpp"
#include "domsolve/dispatch/dispatch.hpp"
#include "domsolve/report/words.hpp"
#include "import_flags.hpp"
#include "inputs.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

constexpr std::string_view kRequired = " (required)";

struct DispatchFlags {
  std::string batch;
  std::string plan;
  std::string folder;
  DispatchOptions options;
  ImportFlags files;
};

Tables read_exports(const ImportFlags& flags) {
  OpenFiles files;
  try {
    ImportRequest request = open_request(flags, files);
    request.on_note = [](const std::string& note) { log_verbose(note); };
    return import_tables(request);
  } catch (const ImportError& error) {
    report_causes(error);
  }
}

ExitCode run_dispatch(DispatchFlags& flags) {
  const ReadFlags& read = flags.files.read;
  flags.options.limits = read.limits;
  if (const auto today = flags.files.request.today) flags.options.date = iso_date(*today + flags.options.day);
  std::vector<std::string> inputs = input_paths(flags.files);
  inputs.insert(inputs.end(), {flags.batch, flags.plan});
  if (std::ranges::count(inputs, "-") > 1) throw InputError("only one file can come from standard input");
  if (flags.files.request[TableKind::orders].files.empty()) throw InputError("--orders is required");
  if (!flags.files.request[TableKind::sales].files.empty()) {
    throw InputError("--sales: a till's sales are history, and have no papers; dispatch a batch of open orders");
  }
  OutputFolder folder(flags.folder, dispatch_shape(), inputs);
  const Batch batch = load_batch(flags.batch, read);
  check_dispatch(batch, flags.options);
  const Plan plan = load_plan(batch, flags.plan, read.limits);
  const DispatchSummary summary = dispatch(batch, plan, read_exports(flags.files), flags.options, folder);
  report_warnings(summary.warnings, read.strict);
  folder.commit();
  log_info(flags.folder + ": " + counted(static_cast<double>(summary.packages), "package") + " from " +
           counted(static_cast<double>(summary.stores), "store") + "; " +
           counted(static_cast<double>(summary.waiting_lines), "line") + " waiting");
  return ExitCode::done;
}

}  // namespace

Command dispatch_command() {
  const auto flags = std::make_shared<DispatchFlags>();
  Command command{
      .name = "dispatch",
      .summary = "Write each store's orders, parcels, pick list and packing slips",
      .description =
          "It takes the files and flags with which the batch was imported. Only --orders is required; --items and "
          "--inventory add titles and bins. The folder of an earlier run is replaced whole, and any other is left "
          "alone.",
      .examples = {{"This morning's papers",
                    "domsolve dispatch batch.json plan.json --orders orders.csv --inventory stock.csv --to today"}},
      .run = [flags] { return run_dispatch(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, as JSON");
  command.add_argument("PLAN", flags->plan, "A plan of that batch");
  command.add_text("--to", "FOLDER", flags->folder, "Where to write a folder for each store").required = true;
  command.add_integer("--day", flags->options.day, 0, kLongestHorizon, "The day of the plan whose packages to write");
  command.add({.names = "--recipient-column",
               .value_name = "HEADER",
               .help = "A column of the address; give each, in the order to print them. By default they are found",
               .set = [&options = flags->options](const std::string& header) { options.recipient.push_back(header); },
               .repeatable = true});
  command.add_text("--title-column", "HEADER", flags->options.title,
                   "The column of the items' titles, if it is not found");
  command.add_text("--bin-column", "HEADER", flags->options.bin, "The column of the items' bins, if it is not found");
  add_import_flags(command, flags->files);
  for (Flag& flag : command.flags) {
    if (flag.names == "--orders") flag.required = flag.takes_several = true;
    if (flag.names != "--orders" && flag.help.ends_with(kRequired))
      flag.help.resize(flag.help.size() - kRequired.size());
  }
  return command;
}

}  // namespace domsolve::cli
