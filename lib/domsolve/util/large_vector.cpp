#include "domsolve/util/large_vector.hpp"

#include <sys/mman.h>

#include <memory>

namespace domsolve {

void prefer_large_pages(void* start, std::size_t bytes) {
  constexpr std::size_t kPageBytes = std::size_t{1} << 21;
  if (std::align(kPageBytes, kPageBytes, start, bytes) == nullptr) return;
  ::madvise(start, bytes / kPageBytes * kPageBytes, MADV_HUGEPAGE);
}

}  // namespace domsolve
