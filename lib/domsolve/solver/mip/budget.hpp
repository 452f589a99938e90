#pragma once

#include <functional>

namespace domsolve {

// Work is counted, never timed, so that a run repeats. One unit is about a nanosecond.
struct Budget {
  double limit = 0;
  std::function<bool()> should_stop;
  double spent = 0;
  bool stopped = false;

  void spend(double work) { spent += work; }
  [[nodiscard]] double left() const { return limit - spent; }
  bool exhausted() {
    stopped = stopped || (should_stop && should_stop());
    return stopped || spent >= limit;
  }
};

}  // namespace domsolve
