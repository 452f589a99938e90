#include "domsolve/util/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "domsolve/util/cpu_quota.hpp"
#include "domsolve/util/parallel_time.hpp"

namespace domsolve {
namespace {

// oneTBB counts the cores that the process may run on, but not how much of their time it is allowed.
int within_quota(int cores) {
  static const std::optional<double> quota = cpu_quota();
  return static_cast<int>(std::min<double>(cores, std::ceil(quota.value_or(cores))));
}

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  const int cores = tbb::info::default_concurrency();
  // Left alone, oneTBB starts no more threads than there are cores, and says so on standard error.
  std::optional<tbb::global_control> beyond_cores;
  if (threads > cores) beyond_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads > 0 ? threads : within_quota(cores)).execute(work);
}

void for_chunks(std::uint32_t count, std::uint32_t chunk_size, const std::function<void(std::uint32_t, Range)>& body) {
  const std::uint32_t chunks = chunk_count(count, chunk_size);
  const auto run = [&](std::uint32_t chunk) {
    const std::uint32_t begin = chunk * chunk_size;
    body(chunk, {begin, begin + std::min(chunk_size, count - begin)});
  };
  if (chunks <= 1) {
    if (chunks == 1) run(0);
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  if (thread_count() == 1) {
    for (std::uint32_t chunk = 0; chunk < chunks; ++chunk) run(chunk);
  } else {
    tbb::parallel_for(std::uint32_t{0}, chunks, run, tbb::simple_partitioner());
  }
  time_in_parallel_loops += std::chrono::steady_clock::now() - start;
}

std::uint32_t thread_count() { return static_cast<std::uint32_t>(tbb::this_task_arena::max_concurrency()); }

std::uint32_t thread_slot() {
  return static_cast<std::uint32_t>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

}  // namespace domsolve
