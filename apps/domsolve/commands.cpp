#include "commands.hpp"

namespace domsolve::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(solve_command());
  commands.push_back(check_command());
  commands.push_back(explain_command());
  commands.push_back(report_command());
  commands.push_back(diff_command());
  commands.push_back(quote_command());
  commands.push_back(import_command());
  commands.push_back(dispatch_command());
  commands.push_back(prepare_command());
  commands.push_back(replay_command());
  commands.push_back(export_command());
  commands.push_back(generate_command());
  commands.push_back(schema_command());
  return commands;
}

}  // namespace domsolve::cli
