// util/parallel.hpp on plain threads, for the ThreadSanitizer build alone. The distribution's oneTBB is not
// instrumented, so the sanitizer would not see its forks and joins and would report every loop as a race.
#include "domsolve/util/parallel.hpp"

#include <algorithm>
#include <future>

namespace domsolve {
namespace {

constexpr std::uint32_t kDefaultThreads = 4;
thread_local std::uint32_t count_here = kDefaultThreads;
thread_local std::uint32_t slot_here = 0;

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  struct Restore {
    std::uint32_t count = count_here;
    ~Restore() { count_here = count; }
  } restore;
  count_here = threads > 0 ? threads : kDefaultThreads;
  work();
}

// Neighbouring chunks go to different threads, and nothing orders them, so any sharing between them shows.
void for_chunks(std::uint32_t count, std::uint32_t chunk_size, const std::function<void(std::uint32_t, Range)>& body) {
  const std::uint32_t chunks = chunk_count(count, chunk_size);
  const std::uint32_t threads = count_here;
  const auto run_share = [&](std::uint32_t slot) {
    for (std::uint32_t chunk = slot; chunk < chunks; chunk += threads) {
      const std::uint32_t begin = chunk * chunk_size;
      body(chunk, {begin, begin + std::min(chunk_size, count - begin)});
    }
  };
  std::vector<std::future<void>> others;
  for (std::uint32_t slot = 1; slot < std::min(threads, chunks); ++slot) {
    others.push_back(std::async(std::launch::async, [&, slot] {
      count_here = threads;
      slot_here = slot;
      run_share(slot);
    }));
  }
  run_share(0);
  for (std::future<void>& other : others) other.get();
}

std::uint32_t thread_count() { return count_here; }
std::uint32_t thread_slot() { return slot_here; }

}  // namespace domsolve
