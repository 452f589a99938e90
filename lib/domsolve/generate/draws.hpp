// Random draws from plain arithmetic and square roots alone, since exp, log and pow differ between platforms.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "domsolve/util/random.hpp"

namespace domsolve {

// Close to a standard normal: the sum of four uniform draws, centred and scaled.
inline double bell(Random& random) {
  double sum = 0;
  for (int draw = 0; draw < 4; ++draw) sum += random.uniform();
  return (sum - 2) * std::sqrt(3.0);
}

// Close to a log-normal with a mean of 1.
inline double skewed(Random& random, double spread) {
  // exp(x) as (1 + x / 256)^256.
  double value = 1 + (spread * bell(random) - spread * spread / 2) / 256;
  for (int squaring = 0; squaring < 8; ++squaring) value *= value;
  return value;
}

inline double rounded(double value, double steps_in_one) { return std::round(value * steps_in_one) / steps_in_one; }

// Of an item. It is under 9.
inline double draw_weight_kg(Random& random) { return rounded(0.05 + 0.7 * skewed(random, 0.8), 100); }

// Draws an index with a chance in proportion to its weight.
class WeightedDraw {
 public:
  WeightedDraw() = default;
  WeightedDraw(std::initializer_list<double> weights) {
    for (const double weight : weights) add(weight);
  }

  // A few favourites and a long tail: the weight of rank r, from 1, is r^(-13/16).
  static WeightedDraw by_rank(std::uint32_t count) {
    WeightedDraw draw;
    for (std::uint32_t rank = 1; rank <= count; ++rank) {
      const double half = std::sqrt(rank);
      const double quarter = std::sqrt(half);
      draw.add(1 / (half * quarter * std::sqrt(std::sqrt(quarter))));
    }
    return draw;
  }

  void add(double weight) { sums_.push_back(total() + weight); }
  [[nodiscard]] double total() const { return sums_.empty() ? 0 : sums_.back(); }

  std::uint32_t operator()(Random& random) const {
    const auto found = std::upper_bound(sums_.begin(), sums_.end() - 1, random.uniform() * total());
    return static_cast<std::uint32_t>(found - sums_.begin());
  }

 private:
  std::vector<double> sums_;
};

}  // namespace domsolve
