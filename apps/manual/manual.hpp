#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace domsolve::cli {

// `common` holds the flags that every subcommand takes, which `commands` do not repeat.
std::string man_page(const std::vector<Command>& commands, const Command& common);
std::string bash_completion(const std::vector<Command>& commands, const Command& common);

}  // namespace domsolve::cli
