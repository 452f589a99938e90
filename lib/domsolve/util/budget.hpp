// How long the solver may go on. Without a deadline it counts work, so that a run repeats exactly.
//
// Each part estimates its own work from what it touched. A unit takes about 2 ns of one core on a batch that fits in
// the cache, and up to twice that on one that does not.
#pragma once

#include <atomic>
#include <chrono>
#include <limits>
#include <memory>
#include <optional>

namespace domsolve {

class RunBudget {
 public:
  using Clock = std::chrono::steady_clock;

  // With a deadline, `work` does not count.
  RunBudget(double work, std::optional<Clock::time_point> deadline, const std::atomic<bool>* interrupted)
      : work_(work), deadline_(deadline), interrupted_(interrupted), timed_(deadline.has_value()) {}

  static RunBudget unlimited() { return {std::numeric_limits<double>::infinity(), std::nullopt, nullptr}; }

  // Safe on any thread. Once true, work in hand is dropped.
  [[nodiscard]] bool must_stop() const {
    return (interrupted() && signal_grace_is_over()) || (deadline_ && Clock::now() >= *deadline_);
  }
  [[nodiscard]] bool interrupted() const { return interrupted_ != nullptr && interrupted_->load(); }
  [[nodiscard]] bool timed() const { return timed_; }
  // The work that is left. With a deadline, an estimate of what that many threads can do by then.
  [[nodiscard]] double work_left(double threads) const;

  // Makes that estimate from how long this work has just taken on that many threads.
  void calibrate(double work, double threads, Clock::time_point since);
  // The same, but it stops a moment after the deadline or a signal: a first plan is worth more than that moment.
  [[nodiscard]] RunBudget with_grace() const;
  // A budget that counts this much work, and still stops at the deadline or on a signal.
  [[nodiscard]] RunBudget counting(double work) const;

 private:
  friend class Phase;

  [[nodiscard]] bool signal_grace_is_over() const;

  double work_;
  double spent_ = 0;
  double slowness_ = 1;  // of this machine on this batch
  std::optional<Clock::time_point> deadline_;
  const std::atomic<bool>* interrupted_;
  bool timed_;  // phases share the time, not the work
  // Only with grace: when a thread first saw the signal.
  std::shared_ptr<std::atomic<Clock::time_point>> signal_seen_;
};

// One stage's part of a budget: a share of what is left. What a phase inside it spends counts for it too.
class Phase {
 public:
  struct Limits {
    double least_work = 0;  // granted even if the budget's work is used up; a deadline still holds
    double most_work = std::numeric_limits<double>::infinity();
  };

  Phase(RunBudget& budget, double share) : Phase(budget, share, {}) {}
  Phase(RunBudget& budget, double share, const Limits& limits);

  void spend(double work) { budget_.spent_ += work; }
  [[nodiscard]] double spent() const { return budget_.spent_ - spent_before_; }
  // From 0 to 1, when the phase is over.
  [[nodiscard]] double progress() const;
  [[nodiscard]] bool over() const { return progress() >= 1; }
  // The whole phase's work on one core; an estimate if there is a deadline.
  [[nodiscard]] double allowance() const;
  [[nodiscard]] const RunBudget& budget() const { return budget_; }

 private:
  RunBudget& budget_;
  RunBudget::Clock::time_point start_ = RunBudget::Clock::now();
  double nanoseconds_ = 0;
  double work_;
  double spent_before_ = budget_.spent_;
};

}  // namespace domsolve
