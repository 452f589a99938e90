// From the words of a command line, and of a --config file, to a subcommand's flags. The only part that uses CLI11.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"
#include "shared_flags.hpp"

namespace domsolve::cli {

struct Request {
  const Command* command = nullptr;  // none for --help and --version
  std::string text;                  // what they print
};

// Sets the flags of the subcommand that the words name, and configures the log. Throws InputError.
Request parse_command_line(std::vector<std::string> words, std::vector<Command>& commands, CommonFlags& common);

}  // namespace domsolve::cli
