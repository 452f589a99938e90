// How a pass of the ascent is cut up. The tasks of a wave run at once, and see the loads that the last wave left.
#pragma once

#include <algorithm>
#include <bit>

#include "domsolve/solver/lp/tuning.hpp"
#include "domsolve/solver/pricing/menu.hpp"

namespace domsolve {

struct Waves {
  // In orders. A task divides both a wave and a page of shortlists.
  std::uint32_t size = 1;
  std::uint32_t task_size = 1;

  // A few tasks for each wave, of enough lines to be worth a thread's while.
  explicit Waves(const Problem& problem) {
    constexpr std::size_t kLeastLines = 32;
    const std::size_t orders = problem.orders.size();
    const std::size_t wave = std::max<std::size_t>(1, orders / kCongestion.waves);
    const std::size_t least = kLeastLines * orders / std::max<std::size_t>(1, problem.lines.size());
    const std::size_t most = std::min<std::size_t>(wave, Shortlists::page_size_for(problem));
    task_size = static_cast<std::uint32_t>(std::bit_floor(std::clamp<std::size_t>(std::max(wave / 8, least), 1, most)));
    size = static_cast<std::uint32_t>((wave + task_size / 2) / task_size * task_size);
  }
};

}  // namespace domsolve
