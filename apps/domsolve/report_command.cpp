#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/report/page/page.hpp"
#include "inputs.hpp"
#include "presentation_flags.hpp"

namespace domsolve::cli {
namespace {

struct ReportFlags {
  std::string batch;
  std::string plan;
  std::string output;
  Presentation presentation;
  ReadFlags read;
};

ExitCode run_report(const ReportFlags& flags) {
  OutputFile output(flags.output, {flags.batch, flags.plan});
  const Batch batch = load_batch(flags.batch, flags.read);
  write_report(output.stream(), batch, load_plan(batch, flags.plan, flags.read.limits), flags.presentation);
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command report_command() {
  const auto flags = std::make_shared<ReportFlags>();
  Command command{
      .name = "report",
      .summary = "Show a plan as one HTML page that needs no network",
      .description = "For a plan made with --prices, the page ranks the stock to add by those prices.",
      .examples =
          {{"Look over a night before releasing it", "domsolve report batch.json plan.json -o night.html"},
           {"With a heading, dates, dollars and pounds",
            "domsolve report batch.json plan.json --title 'West coast' --date 2026-12-21 --currency USD --pounds"}},
      .run = [flags] { return run_report(*flags); }};
  command.add_argument("BATCH", flags->batch, "The batch, as JSON");
  command.add_argument("PLAN", flags->plan, "A plan of that batch");
  add_output_flag(command, flags->output, "the page");
  add_presentation_flags(command, flags->presentation);
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
