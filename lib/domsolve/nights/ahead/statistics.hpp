// How far to trust a history. Each answer is estimated from that history itself.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "domsolve/util/index.hpp"

namespace domsolve::nights {

// Counts of something, night by night from the oldest. Each night lists its categories with their counts.
using NightlyCounts = std::vector<std::vector<std::pair<std::uint32_t, float>>>;

struct Memory {
  double decay = 1;  // of a night's weight, for each night since
  double error = 0;  // of the forecasts that it gave: their squares, summed
};

// The decay that would have forecast each night best from those before it: its counts or, with `shares`, their shares.
Memory fit_memory(const NightlyCounts& nights, std::uint32_t categories, bool shares);

struct CountEstimate {
  double mean = 0;
  double variance = 0;
};

// What each Poisson count says of its own mean, given how the means of all of them seem to be spread (empirical Bayes,
// with a prior of no set form). A count of 0 still has a mean, and a lucky one is drawn back.
std::vector<CountEstimate> shrink_counts(std::span<const double> counts);

// The squared relative change of rates between two stretches of time, beyond what chance explains.
double squared_drift(std::span<const double> earlier, std::span<const double> later);

// How much more often two members of a group share a category than any two members do: 0 for no more often than chance
// explains, and 1 for always. A group's own n members then deserve the weight own_weight(likeness, n).
double likeness(std::span<const Range> groups, std::uint32_t categories,
                const std::function<std::uint32_t(std::uint32_t member)>& category_of);
inline double own_weight(double likeness, double members) {
  return members > 0 ? members * likeness / (1 + (members - 1) * likeness) : 0;
}

}  // namespace domsolve::nights
