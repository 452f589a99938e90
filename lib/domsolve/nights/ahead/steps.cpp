#include "domsolve/nights/ahead/steps.hpp"

#include <array>

#include "domsolve/nights/ahead/tuning.hpp"

namespace domsolve::nights {
namespace {

// Neighbouring values, at their weighted mean.
struct Pool {
  float mean;
  float weight;
  std::uint32_t end;

  void absorb(const Pool& next) {
    weight += next.weight;
    mean += (next.mean - mean) * next.weight / weight;
    end = next.end;
  }
};

// To three digits or so of the least step, which keeps the text short.
double round_penalty(double penalty, double least_step) {
  double scale = 1;
  while (scale < 1e6 && least_step * scale < 10) scale *= 10;
  return std::round(std::min(penalty, 1e11) * scale) / scale;
}

}  // namespace

void make_falling(std::span<float> values, std::span<const float> weights) {
  std::array<Pool, kMostTicks> pools;  // NOLINT(cppcoreguidelines-pro-type-member-init): filled as it is used
  std::uint32_t count = 0;
  for (std::uint32_t at = 0; at < values.size(); ++at) {
    pools[count++] = {values[at], weights.empty() ? 1 : weights[at], at + 1};
    for (; count > 1 && pools[count - 1].mean > pools[count - 2].mean; --count)
      pools[count - 2].absorb(pools[count - 1]);
  }
  std::uint32_t at = 0;
  for (const Pool& pool : std::span(pools).first(count)) {
    for (; at < pool.end; ++at) values[at] = pool.mean;
  }
}

std::vector<KeepStep> fit_steps(const WorthCurve& curve) {
  const std::uint32_t ticks = size32(curve.worths);
  std::vector<float> weights(ticks);
  for (std::uint32_t tick = 0; tick < ticks; ++tick) {
    const float depth = static_cast<float>(ticks - 1 - tick) * curve.tick / curve.draw;
    weights[tick] = 1e-4F + 1 / (1 + 8 * depth * depth * depth * depth);
  }
  make_falling(curve.worths, weights);

  std::vector<Pool> pools;
  for (std::uint32_t tick = 0; tick < ticks; ++tick)
    pools.push_back({std::max(curve.worths[tick], 0.0F), weights[tick], tick + 1});
  while (pools.size() > 1) {
    // Those that differ too little go first, and then those that change the fit least.
    const auto loss = [&](std::size_t at) {
      const float gap = pools[at].mean - pools[at + 1].mean;
      const float weight = pools[at].weight * pools[at + 1].weight / (pools[at].weight + pools[at + 1].weight);
      return std::pair(gap >= curve.least_step, gap * gap * weight);
    };
    std::size_t least = 0;
    for (std::size_t at = 1; at + 1 < pools.size(); ++at) least = loss(at) < loss(least) ? at : least;
    if (loss(least).first && pools.size() <= kMostSteps) break;
    pools[least].absorb(pools[least + 1]);
    pools.erase(pools.begin() + static_cast<std::ptrdiff_t>(least) + 1);
  }

  std::vector<KeepStep> steps;
  double paid = 0;
  for (auto pool = pools.rbegin(); pool != pools.rend(); ++pool) {
    if (pool->mean - paid < curve.least_step / 2) continue;
    const Quantity grain = curve.tick >= 1 ? kUnit : 1;
    const Quantity grains = curve.stock / grain;
    const Quantity units =
        pool->end == ticks ? curve.stock : grain * std::llround(static_cast<double>(grains) * pool->end / ticks);
    const double penalty = round_penalty(pool->mean - paid, curve.least_step);
    if (units <= 0 || penalty <= 0) continue;
    steps.push_back({std::min(units, 1'000'000'000 * kUnit), penalty, true});
    paid += penalty;
  }
  return steps;
}

}  // namespace domsolve::nights
