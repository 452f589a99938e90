#include "domsolve/util/maths.hpp"

#include <algorithm>

namespace domsolve::maths {
namespace {

// ln 2, in a part that multiplies by any exponent exactly and the rest.
constexpr double kLn2High = 0x1.62e42feep-1;
constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

// Taylor's series of sin(x) / x if `first` is 2, or of cos(x) if it is 1, within an eighth of a turn.
double trigonometric_series(double x, int first) {
  double sum = 1;
  for (int term = first + 16; term > 0; term -= 2) sum = 1 - sum * (x * x) * (1.0 / (term * (term + 1)));
  return sum;
}

// Whole quarter turns come off exactly in degrees, as they would not in radians.
double turned_sine(double degrees, int quarter_turns) {
  const double turns = std::floor(degrees / 90 + 0.5);
  const double x = (degrees - 90 * turns) * (std::numbers::pi / 180);
  const int quadrant = (static_cast<int>(turns) + quarter_turns) & 3;
  const double value = quadrant % 2 == 0 ? x * trigonometric_series(x, 2) : trigonometric_series(x, 1);
  return quadrant < 2 ? value : -value;
}

}  // namespace

double exp(double x) {
  x = std::clamp(x, -800.0, 800.0);
  const double twos = std::floor(x * std::numbers::log2e + 0.5);
  const double rest = x - twos * kLn2High - twos * kLn2Low;
  double sum = 1;
  for (int term = 13; term > 0; --term) sum = 1 + sum * rest * (1.0 / term);
  return std::ldexp(sum, static_cast<int>(twos));
}

double log(double x) {
  int twos = 0;
  double mantissa = std::frexp(x, &twos);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --twos;
  }
  const double s = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int term = 23; term > 0; term -= 2) sum = sum * (s * s) + 1.0 / term;
  return twos * kLn2High + (2 * s * sum + twos * kLn2Low);
}

double sin_degrees(double degrees) { return turned_sine(degrees, 0); }
double cos_degrees(double degrees) { return turned_sine(degrees, 1); }

}  // namespace domsolve::maths
