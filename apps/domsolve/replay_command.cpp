#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/nights/replay/replay_output.hpp"
#include "domsolve/settings_limits.hpp"
#include "inputs.hpp"
#include "presentation_flags.hpp"

namespace domsolve::cli {
namespace {

struct ReplayFlags {
  std::string batch = "-";
  std::string output;
  std::string page;
  bool json = false;
  nights::ReplaySettings settings;
  Presentation presentation;
  ReadFlags read;
};

void show_night(std::string_view policy, std::uint32_t night, std::uint32_t nights) {
  std::string text(policy);
  if (nights > 1) text += ": night " + std::to_string(night + 1) + " of " + std::to_string(nights);
  log_verbose(text);
  show_progress(text);
}

ExitCode run_replay(const ReplayFlags& flags) {
  OutputFile output(flags.output, {flags.batch});
  std::optional<OutputFile> page;
  if (!flags.page.empty() &&
      (page.emplace(flags.page, std::vector{flags.batch}).collides_with(output) || flags.page == flags.output)) {
    throw InputError("--report: the summary is written there too; give -o another file");
  }
  nights::ReplaySettings settings = flags.settings;
  settings.forecast_effort = settings.hindsight_effort = std::max(settings.effort, 1.0);
  settings.on_progress = show_night;
  settings.on_warnings = [&](const std::vector<std::string>& warnings) {
    report_warnings(warnings, flags.read.strict);
  };
  const nights::Replay replay = nights::replay(load_batch(flags.batch, flags.read), settings);
  show_progress("");

  // Neither file is replaced until both are on the disk.
  if (page) {
    nights::write_replay_page(page->stream(), replay, flags.presentation);
    page->sync();
  }
  (flags.json ? nights::write_replay_json : nights::write_replay_text)(output.stream(), replay);
  output.sync();
  if (page) page->commit();
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command replay_command() {
  const auto flags = std::make_shared<ReplayFlags>();
  Command command{
      .name = "replay",
      .summary = "Play past nights again under each way of routing, and show the saving",
      .description =
          "Plays the orders placed from day 0 on, night by night, against the batch's stock and arrivals. Earlier "
          "orders are history. No night sees a later order, and what does not ship waits for the next.",
      .examples = {{"What last month would have cost", "domsolve replay season.json --report season.html"},
                   {"On a made-up season",
                    "domsolve generate --nights 10 --orders 500 | domsolve replay --effort 0.1"}},
      .run = [flags] { return run_replay(*flags); }};
  command.add_argument("BATCH", flags->batch, "A batch whose orders say when they were placed").default_text =
      "standard input";
  add_output_flag(command, flags->output, "the summary");
  command.add_switch("--json", flags->json, "Write the figures as JSON, with each night's");
  command.add_text("--report", "FILE", flags->page, "Also write an HTML page").names_output = true;
  add_model_flags(command, flags->settings.model);
  command.add_number("--effort", flags->settings.effort, {0, kMostEffort},
                     "Of each night's solve. The forecasts and hindsight take it too where it is above 1");
  add_lost_sale_flag(command, flags->settings.lost_sale);
  add_seed_flag(command, flags->settings.model.seed);
  add_presentation_flags(command, flags->presentation);
  add_read_flags(command, flags->read);
  return command;
}

}  // namespace domsolve::cli
