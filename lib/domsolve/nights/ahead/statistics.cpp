#include "domsolve/nights/ahead/statistics.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "domsolve/util/maths.hpp"

namespace domsolve::nights {
namespace {

double forecast_error(const NightlyCounts& nights, std::uint32_t categories, bool shares, double decay) {
  // The sums are kept divided by `fading`, so that a night costs only its own entries.
  std::vector<double> sums(categories);
  double fading = 1;
  double squares = 0;
  double weight = 0;
  double error = 0;
  for (const auto& night : nights) {
    double total = 0;
    for (const auto& [category, count] : night) total += count;
    const double size = shares ? total : 1;
    if (weight > 0) {
      const double factor = size / weight;
      error += factor * factor * squares;
      for (const auto& [category, count] : night) error += count * (count - 2 * factor * sums[category]);
    }
    fading *= decay;
    if (fading < 1e-50) {
      for (double& sum : sums) sum *= fading;
      squares *= fading * fading;
      weight *= fading;
      fading = 1;
    }
    for (const auto& [category, count] : night) {
      squares += count / fading * (2 * sums[category] + count / fading);
      sums[category] += count / fading;
    }
    weight += size / fading;
  }
  return std::max(error, 0.0);
}

}  // namespace

Memory fit_memory(const NightlyCounts& nights, std::uint32_t categories, bool shares) {
  // One noisy series often favours some decay by chance, so forgetting has to pay clearly.
  const double margin = categories == 1 ? 0.9 : 1;
  const Memory whole{1, forecast_error(nights, categories, shares, 1)};
  Memory best = whole;
  for (const double decay : {0.95, 0.9, 0.8, 0.65, 0.5}) {
    const double error = forecast_error(nights, categories, shares, decay);
    if (error < best.error && error < margin * whole.error) best = {decay, error};
  }
  return best;
}

std::vector<CountEstimate> shrink_counts(std::span<const double> counts) {
  constexpr std::uint32_t kCounts = 64;  // the last stands for all greater ones
  constexpr std::uint32_t kOwnFrom = 40;
  constexpr std::uint32_t kMeans = 40;
  std::array<double, kCounts> seen{};
  for (const double count : counts) seen[static_cast<std::uint32_t>(std::min<double>(count + 0.5, kCounts - 1))] += 1;

  std::array<double, kMeans> means{};
  std::array<std::array<double, kMeans>, kCounts> chances{};
  for (std::uint32_t point = 0; point < kMeans; ++point) {
    const double root = 0.25 + 0.22 * point;  // a count's noise is even on the scale of its root
    means[point] = root * root;
    double chance = maths::exp(-means[point]);
    double rest = 1;
    for (std::uint32_t count = 0; count + 1 < kCounts; ++count) {
      chances[count][point] = chance;
      rest -= chance;
      chance *= means[point] / (count + 1);
    }
    chances[kCounts - 1][point] = std::max(rest, 0.0);
  }

  // Expectation and maximisation. A few items' worth of the even prior stay in, for where there are hardly more.
  constexpr double kEvenItems = 3;
  std::array<double, kMeans> prior{};
  prior.fill(1);
  const auto posterior = [&](std::uint32_t count) {
    std::array<double, kMeans> weights{};
    std::ranges::transform(prior, chances[count], weights.begin(), std::multiplies());
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    return weights;
  };
  for (int round = 0; round < 60; ++round) {
    std::array<double, kMeans> next{};
    next.fill(kEvenItems / kMeans);
    for (std::uint32_t count = 0; count < kCounts; ++count) {
      const auto weights = posterior(count);
      for (std::uint32_t point = 0; point < kMeans; ++point) next[point] += seen[count] * weights[point];
    }
    prior = next;
  }

  std::array<CountEstimate, kOwnFrom + 1> table{};
  for (std::uint32_t count = 0; count <= kOwnFrom; ++count) {
    const auto weights = posterior(count);
    const double mean = std::inner_product(weights.begin(), weights.end(), means.begin(), 0.0);
    table[count].mean = mean;
    for (std::uint32_t point = 0; point < kMeans; ++point) {
      table[count].variance += weights[point] * (means[point] - mean) * (means[point] - mean);
    }
  }
  std::vector<CountEstimate> estimates;
  for (const double count : counts) {
    estimates.push_back(count < kOwnFrom ? table[static_cast<std::uint32_t>(std::lround(count))]
                                         : CountEstimate{count, count});
  }
  return estimates;
}

double squared_drift(std::span<const double> earlier, std::span<const double> later) {
  const double before = std::accumulate(earlier.begin(), earlier.end(), 0.0);
  const double after = std::accumulate(later.begin(), later.end(), 0.0);
  if (before == 0 || after == 0) return 0;
  // Given an item's total, its earlier count is binomial unless its rate has changed.
  const double share = before / (before + after);
  const double binomial = share * (1 - share);
  double excess = 0;
  double pairs = 0;
  for (std::size_t item = 0; item < earlier.size(); ++item) {
    const double total = earlier[item] + later[item];
    if (total < 2) continue;
    const double off = earlier[item] - share * total;
    excess += (off * off / binomial - total) / total;
    pairs += total - 1;
  }
  return pairs > 0 ? std::clamp(excess / pairs / binomial / 2, 0.0, 1.0) : 0;
}

double likeness(std::span<const Range> groups, std::uint32_t categories,
                const std::function<std::uint32_t(std::uint32_t)>& category_of) {
  constexpr std::uint32_t kMostPairs = 64;  // of one group
  std::vector<double> seen(categories);
  double pairs = 0;
  double same = 0;
  for (const Range group : groups) {
    // Far apart in the group, so that one customer's repeats do not count.
    const std::uint32_t half = group.size() / 2;
    for (std::uint32_t at = 0; at < half; at += 1 + half / kMostPairs) {
      const std::uint32_t one = category_of(group.begin + at);
      const std::uint32_t other = category_of(group.begin + half + at);
      seen[one] += 1;
      seen[other] += 1;
      pairs += 1;
      same += one == other ? 1 : 0;
    }
  }
  if (pairs == 0) return 0;
  double by_chance = 0;
  for (const double count : seen) by_chance += (count / (2 * pairs)) * (count / (2 * pairs));
  if (by_chance >= 1) return 0;
  const double beyond = same / pairs - by_chance;
  return beyond > 3 * std::sqrt(by_chance * (1 - by_chance) / pairs) ? beyond / (1 - by_chance) : 0;
}

}  // namespace domsolve::nights
