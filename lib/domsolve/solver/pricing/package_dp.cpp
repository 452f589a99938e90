#include "domsolve/solver/pricing/package_dp.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace domsolve {

// Also fills least_ with the cost of leaving each entry out.
void PackageDp::list_entries(const OrderProblem& problem) {
  strides_.assign(1, 1);
  counts_.assign(1, 0);
  least_.assign(1, 0);
  guards_ = 0;
  std::uint32_t shift = 0;
  for (const OrderProblem::Demand& demand : problem.demands) {
    const auto steps = static_cast<std::uint32_t>(demand.steps);
    const std::uint32_t stride = strides_.back();
    for (std::uint32_t count = 1; count <= steps; ++count) {
      for (std::uint32_t rest = 0; rest < stride; ++rest) {
        counts_.push_back(counts_[rest] | count << shift);
        least_.push_back(least_[rest] + count * demand.skip);
      }
    }
    shift += std::bit_width(steps);
    guards_ |= 1U << shift++;
    strides_.push_back(size32(counts_));
  }
}

void PackageDp::group_offers(const OrderProblem& problem) {
  ends_.assign(problem.sources.size() + 1, 0);
  for (const OrderProblem::Demand& demand : problem.demands) {
    for (const OrderProblem::Offer& offer : problem.offers_of(demand)) ++ends_[offer.source + 1];
  }
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  offers_.resize(ends_.back());
  for (std::uint32_t line = 0; line < problem.demands.size(); ++line) {
    const Range range = problem.demands[line].offers;
    for (std::uint32_t offer = range.begin; offer < range.end; ++offer) {
      offers_[ends_[problem.offers[offer].source]++] = {line, offer};
    }
  }
}

// All that the source could send, the empty package first. A line's cheaper offer comes before its dearer one.
void PackageDp::list_packages(const OrderProblem& problem, std::uint32_t source) {
  packages_.assign(1, {0, problem.sources[source].package});
  std::uint32_t last_line = kNone;
  std::size_t without_line = 0;
  for (const auto& [line, index] : slice(offers_, {source == 0 ? 0 : ends_[source - 1], ends_[source]})) {
    if (std::exchange(last_line, line) != line) without_line = packages_.size();
    const OrderProblem::Offer& offer = problem.offers[index];
    for (std::size_t added = static_cast<std::size_t>(offer.most) * without_line; added > 0; --added) {
      const Package smaller = packages_[packages_.size() - without_line];
      packages_.push_back({smaller.entry + strides_[line], smaller.cost + offer.cost});
    }
  }
  for (Package& package : packages_) package.cost += problem.table_of(source)[package.entry];
}

void PackageDp::add_takes(const OrderProblem& problem, std::uint32_t source, std::uint32_t entry,
                          OrderChoice& choice) const {
  for (const auto& [line, offer] : slice(offers_, {source == 0 ? 0 : ends_[source - 1], ends_[source]})) {
    const std::uint32_t steps =
        std::min(entry % strides_[line + 1] / strides_[line], static_cast<std::uint32_t>(problem.offers[offer].most));
    if (steps > 0) choice.takes.push_back({line, offer, static_cast<double>(steps)});
    entry -= steps * strides_[line];
  }
}

std::int64_t PackageDp::solve(const OrderProblem& problem, OrderChoice& choice) {
  list_entries(problem);
  group_offers(problem);
  const std::uint32_t entries = strides_.back();
  double steps = 0;
  for (const OrderProblem::Demand& demand : problem.demands) steps += demand.steps;
  // Where max_packages can bind, layer k has at most k packages.
  const bool capped = static_cast<double>(problem.max_packages) < std::min<double>(steps, size32(problem.sources));
  const std::size_t below = capped ? entries : 0;
  const std::size_t size = capped ? entries * static_cast<std::size_t>(problem.max_packages + 1) : entries;
  for (std::size_t index = entries; index < size; ++index) least_.push_back(least_[index - entries]);

  std::int64_t work = 30 + 2 * static_cast<std::int64_t>(size);
  stages_.clear();
  std::size_t last = 0;
  for (std::uint32_t source = 0; source < problem.sources.size(); ++source) {
    list_packages(problem, source);
    least_.resize(last + 2 * size);
    const double* const before = least_.data() + last;
    double* const after = least_.data() + last + size;
    std::copy_n(before, size, after);
    for (const Package& package : std::span(packages_).subspan(1)) {
      // It is of no use if leaving its contents out is cheaper.
      if (package.cost > least_[package.entry]) continue;
      const std::uint32_t room = entries - 1 - package.entry;
      for (std::size_t layer = below; layer < size; layer += entries) {
        for (std::uint32_t rest = 0; rest <= room; ++rest) {
          const double cost = fits(rest, room) ? before[layer - below + rest] + package.cost : kInfinity;
          after[layer + package.entry + rest] = std::min(after[layer + package.entry + rest], cost);
        }
        work += 2 + room / 2;
      }
    }
    work += 10 + 2 * std::ssize(packages_);
    if (std::equal(before, before + size, after)) continue;
    stages_.push_back({source, last});
    last += size;
  }

  choice.takes.clear();
  std::size_t position = size - 1;
  choice.cost = choice.bound = least_[last + position];
  for (auto stage = stages_.rbegin(); stage != stages_.rend(); ++stage) {
    const double* const before = least_.data() + stage->first;
    if (before[position] == before[size + position]) continue;
    list_packages(problem, stage->source);
    for (const Package& package : std::span(packages_).subspan(1)) {
      if (!fits(package.entry, static_cast<std::uint32_t>(position % entries))) continue;
      if (before[position - below - package.entry] + package.cost != before[size + position]) continue;
      add_takes(problem, stage->source, package.entry, choice);
      position -= below + package.entry;
      break;
    }
  }
  std::ranges::sort(choice.takes, {}, &OrderChoice::Take::offer);
  return work;
}

}  // namespace domsolve
