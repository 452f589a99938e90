#include "domsolve/solver/search/repair.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/model/route.hpp"
#include "domsolve/solver/search/moves.hpp"
#include "domsolve/solver/search/replanner.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kOrdersATask = 16;

class Planner {
 public:
  Planner(const Problem& problem, const State& state, const Prices& prices)
      : maker_(problem), trial_(problem, state, prices), replanner_(problem, state, prices, trial_) {}

  // Adds the order's best plan to `moves` if it is a change for the better. Returns the work done.
  double plan(OrderIndex order, double price_share, MoveList& moves) {
    const Menu menu = maker_.make(order);
    lines_.resize(menu.lines.size());
    std::iota(lines_.begin(), lines_.end(), menu.lines.begin);
    trial_.clear();
    Random unused(0);
    const Outlook outlook{.free_price = price_share,
                          .max_nodes = std::clamp(2'000'000 / (menu.option_count() + 1), 2U, 200U)};
    replanner_.replan(order, menu, lines_, outlook, unused);
    const Score delta = trial_.delta();
    if (delta.fill > 0 || (delta.fill == 0 && delta.value < 0)) moves.add(trial_);
    return static_cast<double>(maker_.work() + replanner_.take_work());
  }

 private:
  MenuMaker maker_;
  Trial trial_;
  Replanner replanner_;
  std::vector<LineIndex> lines_;
};

std::vector<Share> shares_of(const Batch& batch, const Allocation& allocation) {
  std::vector<Share> shares(allocation.size());
  for_chunks(size32(shares), 4096, [&](std::uint32_t, Range picks) {
    for (std::uint32_t index = picks.begin; index < picks.end; ++index) {
      const Pick& pick = allocation[index];
      const StockRow& row = batch.stock[pick.stock];
      const Route route = find_route(batch, batch.orders[batch.lines[pick.line].order], row.store);
      shares[index] = {pick.stock, row.store, pick.quantity,
                       unit_charge(batch, route, batch.lines[pick.line], row).cost * to_units(pick.quantity),
                       route.package.cost};
    }
  });
  return shares;
}

bool has_room(const Problem& problem, const State& state, LineIndex line, const Share& share) {
  const OrderIndex order = problem.batch.lines[line].order;
  const bool may_open =
      std::ssize(state.packages(order)) < problem.terms[order].max_packages && state.free_packages(share.store) > 0;
  return share.quantity % problem.lines[line].step == 0 && share.quantity <= state.missing(line) &&
         share.quantity <= state.free(share.stock) && share.quantity <= state.free_units(share.store) &&
         (may_open || state.shares_in(order, share.store) > 0);
}

bool is_complete(const Problem& problem, const State& state, OrderIndex order) {
  const Range lines = problem.batch.orders[order].lines;
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    if (state.missing(line) > 0) return false;
  }
  return true;
}

}  // namespace

// A run of orders is planned in parallel against the same stock, then applied in turn. An order whose stock an earlier
// one took is planned again on the spot, so none jumps the queue.
bool plan_in_turn(const Problem& problem, State& state, const std::vector<OrderIndex>& orders, const Prices& prices,
                  double price_share, Phase& phase) {
  PerThread<Planner> planners;
  const std::uint32_t tasks = std::clamp(size32(problem.batch.orders) / 256 / kOrdersATask, 2U, 256U);
  std::vector<MoveList> moves(tasks);
  std::vector<double> work(tasks);
  MoveList again;
  for (std::size_t first = 0; first < orders.size(); first += tasks * kOrdersATask) {
    const auto run =
        std::span(orders).subspan(first, std::min<std::size_t>(tasks * kOrdersATask, orders.size() - first));
    for_chunks(size32(run), kOrdersATask, [&](std::uint32_t task, Range part) {
      for (const OrderIndex order : run.subspan(part.begin, part.size())) {
        if (phase.budget().must_stop()) break;
        work[task] += planners.local(problem, state, prices).plan(order, price_share, moves[task]);
      }
    });
    for (std::uint32_t task = 0; task < tasks; ++task) {
      for (std::uint32_t move = 0; move < moves[task].size(); ++move) {
        if (moves[task].fits(move, state)) {
          moves[task].apply(move, state);
        } else if (!phase.budget().must_stop()) {
          const OrderIndex order = problem.batch.lines[moves[task].lines(move).front().line].order;
          work[task] += planners.local(problem, state, prices).plan(order, price_share, again);
          if (again.size() > 0) again.apply(0, state);
          again.clear();
        }
      }
      moves[task].clear();
      phase.spend(std::exchange(work[task], 0));
    }
    if (phase.budget().must_stop()) return false;
  }
  return true;
}

std::vector<OrderIndex> load_what_fits(const Problem& problem, State& state, const Allocation& allocation,
                                       const RunBudget& budget) {
  const std::vector<Share> shares = shares_of(problem.batch, allocation);
  std::vector<OrderIndex> losers;
  std::size_t next = 0;
  for (OrderIndex order = 0; order < problem.batch.orders.size(); ++order) {
    const Range lines = problem.batch.orders[order].lines;
    if (order % 4096 == 0 && budget.must_stop()) break;
    bool lost = false;
    for (; next < allocation.size() && allocation[next].line < lines.end; ++next) {
      if (has_room(problem, state, allocation[next].line, shares[next])) {
        state.add(allocation[next].line, shares[next]);
      } else {
        lost = true;
      }
    }
    if (problem.terms[order].whole && !state.packages(order).empty() && !is_complete(problem, state, order)) {
      for (LineIndex line = lines.begin; line < lines.end; ++line) state.release(line);
      lost = true;
    }
    if (lost) losers.push_back(order);
  }
  return losers;
}

std::vector<OrderIndex> incomplete_orders(const Problem& problem, const State& state) {
  std::vector<OrderIndex> orders;
  for (OrderIndex order = 0; order < problem.batch.orders.size(); ++order) {
    if (!is_complete(problem, state, order)) orders.push_back(order);
  }
  return orders;
}

}  // namespace domsolve
