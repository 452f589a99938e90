// How long the solver may go on. Without a deadline it counts work, so that a run repeats exactly.
#pragma once

#include <atomic>
#include <chrono>
#include <optional>

namespace domsolve {

class RunBudget {
 public:
  using Clock = std::chrono::steady_clock;

  // A unit of work is about a nanosecond on one core. With a deadline, `work` does not count.
  RunBudget(double work, std::optional<Clock::time_point> deadline, const std::atomic<bool>* interrupted)
      : work_(work), deadline_(deadline), interrupted_(interrupted) {}

  // Safe on any thread. Once true, work in hand is dropped.
  [[nodiscard]] bool must_stop() const { return interrupted() || (deadline_ && Clock::now() >= *deadline_); }
  [[nodiscard]] bool interrupted() const { return interrupted_ != nullptr && interrupted_->load(); }
  [[nodiscard]] bool timed() const { return deadline_.has_value(); }
  // The same, with the deadline a moment later: a plan that is nearly made is worth more than that moment.
  [[nodiscard]] RunBudget with_grace() const {
    return {work_, deadline_ ? std::optional(*deadline_ + std::chrono::milliseconds(120)) : std::nullopt, interrupted_};
  }

 public:  // TUNE
  friend class Phase;

  double work_;
  std::optional<Clock::time_point> deadline_;
  const std::atomic<bool>* interrupted_;
};

// One stage's part of a budget: a share of what is left, and no more than a given amount of work.
class Phase {
 public:
  Phase(RunBudget& budget, double share, double most_work = 1e300);

  void spend(double work);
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
  double spent_ = 0;
};

}  // namespace domsolve
