// The values of --objective, --split and --algorithm. Part of the public API.
#pragma once

#include <cstdint>

namespace domsolve {

enum class Objective : std::uint8_t { cost, profit };
enum class Split : std::uint8_t { none, lines, units };  // strictest first
enum class Algorithm : std::uint8_t { automatic, paper, greedy, assigned, nearest };

}  // namespace domsolve
