// The largest settings that the command and the library accept.
#pragma once

namespace domsolve {

inline constexpr int kMostThreads = 1024;
inline constexpr double kMostEffort = 1e6;
inline constexpr double kMostSeconds = 1e9;

}  // namespace domsolve
