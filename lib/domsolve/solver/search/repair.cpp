#include "domsolve/solver/search/repair.hpp"

#include <algorithm>

#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/search/parcel_costs.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 256;
constexpr std::uint32_t kChunksAWave = 256;

bool has_room(const Problem& problem, const State& state, OrderIndex order, const LineAndShare& part) {
  const Share& share = part.share;
  if (share.quantity == 0 || share.quantity > state.missing(part.line)) return false;
  const bool may_open = std::ssize(state.packages(order)) < problem.orders[order].max_packages &&
                        state.room(problem.limits.of_source(share.source, Counts::packages)) > 0;
  return share.quantity <= state.room(problem.drawn_by(share.stock)) &&
         share.quantity <= state.room(problem.limits.of_source(share.source, Counts::units)) &&
         (may_open || state.shares_in(order, share.source) > 0);
}

void add_what_fits(const Problem& problem, State& state, std::span<const LineAndShare> shares,
                   std::vector<OrderIndex>& losers) {
  constexpr std::ptrdiff_t kAhead = 8;
  for (auto part = shares.begin(); part != shares.end();) {
    const OrderIndex order = problem.batch.lines[part->line].order;
    const Range lines = problem.orders[order].lines;
    bool lost = false;
    for (; part != shares.end() && part->line < lines.end; ++part) {
      if (shares.end() - part > kAhead) state.prefetch(part[kAhead].share.stock);
      if (has_room(problem, state, order, *part)) {
        state.add(part->line, part->share);
      } else {
        lost = true;
      }
    }
    if (problem.orders[order].whole && !state.is_complete(order)) {
      for (LineIndex line = lines.begin; line < lines.end; ++line) state.release(line);
      lost = true;
    }
    if (lost) losers.push_back(order);
  }
}

}  // namespace

void append_shares(const Problem& problem, MenuMaker& maker, OrderIndex order, std::span<const Pick> picks,
                   std::vector<LineAndShare>& shares) {
  if (picks.empty()) return;
  const Menu menu = maker.make(order, picks, MenuMaker::Detail::without_parcels);
  for (const Pick& pick : picks) {
    Share& share = shares.emplace_back(LineAndShare{pick.line, {pick.stock, source_of(problem.batch, pick)}}).share;
    const LineShape& shape = problem.lines[pick.line];
    const std::int64_t steps = pick.quantity == shape.step ? 1 : pick.quantity / shape.step;
    for (const Option& option : menu.options_of(pick.line)) {
      const MenuSource& source = menu.sources[option.place];
      if (option.stock != pick.stock || source.source != share.source || steps * shape.step != pick.quantity) continue;
      share = {pick.stock, source.source, pick.quantity, option.cost * static_cast<double>(steps), source.package_cost};
    }
  }
}

std::vector<OrderIndex> load_what_fits(const Problem& problem, State& state, const Allocation& allocation,
                                       const RunBudget& budget) {
  state.clear();
  PerThread<MenuMaker> makers;
  std::vector<std::vector<LineAndShare>> shares(kChunksAWave);
  std::vector<double> parcel_costs;
  std::vector<OrderIndex> losers;
  for (std::uint32_t first = 0; first < problem.orders.size() && !budget.must_stop(); first += kChunk * kChunksAWave) {
    const std::uint32_t count = std::min(kChunk * kChunksAWave, size32(problem.orders) - first);
    for_chunks(count, kChunk, [&](std::uint32_t chunk, Range run) {
      std::vector<LineAndShare> own = std::move(shares[chunk]);
      own.clear();
      for_each_order(problem, allocation, {first + run.begin, first + run.end},
                     [&](OrderIndex order, std::span<const Pick> picks) {
                       append_shares(problem, makers.local(problem), order, picks, own);
                     });
      shares[chunk] = std::move(own);
    });
    for (std::uint32_t chunk = 0; chunk < chunk_count(count, kChunk); ++chunk)
      add_what_fits(problem, state, shares[chunk], losers);
    if (problem.batch.services.empty()) continue;
    parcel_costs.resize(count);
    for_chunks(count, kChunk, [&](std::uint32_t, Range run) {
      ParcelCosts costs(problem, makers.local(problem));
      for (std::uint32_t index = run.begin; index < run.end; ++index)
        parcel_costs[index] = costs.of(first + index, state);
    });
    for (std::uint32_t index = 0; index < count; ++index) state.set_parcel_cost(first + index, parcel_costs[index]);
  }
  return losers;
}

std::vector<OrderIndex> incomplete_orders(const Problem& problem, const State& state) {
  std::vector<OrderIndex> orders;
  for (OrderIndex order = 0; order < problem.orders.size() && state.is_short(); ++order) {
    if (!state.is_complete(order)) orders.push_back(order);
  }
  return orders;
}

}  // namespace domsolve
