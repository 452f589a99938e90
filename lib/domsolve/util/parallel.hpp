// Parallel loops whose results do not depend on the number of threads. The only place that includes oneTBB.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "domsolve/util/index.hpp"

namespace domsolve {

// Runs `work` on the calling thread, with the loops below limited to that many threads (0: all usable cores).
void with_threads(int threads, const std::function<void()>& work);

constexpr std::uint32_t chunk_count(std::uint32_t count, std::uint32_t chunk_size) {
  return count / chunk_size + (count % chunk_size != 0 ? 1 : 0);
}

// Cuts [0, count) into runs of chunk_size and calls body(chunk number, run) for each, in any order and in parallel.
// The cuts are fixed, so results kept by chunk and combined in chunk order are repeatable. Loops must not nest.
void for_chunks(std::uint32_t count, std::uint32_t chunk_size, const std::function<void(std::uint32_t, Range)>& body);

// The sum of body(run) over the same runs, added in their order.
template <class Sum, class Body>
Sum sum_chunks(std::uint32_t count, std::uint32_t chunk_size, const Body& body) {
  std::vector<Sum> parts(chunk_count(count, chunk_size));
  for_chunks(count, chunk_size, [&](std::uint32_t chunk, Range run) { parts[chunk] = body(run); });
  Sum total{};
  for (const Sum& part : parts) total += part;
  return total;
}

std::uint32_t thread_count();
// Below thread_count().
std::uint32_t thread_slot();

// Scratch space for each thread, made on first use. Create it inside the with_threads that uses it.
template <class T>
class PerThread {
 public:
  template <class... Arguments>
  T& local(Arguments&... arguments) {
    std::unique_ptr<T>& slot = slots_[thread_slot()];
    if (!slot) slot = std::make_unique<T>(arguments...);
    return *slot;
  }

 private:
  std::vector<std::unique_ptr<T>> slots_{thread_count()};
};

}  // namespace domsolve
