#include "domsolve/solver/rounding/shmoys_tardos.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "domsolve/solver/rounding/matching.hpp"

namespace domsolve {
namespace {

// Shares are poured as integers that sum to exactly this for each job, so a matching of every job always exists.
constexpr std::int64_t kSlotSize = std::int64_t{1} << 40;

struct Portion {
  StockIndex stock = kNone;
  Quantity size = 0;
  std::uint32_t job = 0;
  std::uint32_t option = 0;
  std::int64_t share = 0;
};

// By stock row, then by falling size.
std::vector<Portion> sorted_portions(const Assignment& problem) {
  std::vector<Portion> portions;
  for (std::uint32_t job = 0; job < problem.jobs.size(); ++job) {
    const auto& [size, options] = problem.jobs[job];
    double total = 0;
    for (const AssignmentOption& option : slice(problem.options, options)) total += option.share;
    double so_far = 0;
    std::int64_t given = 0;
    for (std::uint32_t option = options.begin; option < options.end; ++option) {
      so_far += problem.options[option].share;
      const std::int64_t share = std::llround(so_far / total * kSlotSize) - given;
      given += share;
      if (share > 0) portions.push_back({problem.options[option].stock, size, job, option, share});
    }
  }
  std::ranges::sort(portions, {}, [](const Portion& p) { return std::tuple(p.stock, -p.size, p.option); });
  return portions;
}

struct Pour {
  std::uint32_t job = 0;
  std::uint32_t slot = 0;
  std::uint32_t option = 0;
};

std::vector<Pour> pour_into_slots(const std::vector<Portion>& portions) {
  std::vector<Pour> pours;
  std::uint32_t slot_count = 0;
  std::int64_t room = 0;
  StockIndex stock = kNone;
  for (const Portion& portion : portions) {
    if (portion.stock != stock || portion.stock == kNone) room = 0;
    stock = portion.stock;
    for (std::int64_t left = portion.share; left > 0;) {
      if (room == 0) {
        ++slot_count;
        room = kSlotSize;
      }
      pours.push_back({portion.job, slot_count - 1, portion.option});
      const std::int64_t poured = std::min(left, room);
      left -= poured;
      room -= poured;
    }
  }
  return pours;
}

}  // namespace

std::vector<std::uint32_t> shmoys_tardos(const Assignment& problem) {
  std::vector<Pour> pours = pour_into_slots(sorted_portions(problem));
  const std::uint32_t slot_count = pours.empty() ? 0 : pours.back().slot + 1;
  std::ranges::stable_sort(pours, {}, &Pour::job);
  std::vector<MatchingEdge> edges;
  edges.reserve(pours.size());
  for (const Pour& pour : pours) edges.push_back({pour.job, pour.slot, problem.options[pour.option].cost});
  std::vector<std::uint32_t> chosen = least_cost_matching(size32(problem.jobs), slot_count, edges);
  for (std::uint32_t& edge : chosen) edge = pours[edge].option;
  return chosen;
}

}  // namespace domsolve
