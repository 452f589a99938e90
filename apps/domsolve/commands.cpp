#include "commands.hpp"

namespace domsolve::cli {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(solve_command());
  commands.push_back(schema_command());
  return commands;
}

}  // namespace domsolve::cli
