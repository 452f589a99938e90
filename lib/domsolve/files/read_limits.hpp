// What every reader refuses.
#pragma once

#include <cstddef>
#include <cstdint>

namespace domsolve {

struct ReadLimits {
  std::uint64_t max_input_mb = 4096;  // of 2^20 bytes, as stored
};

inline constexpr double kMaxMoney = 1e12;
inline constexpr double kMaxQuantity = 1e9;
inline constexpr std::size_t kMaxIdBytes = 1024;
inline constexpr std::size_t kMaxNesting = 64;

}  // namespace domsolve
