#include "domsolve/solver/search/exact_moves.hpp"

#include <algorithm>

#include "domsolve/solver/search/merge.hpp"
#include "domsolve/solver/search/neighbourhoods.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

Allocation ExactMoves::improve(const State& state, double fill_room, Phase& phase) {
  const Allocation plan = state.allocation();
  const double work = 1.5e7 + 1e3 * static_cast<double>(problem_.lines.size());
  const ExactLimits limits{work, 0, fill_room, [&phase] { return phase.budget().must_stop(); }};
  std::array<ExactResult, 2> results;
  for_chunks(2, 1, [&](std::uint32_t kind, Range) {
    Neighbourhoods near(problem_, lists_, prices_, line_scale_, Random(~problem_.model.seed, tries_ + kind));
    const auto others = kind == 0 ? near.perturbed_plans(sizes_[kind]) : near.region(state, plan, sizes_[kind]);
    results[kind] = merge_plans(problem_, plan, others, limits);
    results[kind].work += near.take_work() + 100 * static_cast<double>(problem_.lines.size());
  });
  tries_ += 2;
  for (std::size_t kind = 0; kind < 2; ++kind) {
    phase.spend(results[kind].work);
    sizes_[kind] = std::clamp(sizes_[kind] * (results[kind].finished ? 1.4 : 0.7), 0.2, 1e3);
  }
  if (results[0].allocation == plan) return std::move(results[1].allocation);
  if (results[1].allocation == plan) return std::move(results[0].allocation);
  ExactResult both = merge_plans(problem_, results[0].allocation, {&results[1].allocation, 1}, limits);
  phase.spend(both.work);
  return std::move(both.allocation);
}

}  // namespace domsolve
