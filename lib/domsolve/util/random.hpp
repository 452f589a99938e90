#pragma once

#include <cstdint>

namespace domsolve {

// SplitMix64. The standard library's distributions differ between platforms, and a plan must not.
class Random {
 public:
  // Streams of one seed are independent, so parallel work draws from a stream named after its task, not its thread.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : state_(mix(seed + kGolden) ^ mix(~stream)) {}

  std::uint64_t next() { return mix(state_ += kGolden); }
  // In [0, count).
  std::uint32_t below(std::uint32_t count) { return static_cast<std::uint32_t>(((next() >> 32) * count) >> 32); }
  // In [0, 1).
  double uniform() { return static_cast<double>(static_cast<std::int64_t>(next() >> 11)) * 0x1p-53; }
  bool chance(double probability) { return uniform() < probability; }

  template <class Container>
  void shuffle(Container& values) {
    for (auto count = static_cast<std::uint32_t>(values.size()); count > 1; --count) {
      const std::uint32_t other = below(count);
      auto last = values[count - 1];
      values[count - 1] = values[other];
      values[other] = last;
    }
  }

 private:
  static constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;

  static std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
};

}  // namespace domsolve
