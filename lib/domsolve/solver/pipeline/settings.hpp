// What a caller may ask of a solve, and what it hears back meanwhile.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <string_view>

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/pipeline/start.hpp"
#include "domsolve/solver/pricing/method_counts.hpp"

namespace domsolve {

struct Progress {
  std::string_view stage;
  bool stage_done = false;     // the last report of its stage
  std::optional<double> best;  // cost or profit of the best valid plan so far
  std::optional<double> bound;
};

struct SolveSettings {
  Model model;
  double epsilon = 0.1;
  int threads = 0;  // 0: all usable cores
  double effort = 1;
  double gap = 1e-4;
  bool prices = false;
  bool repair = false;  // only for Algorithm::paper: makes its plan valid, and fills it up
  // When solve() should have returned, its own check done. The caller keeps back the time to write the plan.
  std::optional<std::chrono::steady_clock::time_point> deadline;
  // Once true, solve() returns the best valid plan so far.
  const std::atomic<bool>* interrupted = nullptr;
  // Called often, and only from the thread that called solve().
  std::function<void(const Progress&)> on_progress;
  // Called once, at the end.
  std::function<void(const MethodCounts&)> on_counts;
  const Start* start = nullptr;  // only for Algorithm::automatic
};

}  // namespace domsolve
