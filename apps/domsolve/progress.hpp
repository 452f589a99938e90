#pragma once

#include <chrono>

#include "domsolve/solver/solve.hpp"

namespace domsolve::cli {

// Follows a run: a live line on a terminal, and with --verbose the time of each stage.
class ProgressLog {
 public:
  using Clock = std::chrono::steady_clock;

  explicit ProgressLog(Clock::time_point start) : stage_start_(start) {}
  ~ProgressLog();
  ProgressLog(const ProgressLog&) = delete;
  ProgressLog& operator=(const ProgressLog&) = delete;

  void report(const Progress& progress);

 private:
  Clock::time_point stage_start_;
  Clock::time_point next_drawing_;
};

// At the verbose level: a line for each method that ran.
void log_method_counts(const MethodCounts& counts);

}  // namespace domsolve::cli
