#pragma once

#include <optional>
#include <string>

namespace domsolve {

// How many cores' worth of time this process's cgroup may use, as `docker --cpus` sets it: the tightest limit on the
// cgroup and those above it, in version 1 or 2. Nothing if there is none, or if it cannot be read.
// `root` goes before every path that is read.
std::optional<double> cpu_quota(const std::string& root = "");

}  // namespace domsolve
