// Eight single-precision numbers at a time. Code on these gives the same bits whatever the width of the processor's
// registers, so a function may be compiled once for each and chosen at run time.
#pragma once

#include <cstdint>
#include <vector>

// A sanitizer's run-time is not ready when the loader makes that choice.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define DOMSOLVE_FOR_EACH_VECTOR_WIDTH [[gnu::target_clones("avx2", "default")]]
#else
#define DOMSOLVE_FOR_EACH_VECTOR_WIDTH
#endif

namespace domsolve {

inline constexpr std::uint32_t kSimdWidth = 8;
using Floats [[gnu::vector_size(4 * kSimdWidth), gnu::aligned(4), gnu::may_alias]] = float;
using Ints [[gnu::vector_size(4 * kSimdWidth), gnu::aligned(4)]] = std::int32_t;

constexpr std::uint32_t padded_for_simd(std::uint32_t count) {
  return (count + kSimdWidth - 1) / kSimdWidth * kSimdWidth;
}

// Pointers, since clang takes a returned reference to be aligned as the whole vector.
inline Floats* floats_at(float* values) { return reinterpret_cast<Floats*>(values); }
inline const Floats* floats_at(const float* values) { return reinterpret_cast<const Floats*>(values); }

}  // namespace domsolve
