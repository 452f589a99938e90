#pragma once

#include <chrono>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// When solving must end, for that many files of the batch's plan to be written and synced within the time limit,
// on the threads of the enclosing with_threads.
std::chrono::steady_clock::time_point deadline_for_solving(std::chrono::steady_clock::time_point start,
                                                           double limit_seconds, const Batch& batch, int files);

}  // namespace domsolve
