#include "domsolve/solver/search/repair.hpp"

#include <algorithm>
#include <optional>

#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 256;
constexpr std::uint32_t kChunksAWave = 256;

bool has_room(const Problem& problem, const State& state, OrderIndex order, const LineAndShare& part) {
  const Share& share = part.share;
  if (share.quantity == 0 || share.quantity > state.missing(part.line)) return false;
  const bool may_open =
      std::ssize(state.packages(order)) < problem.orders[order].max_packages && state.has_room(share.source);
  return state.has_room<Draw>(share) && (may_open || state.shares_in(order, share.source) > 0);
}

void release_order(const Problem& problem, State& state, OrderIndex order) {
  for (LineIndex line = problem.orders[order].lines.begin; line < problem.orders[order].lines.end; ++line)
    state.release(line);
  state.set_parcels(order, {});
}

// Packs what a run of orders has kept, in the ways that their picks name. An order that a cap has no room for loses
// all.
void add_parcels(const Problem& problem, State& state, const Allocation& allocation, Range orders,
                 PerThread<MenuMaker>& makers, std::vector<OrderIndex>& losers) {
  std::vector<std::optional<Parcelling>> parcels(orders.size());
  for_chunks(orders.size(), kChunk, [&](std::uint32_t, Range run) {
    Parceller parceller(problem, makers.local(problem));
    Allocation kept;
    for_each_order(problem, allocation, {orders.begin + run.begin, orders.begin + run.end},
                   [&](OrderIndex order, std::span<const Pick> picks) {
                     kept.clear();
                     std::ranges::copy_if(picks, std::back_inserter(kept), [&state](const Pick& pick) {
                       return std::ranges::any_of(state.shares(pick.line), [&pick](const Draw& draw) {
                         return draw == static_cast<const Draw&>(pick);
                       });
                     });
                     const Parcelling& packed = parceller.pack(order, kept, nullptr);
                     if (parceller.misfits().empty()) parcels[order - orders.begin] = packed;
                   });
  });
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    const std::optional<Parcelling>& packed = parcels[order - orders.begin];
    if (packed) state.set_parcels(order, *packed);
    const auto is_overdrawn = [&state](CappedParcels capped) {
      capped.parcels = 0;
      return !state.has_room(capped);
    };
    if (packed && std::ranges::none_of(packed->capped, is_overdrawn)) continue;
    release_order(problem, state, order);
    losers.push_back(order);
  }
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
      release_order(problem, state, order);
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
    Share& share = shares.emplace_back(LineAndShare{pick.line, {{pick.stock, pick.source}}}).share;
    const LineShape& shape = problem.lines[pick.line];
    const std::int64_t steps = pick.quantity == shape.step ? 1 : pick.quantity / shape.step;
    for (const Option& option : menu.options_of(pick.line)) {
      const MenuSource& source = menu.sources[option.origin];
      if (option.stock != pick.stock || source.source != share.source || steps * shape.step != pick.quantity) continue;
      share = {pick, option.cost * static_cast<double>(steps), source.package_cost};
    }
  }
}

std::vector<OrderIndex> load_what_fits(const Problem& problem, State& state, const Allocation& allocation,
                                       const RunBudget& budget) {
  state.clear();
  PerThread<MenuMaker> makers;
  std::vector<std::vector<LineAndShare>> shares(kChunksAWave);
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
    if (!problem.batch.services.empty())
      add_parcels(problem, state, allocation, {first, first + count}, makers, losers);
  }
  std::ranges::sort(losers);
  losers.erase(std::unique(losers.begin(), losers.end()), losers.end());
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
