#include "domsolve/util/budget.hpp"

#include <algorithm>

namespace domsolve {
namespace {

using Nanoseconds = std::chrono::duration<double, std::nano>;

constexpr double kNanosecondsAUnit = 2;
constexpr std::chrono::milliseconds kDeadlineGrace{120};
constexpr std::chrono::milliseconds kSignalGrace{600};

}  // namespace

double RunBudget::work_left(double threads) const {
  return timed_ && deadline_
             ? threads * Nanoseconds(*deadline_ - Clock::now()).count() / (slowness_ * kNanosecondsAUnit)
             : work_ - spent_;
}

void RunBudget::calibrate(double work, double threads, Clock::time_point since) {
  constexpr double kLeastWork = 1e7;  // less is mostly noise
  if (work >= kLeastWork) slowness_ = threads * Nanoseconds(Clock::now() - since).count() / (work * kNanosecondsAUnit);
}

RunBudget RunBudget::with_grace() const {
  RunBudget budget(work_, deadline_ ? std::optional(*deadline_ + kDeadlineGrace) : std::nullopt, interrupted_);
  budget.signal_seen_ = std::make_shared<std::atomic<Clock::time_point>>(Clock::time_point::max());
  return budget;
}

bool RunBudget::signal_grace_is_over() const {
  if (!signal_seen_) return true;
  const Clock::time_point now = Clock::now();
  Clock::time_point seen = signal_seen_->load();
  if (seen == Clock::time_point::max() && signal_seen_->compare_exchange_strong(seen, now)) return false;
  return now - seen >= kSignalGrace;
}

RunBudget RunBudget::counting(double work) const {
  RunBudget budget(work, deadline_, interrupted_);
  budget.timed_ = false;
  return budget;
}

Phase::Phase(RunBudget& budget, double share, const Limits& limits) : budget_(budget), work_(limits.most_work) {
  if (budget.timed_ && budget.deadline_) {
    nanoseconds_ = share * Nanoseconds(*budget.deadline_ - start_).count();
  } else {
    work_ = std::min(work_, std::max(limits.least_work, share * budget.work_left(1)));
  }
}

double Phase::progress() const {
  if (allowance() <= 0 || budget_.must_stop()) return 1;
  const double by_clock = budget_.timed() ? Nanoseconds(RunBudget::Clock::now() - start_).count() / nanoseconds_ : 0;
  return std::min(1.0, std::max(by_clock, spent() / work_));
}

double Phase::allowance() const { return budget_.timed() ? std::min(work_, nanoseconds_ / kNanosecondsAUnit) : work_; }

}  // namespace domsolve
