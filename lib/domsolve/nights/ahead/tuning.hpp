// The settings of looking ahead. Work is counted in nanoseconds of one core.
#pragma once

#include <array>
#include <cstdint>

namespace domsolve::nights {

inline constexpr std::uint32_t kRegions = 32;
inline constexpr std::uint32_t kMostHistoryNights = 366;  // older orders are not looked at

// The stock that other items find beside them is sampled in each third of the nights ahead, on four futures.
inline constexpr std::uint32_t kThirds = 3;
inline constexpr std::uint32_t kViewsOfThird = 4;
inline constexpr std::uint32_t kViews = kThirds * kViewsOfThird;

inline constexpr double kLeastVolumeError = 0.1;  // however steady the history

inline constexpr std::uint32_t kMostCompanions = 64;  // of a longer order, only so many other lines count
inline constexpr std::uint32_t kMostTicks = 32;       // into which a holding's stock is cut
inline constexpr std::uint32_t kUsualPeriods = 9;     // into which the nights ahead are cut
inline constexpr std::uint32_t kMostPeriods = 12;     // where stock arrives
inline constexpr std::uint32_t kLeastSweeps = 6;
inline constexpr std::uint32_t kMostSweeps = 16;
inline constexpr std::uint32_t kMostSteps = 6;  // of a row's `keep`
inline constexpr float kLeastStep = 0.004F;     // of a typical package

// At an effort of 1.
inline constexpr double kBaseWork = 3e9;
inline constexpr double kWorkPerOrder = 3e5;  // of tonight
inline constexpr std::array kRoundShares{0.12, 0.12, 0.76};

}  // namespace domsolve::nights
