#pragma once

#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

struct MatchingEdge {
  std::uint32_t job = 0;
  std::uint32_t slot = 0;
  double cost = 0;
};

// Gives each job a slot of its own at the least total cost, by shortest augmenting paths. Edges are sorted by job.
// Returns each job's edge. Throws InternalError if no matching covers every job.
std::vector<std::uint32_t> least_cost_matching(std::uint32_t job_count, std::uint32_t slot_count,
                                               const std::vector<MatchingEdge>& edges);

}  // namespace domsolve
