#include "domsolve/solver/pricing/subset_dp.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace domsolve {
namespace {

constexpr std::uint32_t kDoubles = 4;
constexpr std::uint32_t kMaxSubsets = 1U << SubsetDp::kMaxTabledLines;
using Doubles = double __attribute__((vector_size(kDoubles * sizeof(double))));

// least[subset] = the least, over sources, of a package that holds those lines. Four sources are done at a time.
template <std::uint32_t kLines>
[[gnu::always_inline]] inline void cheapest_packages(const double* table, std::uint32_t width, double* least) {
  constexpr std::uint32_t kSubsets = 1U << kLines;
  Doubles sum[kSubsets];
  Doubles best[kSubsets];
  for (Doubles& values : best) values = Doubles{kInfinity, kInfinity, kInfinity, kInfinity};
  for (std::uint32_t source = 0; source < width; source += kDoubles) {
    std::memcpy(&sum[0], table + source, sizeof(Doubles));
    for (std::uint32_t line = 0; line < kLines; ++line) {
      Doubles cost;
      std::memcpy(&cost, table + std::size_t{line + 1} * width + source, sizeof(Doubles));
      const std::uint32_t bit = 1U << line;
      for (std::uint32_t rest = 0; rest < bit; ++rest) {
        const Doubles total = sum[rest] + cost;
        sum[bit + rest] = total;
        best[bit + rest] = total < best[bit + rest] ? total : best[bit + rest];
      }
    }
  }
  for (std::uint32_t subset = 1; subset < kSubsets; ++subset) {
    least[subset] = std::min(std::min(best[subset][0], best[subset][1]), std::min(best[subset][2], best[subset][3]));
  }
}

template <std::uint32_t kLines = SubsetDp::kMaxLines>
[[gnu::always_inline]] inline void cheapest_packages(std::uint32_t lines, const double* table, std::uint32_t width,
                                                     double* least) {
  if (lines == kLines) return cheapest_packages<kLines>(table, width, least);
  if constexpr (kLines > 1) cheapest_packages<kLines - 1>(lines, table, width, least);
}

#if defined(__x86_64__)
[[gnu::target("avx2")]] void cheapest_packages_avx2(std::uint32_t lines, const double* table, std::uint32_t width,
                                                    double* least) {
  cheapest_packages(lines, table, width, least);
}
#endif

// Every version adds and compares in the same order, so all give the same bits.
void cheapest_packages_on_this_cpu(std::uint32_t lines, const double* table, std::uint32_t width, double* least) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return cheapest_packages_avx2(lines, table, width, least);
#endif
  cheapest_packages(lines, table, width, least);
}

}  // namespace

void SubsetDp::fill_table(const OrderProblem& problem) {
  width_ = (size32(problem.sources) + kDoubles - 1) / kDoubles * kDoubles;
  table_.assign((problem.demands.size() + 1) * width_, kInfinity);
  double* row = table_.data();
  for (std::size_t source = 0; source < problem.sources.size(); ++source) row[source] = problem.sources[source].package;
  for (const OrderProblem::Demand& demand : problem.demands) {
    row += width_;
    for (const OrderProblem::Offer& offer : problem.offers_of(demand)) {
      row[offer.source] = std::min(row[offer.source], offer.cost * demand.steps);
    }
  }
}

// Returns the number of packages looked at.
std::int64_t SubsetDp::cheapest_by_tariff(const OrderProblem& problem, double* least) const {
  std::int64_t packages = 0;
  const std::uint32_t lines = size32(problem.demands);
  std::fill_n(least, 1U << lines, kInfinity);
  std::array<double, kMaxSubsets> sums;
  std::array<std::uint32_t, kMaxSubsets> subsets;
  subsets[0] = 0;
  for (std::uint32_t source = 0; source < problem.sources.size(); ++source) {
    const double* const parcels = problem.table_of(source);
    sums[0] = table_[source];
    std::uint32_t count = 1;
    for (std::uint32_t line = 0; line < lines; ++line) {
      const double cost = table_[std::size_t{line + 1} * width_ + source];
      if (cost == kInfinity) continue;
      for (std::uint32_t rest = 0; rest < count; ++rest) {
        const std::uint32_t subset = subsets[count + rest] = subsets[rest] | 1U << line;
        sums[count + rest] = sums[rest] + cost;
        least[subset] = std::min(least[subset], sums[count + rest] + parcels[subset]);
      }
      count *= 2;
    }
    packages += count + lines;
  }
  return packages;
}

std::uint32_t SubsetDp::best_source(const OrderProblem& problem, std::uint32_t subset) const {
  std::array<const double*, kMaxTabledLines> rows;
  std::uint32_t count = 0;
  for (std::uint32_t bits = subset; bits != 0; bits &= bits - 1) {
    rows[count++] = table_.data() + std::size_t{width_} * (std::countr_zero(bits) + 1);
  }
  std::uint32_t best = 0;
  double least = kInfinity;
  for (const OrderProblem::Offer& offer : problem.offers_of(problem.demands[std::countr_zero(subset)])) {
    double cost = table_[offer.source];
    for (std::uint32_t row = 0; row < count; ++row) cost += rows[row][offer.source];
    if (problem.tables != nullptr) cost += problem.table_of(offer.source)[subset];
    best = cost < least ? offer.source : best;
    least = std::min(cost, least);
  }
  return best;
}

std::uint32_t SubsetDp::solve(const OrderProblem& problem, OrderChoice& choice, std::int64_t& work) {
  const std::uint32_t lines = size32(problem.demands);
  const std::uint32_t all = (1U << lines) - 1;
  fill_table(problem);
  std::array<double, kMaxSubsets> package;
  if (problem.tables == nullptr) {
    cheapest_packages_on_this_cpu(lines, table_.data(), width_, package.data());
    work += 20 + (width_ / 8 + 3) * (std::int64_t{1} << lines);
  } else {
    constexpr std::array<int, kMaxTabledLines + 1> kPartitions{0, 1, 3, 8, 20, 45, 120, 330, 950, 2800, 8000};
    work += 20 + cheapest_by_tariff(problem, package.data()) + kPartitions[lines];
  }

  // The lowest line of a set is skipped, or ships in `first[set]`. Only the whole order has line 0 in it.
  std::array<double, kMaxSubsets> least;
  std::array<std::uint16_t, kMaxSubsets> first;
  least[0] = 0;
  for (std::uint32_t next = 2; next <= all + 1; next += 2) {
    const std::uint32_t set = std::min(next, all);
    const std::uint32_t others = set & (set - 1);
    const OrderProblem::Demand& lowest = problem.demands[std::countr_zero(set)];
    double best = least[others] + lowest.skip * lowest.steps;
    std::uint32_t best_subset = 0;
    for (std::uint32_t left = others;; left = (left - 1) & others) {
      const double cost = package[set ^ left] + least[left];
      best_subset = cost <= best ? set ^ left : best_subset;
      best = std::min(cost, best);
      if (left == 0) break;
    }
    least[set] = best;
    first[set] = static_cast<std::uint16_t>(best_subset);
  }

  std::array<std::uint32_t, kMaxTabledLines> source_of;
  source_of.fill(kNone);
  std::uint32_t packages = 0;
  for (std::uint32_t set = all; set != 0; set = first[set] == 0 ? set & (set - 1) : set ^ first[set]) {
    if (first[set] == 0) continue;
    const std::uint32_t source = best_source(problem, first[set]);
    for (std::uint32_t bits = first[set]; bits != 0; bits &= bits - 1) source_of[std::countr_zero(bits)] = source;
    packages += problem.sources[source].open ? 0 : 1;
  }
  choice.takes.clear();
  for (std::uint32_t line = 0; line < lines; ++line) {
    if (source_of[line] == kNone) continue;
    std::uint32_t offer = problem.demands[line].offers.begin;
    while (problem.offers[offer].source != source_of[line]) ++offer;
    choice.takes.push_back({line, offer, problem.demands[line].steps});
  }
  choice.cost = choice.bound = least[all];
  return packages;
}

}  // namespace domsolve
