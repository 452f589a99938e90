#include "domsolve/solver/search/in_turn.hpp"

#include <algorithm>

#include "domsolve/solver/pricing/screen.hpp"
#include "domsolve/solver/pricing/tuning.hpp"
#include "domsolve/solver/search/moves.hpp"
#include "domsolve/solver/search/replanner.hpp"
#include "domsolve/solver/search/tuning.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kOrdersATask = 16;

class Planner {
 public:
  Planner(const Problem& problem, const State& state, const Prices& prices)
      : problem_(problem),
        state_(state),
        prices_(prices),
        screen_(problem),
        maker_(problem),
        trial_(problem, state, prices),
        replanner_(problem, state, prices, trial_, maker_) {
    request_.may_keep_tables = true;
    request_.is_crowded = [this](SourceIndex source) {
      bool crowded = false;
      problem_.limits.for_each_use_at_most(source, order_quantity_, [&](LimitIndex limit, std::int64_t amount) {
        crowded |= problem_.limits[limit].level(state_.load(limit) + amount - 1) > 0;
      });
      return crowded;
    };
  }

  // Adds the order's best plan to `moves` if it is a change for the better. Returns the work done.
  double plan(OrderIndex order, const Turn& turn, bool rough, MoveList& moves) {
    request_.detail = rough ? MenuMaker::Detail::rough : MenuMaker::Detail::full;
    request_.likely_stores = rough ? kPricing.likely_stores / 2 : 0;
    trial_.clear();
    const bool assigned = turn.lines == Turn::Lines::assigned;
    const bool ships_some = !state_.packages(order).empty();
    const bool must_mend = turn.lines == Turn::Lines::unshipped && ships_some && problem_.orders[order].whole;
    const ReplanOptions options{
        .free_price = turn.price_share, .lines_apart = assigned, .by_distance = turn.by_distance};
    if (assigned) {
      list_assigned_picks(problem_, order, picks_);
      replan(order, maker_.make(order, picks_, MenuMaker::Detail::in_part), options, false);
    } else if (ships_some || turn.by_distance || !plan_screened(order, turn, options)) {
      const Menu menu = full_menu(order, ships_some);
      replan(order, menu, options, turn.lines == Turn::Lines::unshipped);
      if (must_mend && trial_.package_count(order) == 0) replan(order, menu, options, false);
    }
    const Score delta = trial_.delta();
    const bool is_better =
        turn.by_distance ? trial_.package_count(order) > 0 : delta.fill > 0 || (delta.fill == 0 && delta.value < 0);
    if (assigned || must_mend || is_better) moves.add(problem_, trial_);
    return static_cast<double>(screen_.take_work() + maker_.take_work() + replanner_.take_work());
  }

  void prefetch(OrderIndex order, const Turn& turn) const { screen_.prefetch_rows(order, terms_of(turn)); }

 private:
  [[nodiscard]] Screen::Terms terms_of(const Turn& turn) const {
    return {prices_, turn.price_share, problem_.is_cost(), state_.all_free().data(), kRepair.screened_options};
  }

  // For an order that ships nothing. Returns false, with the trial empty, unless that gives its best plan.
  bool plan_screened(OrderIndex order, const Turn& turn, const ReplanOptions& options) {
    if (!screen_.narrow(order, terms_of(turn))) return false;
    replan(order, maker_.make(order, screen_.picks()), options, false);
    const Range lines = problem_.orders[order].lines;
    // A line that is left out may have lost only its kept options, and its cost would then be missing.
    bool settled = screen_.confirms(replanner_.cost());
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      settled = settled && (trial_.missing(line) == 0 || !screen_.may_ship(line - lines.begin));
    }
    if (!settled) trial_.clear();
    return settled;
  }

  Menu full_menu(OrderIndex order, bool ships_some) {
    order_quantity_ = 0;
    for (const LineShape& line : slice(problem_.lines, problem_.orders[order].lines)) {
      order_quantity_ = std::min(order_quantity_ + line.quantity(), kUnlimited);
    }
    // What the order itself holds is not free, but it may have it again.
    request_.free = ships_some ? nullptr : state_.all_free().data();
    return maker_.make(order, request_);
  }

  void replan(OrderIndex order, const Menu& menu, ReplanOptions options, bool only_unshipped) {
    options.max_nodes = std::clamp(200'000 / (menu.option_count() + 1), 2U, 20U);
    lines_.clear();
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      if (!only_unshipped || state_.missing(line) > 0) lines_.push_back(line);
    }
    Random unused(0);
    if (!lines_.empty()) replanner_.replan(order, menu, lines_, options, unused);
  }

  const Problem& problem_;
  const State& state_;
  const Prices& prices_;
  Screen screen_;
  MenuMaker maker_;
  MenuMaker::Request request_;
  Trial trial_;
  Replanner replanner_;
  Quantity order_quantity_ = 0;
  std::vector<LineIndex> lines_;
  Allocation picks_;
};

struct alignas(64) Task {
  MoveList moves;
  double work = 0;
  bool done = false;
};

}  // namespace

void list_assigned_picks(const Problem& problem, OrderIndex order, Allocation& picks) {
  const Batch& batch = problem.batch;
  picks.clear();
  for (LineIndex index = batch.orders[order].lines.begin; index < batch.orders[order].lines.end; ++index) {
    const Line& line = batch.lines[index];
    for (Day day = 0; day <= batch.horizon_days && line.assigned_store != kNone; ++day) {
      const StockIndex stock = batch.find_stock(line.assigned_store, line.item, day);
      if (stock != kNone) picks.push_back({{stock, batch.source(line.assigned_store, day), line.quantity}, index});
    }
  }
}

// A run of orders is planned in parallel against the same stock, then applied in turn. An order whose stock an earlier
// one took is planned again on the spot, so none jumps the queue.
std::size_t plan_in_turn(const Problem& problem, State& state, std::span<const OrderIndex> orders, const Prices& prices,
                         const Turn& turn, Phase& phase) {
  PerThread<Planner> planners;
  std::vector<Task> tasks(std::clamp(size32(problem.orders) / 256 / kOrdersATask, 2U, 128U));
  MoveList again;
  std::size_t done = 0;
  bool rough = false;
  while (done < orders.size()) {
    // A rough packing of every order comes before a good packing of any.
    const double due = static_cast<double>(done) / static_cast<double>(orders.size()) + 0.05;
    rough = rough ||
            (phase.budget().timed() && !problem.batch.services.empty() && phase.progress() > kRepair.time_share * due);
    if (rough && turn.was_rough != nullptr) *turn.was_rough = true;
    const auto run = orders.subspan(done, std::min(tasks.size() * kOrdersATask, orders.size() - done));
    for_chunks(size32(run), kOrdersATask, [&](std::uint32_t index, Range part) {
      Task& task = tasks[index];
      task.moves.clear();
      task.work = 0;
      task.done = !phase.budget().must_stop();
      Planner& planner = planners.local(problem, state, prices);
      for (std::uint32_t next = part.begin; next < part.end; ++next) {
        if (next + 1 < part.end) planner.prefetch(run[next + 1], turn);
        if (task.work > 1e6) task.done = !phase.budget().must_stop();
        if (!task.done) break;
        task.work += planner.plan(run[next], turn, rough, task.moves);
      }
    });
    for (Task& task : std::span(tasks).first(chunk_count(size32(run), kOrdersATask))) {
      if (!task.done) return done;
      task.moves.prefetch(state);
      for (std::uint32_t move = 0; move < task.moves.size(); ++move) {
        if (task.moves.fits(move, problem, state)) {
          task.moves.apply(move, problem, state);
          continue;
        }
        const OrderIndex order = problem.batch.lines[task.moves.lines(move).front().line].order;
        again.clear();
        task.work += planners.local(problem, state, prices).plan(order, turn, rough, again);
        if (again.size() > 0) again.apply(0, problem, state);
      }
      phase.spend(task.work);
      done = std::min(done + kOrdersATask, orders.size());
    }
  }
  return done;
}

}  // namespace domsolve
