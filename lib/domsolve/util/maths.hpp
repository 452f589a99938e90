// Elementary functions that give the same bits on every processor. The C library picks its own at run time, by the
// processor's features, and a plan must not depend on that. These use only +, -, *, / and the square root, which
// IEEE 754 fixes. Each is within a few units of the last place.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace domsolve::maths {

double exp(double x);
// For x above 0.
double log(double x);
inline double pow(double base, double exponent) { return exp(exponent * log(base)); }
// Within a full turn either way.
double sin_degrees(double degrees);
double cos_degrees(double degrees);

// From 0 to 1/2. It has no branch, so a loop over it vectorises.
inline double small_asin(double x) {
  // (asin(x) / x - 1) / x^2, interpolated at the Chebyshev points of x^2.
  constexpr std::array kTerms{0.1666666666666665,   0.07500000000020764,  0.044642857103423646,  0.03038194736709848,
                              0.02237204763174451,  0.017355259955786323, 0.013929652902326633,  0.011875494382636924,
                              0.007802949477353317, 0.016035514349148825, -0.010749050339697811, 0.028169218060881417};
  const double z = x * x;
  const double zz = z * z;
  double even = kTerms[10];
  double odd = kTerms[11];
  for (int term = 8; term >= 0; term -= 2) {
    even = even * zz + kTerms[term];
    odd = odd * zz + kTerms[term + 1];
  }
  return x + x * z * (even + z * odd);
}

// From 0 to 1.
inline double asin(double x) {
  return x <= 0.5 ? small_asin(x) : std::numbers::pi / 2 - 2 * small_asin(std::sqrt((1 - x) / 2));
}

}  // namespace domsolve::maths
