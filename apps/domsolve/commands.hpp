// To add a subcommand: write NAME_command.cpp, declare it here and list it in all_commands().
#pragma once

#include <vector>

#include "command.hpp"

namespace domsolve::cli {

Command solve_command();
Command check_command();
Command explain_command();
Command report_command();
Command diff_command();
Command quote_command();
Command import_command();
Command dispatch_command();
Command prepare_command();
Command replay_command();
Command export_command();
Command generate_command();
Command schema_command();

// In the order of --help.
std::vector<Command> all_commands();

}  // namespace domsolve::cli
