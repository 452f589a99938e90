// Flags that more than one subcommand takes.
#pragma once

#include <string>

#include "command.hpp"
#include "domsolve/files/read_limits.hpp"
#include "domsolve/model/types.hpp"
#include "log.hpp"

namespace domsolve::cli {

// Those of every subcommand. The parser adds them.
struct CommonFlags {
  std::string config;
  int threads = 0;  // all usable cores
  LogSettings log;
};
void add_common_flags(Command& command, CommonFlags& flags);

struct ReadFlags {
  ReadLimits limits;
  bool strict = false;
};
// --max-input-mb
void add_limit_flag(Command& command, ReadLimits& limits);
// --max-input-mb and --strict
void add_read_flags(Command& command, ReadFlags& flags);

// --objective, --split and --whole-orders
void add_model_flags(Command& command, Model& model);

void add_seed_flag(Command& command, std::uint64_t& seed);
void add_lost_sale_flag(Command& command, std::optional<double>& penalty);

// -o, for an OutputFile. It sets `path` to "-", standard output, until the flag is given.
void add_output_flag(Command& command, std::string& path, const std::string& what);

}  // namespace domsolve::cli
