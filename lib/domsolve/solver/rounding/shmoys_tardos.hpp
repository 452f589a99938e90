// Shmoys and Tardos's rounding of a fractional solution of the generalized assignment problem.
#pragma once

#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

struct AssignmentOption {
  StockIndex stock = kNone;  // kNone: not shipped, which has room for every job
  double share = 0;          // above 0; a job's shares count relative to their sum
  double cost = 0;           // of the whole job there
};

struct AssignmentJob {
  Quantity size = 0;
  Range options;  // not empty
};

struct Assignment {
  std::vector<AssignmentJob> jobs;
  std::vector<AssignmentOption> options;
};

// Returns the option of each job. Together they cost no more than the shares do, and the load of a stock row passes
// its fractional load by at most one job.
std::vector<std::uint32_t> shmoys_tardos(const Assignment& problem);

}  // namespace domsolve
