// To add a subcommand: write NAME_command.cpp, declare it here and list it in all_commands().
#pragma once

#include <vector>

#include "command.hpp"

namespace domsolve::cli {

Command solve_command();
Command schema_command();

// In the order of --help.
std::vector<Command> all_commands();

}  // namespace domsolve::cli
