#include "domsolve/util/budget.hpp"

#include <algorithm>

namespace domsolve {
namespace {

using Nanoseconds = std::chrono::duration<double, std::nano>;

}  // namespace

Phase::Phase(RunBudget& budget, double share, double most_work) : budget_(budget), work_(most_work) {
  if (budget.deadline_) {
    nanoseconds_ = share * Nanoseconds(*budget.deadline_ - start_).count();
  } else {
    work_ = std::min(work_, share * budget.work_);
  }
}

void Phase::spend(double work) {
  spent_ += work;
  budget_.work_ -= work;
}

double Phase::progress() const {
  if (allowance() <= 0 || budget_.interrupted()) return 1;
  const double by_clock = budget_.timed() ? Nanoseconds(RunBudget::Clock::now() - start_).count() / nanoseconds_ : 0;
  return std::min(1.0, std::max(by_clock, spent_ / work_));
}

double Phase::allowance() const { return budget_.timed() ? std::min(work_, nanoseconds_) : work_; }

}  // namespace domsolve
