// Each function against the C library's, in long double.
#include "domsolve/util/maths.hpp"

#include <gtest/gtest.h>

#include <limits>

namespace domsolve {
namespace {

constexpr long double kRadiansADegree = std::numbers::pi_v<long double> / 180;

// The greatest error from `low` to `high`, in units of the last place of the true value or of `least`.
template <class Ours, class Theirs>
double worst_error(Ours ours, Theirs theirs, double low, double high, long double least = 0) {
  constexpr int kSteps = 20'011;
  long double worst = 0;
  for (int step = 0; step <= kSteps; ++step) {
    const double x = low + (high - low) * step / kSteps;
    const long double truth = theirs(x);
    const long double error = std::abs(ours(x) - truth);
    if (std::isnan(error)) return std::numeric_limits<double>::infinity();
    if (error > 0) worst = std::max(worst, error / std::max(std::abs(truth), least));
  }
  return static_cast<double>(worst) / std::numeric_limits<double>::epsilon();
}

TEST(Maths, Exp) {
  EXPECT_LT(worst_error(maths::exp, expl, -700, 700), 2);
  EXPECT_LT(worst_error(maths::exp, expl, -1, 1), 2);
  EXPECT_EQ(maths::exp(0), 1);
  EXPECT_EQ(maths::exp(-1e300), 0);
  EXPECT_EQ(maths::exp(1e300), std::numeric_limits<double>::infinity());
}

TEST(Maths, Log) {
  for (const double scale : {1e-310, 1e-100, 1e-3, 1.0, 1e9, 1e300}) {
    EXPECT_LT(worst_error(maths::log, logl, 0.25 * scale, 4 * scale), 3) << scale;
  }
  EXPECT_LT(worst_error(maths::log, logl, 1 - 1e-9, 1 + 1e-9), 3);
  EXPECT_EQ(maths::log(1), 0);
}

// Its error grows with the logarithm of the result.
TEST(Maths, Pow) {
  for (const double exponent : {-2.0, -0.5, 0.3, 1.0, 2.5}) {
    EXPECT_LT(worst_error([=](double x) { return maths::pow(x, exponent); },
                          [=](double x) { return powl(x, exponent); }, 0.01, 100),
              16)
        << exponent;
  }
}

TEST(Maths, SineAndCosine) {
  EXPECT_LT(worst_error(
                maths::sin_degrees, [](double x) { return sinl(x * kRadiansADegree); }, -360, 360, 0.01),
            3);
  EXPECT_LT(worst_error(
                maths::cos_degrees, [](double x) { return cosl(x * kRadiansADegree); }, -360, 360, 0.01),
            3);
  EXPECT_LT(worst_error(
                maths::sin_degrees, [](double x) { return sinl(x * kRadiansADegree); }, -1e-6, 1e-6),
            3);
  EXPECT_EQ(maths::sin_degrees(180), 0);
  EXPECT_EQ(maths::cos_degrees(90), 0);
  EXPECT_EQ(maths::cos_degrees(-180), -1);
}

TEST(Maths, Asin) {
  EXPECT_LT(worst_error(maths::asin, asinl, 0, 1), 3);
  EXPECT_LT(worst_error(maths::asin, asinl, 0, 1e-6), 3);
  EXPECT_EQ(maths::asin(1), std::numbers::pi / 2);
}

}  // namespace
}  // namespace domsolve
