#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace domsolve::cli {

inline constexpr std::string_view kProgramSummary = "decide which store ships each line of a batch of orders";

struct ExitCodeMeaning {
  ExitCode code;
  std::string_view meaning;
};
inline constexpr std::array<ExitCodeMeaning, 5> kExitCodeMeanings{{
    {ExitCode::done, "done, also at the time limit or on a first signal"},
    {ExitCode::failure, "internal or I/O failure; an existing output file is untouched"},
    {ExitCode::bad_input, "bad flags or input; an existing output file is untouched"},
    {ExitCode::shortage, "solve with --objective cost: the plan is written, but something is not shipped"},
    {ExitCode::rejected, "check: the plan is not valid. diff: the new plan is worse"},
}};

// "domsolve check BATCH PLAN [flags]"
std::string usage_line(const Command& command);
// A flag's help, with its default.
std::string describe(const Flag& flag);

std::string program_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);
std::string version_text();

}  // namespace domsolve::cli
