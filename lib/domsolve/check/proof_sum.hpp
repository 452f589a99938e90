// Arithmetic whose rounding errors are accounted for (Higham, Accuracy and Stability of Numerical Algorithms, 3.3).
#pragma once

#include <cmath>
#include <limits>

#include "domsolve/util/quantity.hpp"

namespace domsolve::proof {

using Real = long double;
inline constexpr Real kNever = std::numeric_limits<Real>::infinity();
// Twice the greatest relative error of one operation.
inline constexpr Real kEpsilon = std::numeric_limits<Real>::epsilon();

inline Real units(QuantitySum quantity) { return static_cast<Real>(quantity) / kUnit; }
inline Real units(Quantity quantity) { return static_cast<Real>(quantity) / kUnit; }

// No more than the true value of a result that took so many roundings, none of which cancellation has magnified.
inline Real below(Real value, std::size_t roundings = 4) {
  const Real error = static_cast<Real>(roundings + 2) * kEpsilon;
  return value * (value > 0 ? 1 - error : 1 + error);
}
inline Real above(Real value, std::size_t roundings = 4) { return -below(-value, roundings); }

// A sum of finite terms of either sign, each of which may have been rounded four times.
class LowerSum {
 public:
  LowerSum& operator+=(Real term) {
    sum_ += term;
    size_ += std::abs(sum_) + 4 * std::abs(term);
    return *this;
  }
  LowerSum& operator+=(const LowerSum& other) {
    sum_ += other.sum_;
    size_ += std::abs(sum_) + other.size_;
    return *this;
  }

  // No more than the true sum.
  [[nodiscard]] Real value() const { return sum_ - kEpsilon * size_; }

 private:
  Real sum_ = 0;
  Real size_ = 0;  // the error is less than half of kEpsilon times this
};

}  // namespace domsolve::proof
