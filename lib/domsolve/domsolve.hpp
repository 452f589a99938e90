// The public API of domsolve: JSON in, JSON out. docs/library.md describes it.
// Only this header and the two that it includes are installed, and only they keep working from release to release.
#pragma once

#include <atomic>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/choices.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve {

// The flags of `domsolve solve`, with the same defaults.
struct SolveOptions {
  Objective objective = Objective::cost;
  Split split = Split::lines;
  bool whole_orders = false;
  Algorithm algorithm = Algorithm::automatic;
  double epsilon = 0.1;
  std::uint64_t seed = 1;
  int threads = 0;  // 0: all usable cores
  double effort = 1;
  std::optional<double> time_limit = std::nullopt;  // seconds for the whole call
  double gap = 1e-4;
  bool prices = false;
  bool strict = false;
  std::uint64_t max_input_mb = 4096;
  // Set it from any thread, and the call writes the best valid plan so far.
  const std::atomic<bool>* stop = nullptr;
  // An earlier plan to begin from, as with --start.
  std::istream* start = nullptr;
};

// The headline figures of the plan that was written.
struct SolveSummary {
  bool complete = false;  // every unit ships
  double cost = 0;
  double profit = 0;
  double units_ordered = 0;
  double units_shipped = 0;
  std::int64_t packages = 0;
  std::optional<double> bound;
  std::optional<double> gap;
  std::vector<std::string> warnings;
  std::int64_t parcels = 0;
  double penalty = 0;
  double objective = 0;  // what `bound` and `gap` are about: cost plus penalty, or profit less penalty
};

// Reads a batch and writes its plan. Throws InputError for a bad batch or option, before anything is written, and
// IoError if a stream fails. It logs nothing and installs no signal handler.
[[gnu::visibility("default")]] SolveSummary solve_json(std::istream& batch, std::ostream& plan,
                                                       const SolveOptions& options = {});

// Every fault of the plan, in words; none if it is valid. Throws InputError or IoError if either cannot be read.
[[gnu::visibility("default")]] std::vector<std::string> check_json(std::istream& batch, std::istream& plan,
                                                                   std::uint64_t max_input_mb = 4096);

}  // namespace domsolve
