// How often each pricer and each search runs, what it costs and what it gains, for the verbose log.
#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <string_view>

namespace domsolve {

enum class Method : std::uint8_t {
  one_line,
  one_package,
  subsets,
  packages,
  multi_start,
  swaps,
  branching,
  screen,
  fill_chains,
  annealing,
  exact,
  resettling,
  reheating,
  merging,
};
inline constexpr std::array<std::string_view, 14> kMethodNames{
    "one line", "one package", "subset DP", "package DP",   "multi-start",    "source swaps", "source branching",
    "screen",   "fill chains", "annealing", "exact search", "settling again", "reheating",    "merging"};

struct MethodCount {
  std::int64_t runs = 0;
  double work = 0;  // see RunBudget
  // A search: what it took off the best plan's objective. A pricer: what it took off the plans that it was given, at
  // the prices of the time, or 0 if it starts from none.
  double gain = 0;
  double fill_gain = 0;  // in units
};
using MethodCounts = std::array<MethodCount, kMethodNames.size()>;

// A solve's counts. Threads may add to it.
class MethodLog {
 public:
  void add(Method method, const MethodCount& count) {
    const std::lock_guard lock(mutex_);
    MethodCount& sum = counts_[static_cast<std::size_t>(method)];
    sum = {sum.runs + count.runs, sum.work + count.work, sum.gain + count.gain, sum.fill_gain + count.fill_gain};
  }
  [[nodiscard]] const MethodCounts& counts() const { return counts_; }

 private:
  std::mutex mutex_;
  MethodCounts counts_{};
};

// One thread's counts, which join the log when it is destroyed.
class MethodTally {
 public:
  explicit MethodTally(MethodLog* log) : log_(log) {}
  MethodTally(const MethodTally&) = delete;
  MethodTally& operator=(const MethodTally&) = delete;
  ~MethodTally() {
    for (std::size_t method = 0; method < counts_.size() && log_ != nullptr; ++method) {
      if (counts_[method].runs > 0) log_->add(static_cast<Method>(method), counts_[method]);
    }
  }

  // Returns the work.
  std::int64_t add(Method method, std::int64_t work, double gain = 0) {
    MethodCount& count = counts_[static_cast<std::size_t>(method)];
    count = {count.runs + 1, count.work + static_cast<double>(work), count.gain + gain};
    return work;
  }

 private:
  MethodLog* log_;
  MethodCounts counts_{};
};

}  // namespace domsolve
