#include "shared_flags.hpp"

#include <limits>

#include "domsolve/settings_limits.hpp"

namespace domsolve::cli {

void add_common_flags(Command& command, CommonFlags& flags) {
  command.add_integer("--threads", flags.threads, 1, kMostThreads, "Threads to use; the result does not depend on it")
      .default_text = "all usable cores";
  command.add_text("--config", "FILE", flags.config, "Read flags from a TOML or INI file; the command line wins");
  command.add_switch("-q,--quiet", flags.log.quiet, "Log errors only");
  command.add_switch("-v,--verbose", flags.log.verbose, "Log each stage and its time too");
  command.add_choice("--log-format", flags.log.format, kLogFormatNames, "With json, each log line is one JSON object");
}

void add_limit_flag(Command& command, ReadLimits& limits) {
  constexpr std::uint64_t kMostMegabytes = std::uint64_t{1} << 30;
  command.add_integer("--max-input-mb", limits.max_input_mb, 1, kMostMegabytes, "Refuse a larger input");
}

void add_read_flags(Command& command, ReadFlags& flags) {
  command.add_switch("--strict", flags.strict, "Treat warnings about the input as errors");
  add_limit_flag(command, flags.limits);
}

void add_model_flags(Command& command, Model& model) {
  command.add_choice("--objective", model.objective, kObjectiveNames,
                     "cost: ship everything at least cost. profit: ship what pays");
  command.add_choice("--split", model.split, kSplitNames,
                     "none: an order ships whole from one store. lines: a line ships whole from one store. "
                     "units: a line may come from several stores, or ship in part");
  command.add_switch("--whole-orders", model.whole_orders, "An order ships completely or not at all");
}

void add_seed_flag(Command& command, std::uint64_t& seed) {
  command.add_integer("--seed", seed, 0, std::numeric_limits<std::uint64_t>::max(), "Seed of every random choice");
}

void add_lost_sale_flag(Command& command, std::optional<double>& penalty) {
  command.add_number("--lost-sale", penalty, {0, kMaxMoney}, "The penalty for a unit that a later night cannot ship")
      .default_text = "the line's price, and at least a typical package";
}

void add_output_flag(Command& command, std::string& path, const std::string& what) {
  path = "-";
  Flag& flag = command.add_text("-o,--output", "FILE", path, "Where to write " + what);
  flag.default_text = "standard output";
  flag.names_output = true;
}

}  // namespace domsolve::cli
