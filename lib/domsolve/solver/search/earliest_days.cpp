#include "domsolve/solver/search/earliest_days.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/search/moves.hpp"
#include "domsolve/solver/search/repair.hpp"
#include "domsolve/solver/search/replanner.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

class Advancer {
 public:
  Advancer(const Problem& problem, const State& state, const Prices& prices)
      : problem_(problem),
        batch_(problem.batch),
        state_(state),
        maker_(problem),
        trial_(problem, state, prices),
        replanner_(problem, state, prices, trial_, maker_) {}

  // Adds a move of one of the order's packages to `moves`, if there is any.
  void advance(OrderIndex order, MoveList& moves) {
    for (const Package& package : state_.packages(order)) {
      const StoreIndex store = batch_.store_of(package.source);
      for (Day day = 0; day < batch_.day_of(package.source); ++day) {
        const SourceIndex earlier = batch_.source(store, day);
        if (state_.shares_in(order, earlier) == 0 && !state_.has_room(earlier)) continue;
        if (list_picks(order, package.source, day) && is_no_worse(order) && moves.add(problem_, trial_)) return;
      }
    }
  }

 private:
  // The order's plan with that package on that day. Returns false where the stock is plainly not there.
  bool list_picks(OrderIndex order, SourceIndex source, Day day) {
    picks_.clear();
    const Range lines = problem_.orders[order].lines;
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      for (const Share& share : state_.shares(line)) {
        Pick& pick = picks_.emplace_back(Pick{share, line});
        if (share.source != source) continue;
        pick.source = batch_.source(batch_.store_of(source), day);
        pick.stock = batch_.find_stock(batch_.store_of(source), problem_.lines[line].item, day);
        if (pick.stock == kNone) return false;
        for (StockIndex row = pick.stock; row < share.stock; ++row) {
          if (state_.free(Limits::of_stock(row)) < share.quantity) return false;
        }
      }
    }
    merge_picks(picks_);
    return true;
  }

  bool is_no_worse(OrderIndex order) {
    shares_.clear();
    append_shares(problem_, maker_, order, picks_, shares_);
    trial_.clear();
    LineIndex last = kNone;
    for (const auto& [line, share] : shares_) {
      if (share.quantity == 0) return false;
      if (std::exchange(last, line) != line) trial_.release(line);
      trial_.add(line, share);
    }
    if (!trial_.keeps_limits() || !replanner_.repack(order)) return false;
    return trial_.delta().value <= trial_.rounding();
  }

  const Problem& problem_;
  const Batch& batch_;
  const State& state_;
  MenuMaker maker_;
  Trial trial_;
  Replanner replanner_;
  Allocation picks_;
  std::vector<LineAndShare> shares_;
};

}  // namespace

// A move frees capacity on the day that it leaves, which may let another package move, so it goes round until none
// does.
void ship_on_earliest_days(const Problem& problem, State& state, const Prices& prices) {
  constexpr std::uint32_t kChunk = 512;
  PerThread<Advancer> advancers;
  std::vector<MoveList> moves(chunk_count(size32(problem.orders), kChunk));
  for (bool moved = problem.batch.horizon_days > 0; std::exchange(moved, false);) {
    for_chunks(size32(problem.orders), kChunk, [&](std::uint32_t chunk, Range orders) {
      moves[chunk].clear();
      for (OrderIndex order = orders.begin; order < orders.end; ++order) {
        advancers.local(problem, state, prices).advance(order, moves[chunk]);
      }
    });
    for (const MoveList& list : moves) {
      for (std::uint32_t move = 0; move < list.size(); ++move) {
        if (list.fits(move, problem, state)) list.apply(move, problem, state);
        moved = true;
      }
    }
  }
}

}  // namespace domsolve
