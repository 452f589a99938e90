#include "domsolve/solver/pricing/multi_start.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/solver/pricing/tuning.hpp"
#include "domsolve/util/simd.hpp"

namespace domsolve {
namespace {

constexpr float kOutOfReach = 1e30F;

float as_single(double cost) { return static_cast<float>(std::min(cost, 1e25)); }

// totals[source] = its package + what the lines cost once it is open. Returns the source with the least.
DOMSOLVE_FOR_EACH_VECTOR_WIDTH std::uint32_t total_with_each(const float* packages, const float* costs,
                                                             std::uint32_t width, std::span<const float> served,
                                                             float* totals) {
  Floats least = Floats{} + std::numeric_limits<float>::infinity();
  Ints least_at{};
  for (std::uint32_t at = 0; at < width; at += kSimdWidth) {
    Floats total = *floats_at(packages + at);
    for (std::size_t line = 0; line < served.size(); ++line) {
      const Floats cost = *floats_at(costs + line * width + at);
      total += cost < served[line] ? cost : Floats{} + served[line];
    }
    *floats_at(totals + at) = total;
    least_at = total < least ? Ints{} + static_cast<std::int32_t>(at) : least_at;
    least = total < least ? total : least;
  }
  std::uint32_t best = 0;
  for (std::uint32_t at = 1; at < kSimdWidth; ++at) best = least[at] < least[best] ? at : best;
  return least_at[best] + best;
}

}  // namespace

bool MultiStart::suits(const OrderProblem& problem) {
  return problem.demands.size() <= kPricing.most_dense_lines && problem.max_packages > 0 &&
         problem.demands.size() * problem.sources.size() <= kPricing.most_cells_an_offer * problem.offer_count() &&
         std::ranges::none_of(problem.sources, &OrderProblem::Source::open);
}

void MultiStart::fill_table(const OrderProblem& problem) {
  const std::size_t lines = problem.demands.size();
  width_ = padded_for_simd(size32(problem.sources));
  packages_.assign(width_, kOutOfReach);
  for (std::size_t source = 0; source < problem.sources.size(); ++source)
    packages_[source] = as_single(problem.sources[source].package);
  costs_.assign(lines * width_, kOutOfReach);
  totals_.resize(width_);
  fallbacks_.resize(lines);
  alone_.resize(lines);
  const bool may_go_alone = problem.max_packages >= static_cast<std::int64_t>(lines);
  for (std::size_t line = 0; line < lines; ++line) {
    const OrderProblem::Demand& demand = problem.demands[line];
    double cheapest = demand.skip;
    double alone = demand.skip;
    std::uint32_t source = kNone;
    for (const OrderProblem::Offer& offer : problem.offers_of(demand)) {
      const double with_package = offer.cost + problem.sources[offer.source].package;
      source = with_package < alone ? offer.source : source;
      alone = std::min(alone, with_package);
      cheapest = std::min(cheapest, offer.cost);
    }
    for (const OrderProblem::Offer& offer : problem.offers_of(demand))
      costs_[line * width_ + offer.source] = as_single(offer.cost - cheapest);
    // A skip that is far dearer would drown the other costs.
    constexpr double kDearestSkip = 256;
    const double fallback =
        may_go_alone ? alone - cheapest : std::min(demand.skip - cheapest, kDearestSkip * (alone - cheapest));
    fallbacks_[line] = as_single(fallback);
    alone_[line] = may_go_alone ? source : kNone;
  }
}

// Serves the lines from the open sources but one. Returns the cost of their packages.
float MultiStart::serve_without(std::size_t position) {
  served_ = fallbacks_;
  float packages = 0;
  for (std::size_t index = 0; index < open_.size(); ++index) {
    if (index == position) continue;
    packages += packages_[open_[index]];
    for (std::size_t line = 0; line < served_.size(); ++line)
      served_[line] = std::min(served_[line], costs_[line * width_ + open_[index]]);
  }
  return packages;
}

MultiStart::Addition MultiStart::best_addition() {
  ++sweeps_;
  const std::uint32_t source = total_with_each(packages_.data(), costs_.data(), width_, served_, totals_.data());
  return {source, totals_[source]};
}

// Tries an addition, then a better source or none for each place in turn, until a whole round gains nothing.
// Returns the cost.
float MultiStart::descend(std::int64_t max_packages) {
  const auto with_lines = [this](float packages) { return std::accumulate(served_.begin(), served_.end(), packages); };
  float cost = with_lines(serve_without(kNone));
  std::size_t position = open_.size();
  for (std::size_t idle = 0; idle <= open_.size(); position = (position + 1) % (open_.size() + 1)) {
    ++idle;
    const bool adds = position == open_.size();
    if (adds && std::ssize(open_) >= max_packages) continue;
    const float packages = serve_without(position);
    const float dropped = with_lines(packages);
    const Addition best = best_addition();
    const float least = std::min(dropped, packages + best.total);
    if (least >= cost * (1 - 1e-5F)) continue;
    cost = least;
    idle = 1;
    if (adds) {
      open_.push_back(best.source);
    } else if (least == dropped) {
      open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(position));
    } else {
      open_[position] = best.source;
    }
  }
  return cost;
}

std::int64_t MultiStart::improve_hints(OrderProblem& problem) {
  fill_table(problem);
  sweeps_ = 0;
  open_.clear();
  for (std::uint32_t source = 0; source < problem.sources.size(); ++source) {
    if (std::exchange(problem.sources[source].hinted, false) && std::ssize(open_) < problem.max_packages)
      open_.push_back(source);
  }
  float least = descend(problem.max_packages);
  best_open_ = open_;

  served_ = fallbacks_;
  best_addition();
  first_totals_ = totals_;
  for (int start = 0; start < kPricing.starts; ++start) {
    // A source that a descent has ended with would lead there again.
    for (const std::uint32_t source : open_) first_totals_[source] = kOutOfReach;
    const auto first = std::ranges::min_element(first_totals_);
    if (std::exchange(*first, kOutOfReach) >= kOutOfReach) break;
    open_.assign(1, static_cast<std::uint32_t>(first - first_totals_.begin()));
    const float cost = descend(problem.max_packages);
    if (cost >= least * (1 - 1e-5F)) continue;
    least = cost;
    best_open_ = open_;
  }

  open_ = best_open_;
  serve_without(kNone);
  for (std::size_t line = 0; line < served_.size(); ++line) {
    if (served_[line] == fallbacks_[line] && alone_[line] != kNone) open_.push_back(alone_[line]);
  }
  for (const std::uint32_t source : open_) problem.sources[source].hinted = true;
  return 2 * std::int64_t{problem.offer_count()} + sweeps_ * (25 + std::ssize(costs_) / 24);
}

}  // namespace domsolve
