// How much of a run more cores could share. The rest is its serial part.
#pragma once

#include <chrono>

namespace domsolve {

// The time that this thread has spent in for_chunks, on loops of more than one chunk.
inline thread_local std::chrono::steady_clock::duration time_in_parallel_loops{};

}  // namespace domsolve
