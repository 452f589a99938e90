#include "domsolve/solver/search/annealer.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {
namespace {

constexpr std::uint32_t kChainsATask = 16;
constexpr double kSuitorReach = 0.1;

// In chains for each waiting line since fill last rose: when to accept any cost for a change of scene, and when to
// stop.
constexpr double kWanderAfter = 20;
constexpr double kGiveUpAfter = 2000;

// No more than the money that the plan moves for each line, which is less where most stores are absurdly dear.
double search_scale(const Problem& problem, const State& state, double line_scale) {
  const double turnover = std::abs(state.cost()) + std::abs(state.cost() - state.score().value);
  return turnover > 0 ? std::min(line_scale, 2 * turnover / static_cast<double>(problem.lines.size())) : line_scale;
}

}  // namespace

Annealer::Annealer(const Problem& problem, State& state, const MenuBook& book, const Prices& prices,
                   const std::vector<ItemCeiling>& ceilings, double line_scale, Phase& phase)
    : problem_(problem),
      state_(state),
      ceilings_(ceilings),
      suitors_(problem, book, prices, kSuitorReach * search_scale(problem, state, line_scale), phase),
      land_{problem, state, book, prices, suitors_, search_scale(problem, state, line_scale)},
      chains_a_round_(std::clamp(size32(problem.batch.orders) / 4, 1U, 16384U)),
      changed_in_(problem.batch.orders.size()),
      in_undo_(problem.lines.size()) {
  tasks_.resize(chunk_count(chains_a_round_, kChainsATask));
}

// The unshipped lines that have somewhere to go, of items that could ship more than they do.
void Annealer::list_waiting() {
  std::vector<std::vector<LineIndex>> parts(chunk_count(size32(problem_.items), 256));
  for_chunks(size32(problem_.items), 256, [&](std::uint32_t part, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      const std::size_t listed = parts[part].size();
      double shipped = ceilings_[item].ordered;
      for (const LineIndex line : problem_.lines_of(item)) {
        const Quantity missing = state_.missing(line);
        if (missing == 0) continue;
        shipped -= problem_.lines[line].weight * to_units(missing);
        const OrderIndex order = problem_.batch.lines[line].order;
        const Menu menu = land_.book.menu(order, problem_.batch.orders[order].lines);
        if (!menu.range_of(line).empty()) parts[part].push_back(line);
      }
      if (shipped >= ceilings_[item].most * (1 - 1e-12)) parts[part].resize(listed);
    }
  });
  waiting_.clear();
  for (const std::vector<LineIndex>& part : parts) waiting_.insert(waiting_.end(), part.begin(), part.end());
  listed_in_ = round_;
}

void Annealer::try_chains(const Round& round, std::uint32_t task, std::uint32_t count) {
  Chain& chain = chains_.local(land_);
  Random random(problem_.model.seed, round_ * tasks_.size() + task);
  for (; count > 0; --count) {
    Chain::Aim aim{.tolerance = -round.temperature * std::log(1 - random.uniform()),
                   .patience = 0.2 * land_.scale + 2 * round.temperature,
                   .credit = round.credit};
    LineIndex seed = random.below(size32(problem_.lines));
    if (!waiting_.empty() && random.chance(round.fill_share)) {
      seed = waiting_[random.below(size32(waiting_))];
      aim.for_fill = state_.missing(seed) > 0;
      aim.wander = aim.for_fill && round.wander;
      if (!aim.for_fill && round.fill_share == 1) continue;
    }
    if (chain.run(seed, aim, random)) tasks_[task].moves.add(chain.trial());
  }
  tasks_[task].work = 500 + static_cast<double>(chain.take_work());
}

void Annealer::apply_moves(const MoveList& moves) {
  const auto order_of = [this](const MoveList::LineChange& change) { return problem_.batch.lines[change.line].order; };
  for (std::uint32_t move = 0; move < moves.size(); ++move) {
    const auto changes = moves.lines(move);
    const bool spoilt =
        std::ranges::any_of(changes, [&](const auto& change) { return changed_in_[order_of(change)] == round_; });
    if (spoilt || !moves.fits(move, state_)) continue;
    for (const MoveList::LineChange& change : changes) {
      changed_in_[order_of(change)] = round_;
      if (in_undo_[change.line]) continue;
      in_undo_[change.line] = true;
      const auto shares = state_.shares(change.line);
      undo_.push_back({change.line, {size32(undo_shares_), size32(undo_shares_) + size32(shares)}});
      undo_shares_.insert(undo_shares_.end(), shares.begin(), shares.end());
    }
    moves.apply(move, state_);

    if (!waiting_.empty()) {
      for (const MoveList::LineChange& change : changes) {
        if (state_.missing(change.line) > 0) waiting_.push_back(change.line);
      }
    }
    if (is_better(state_.score(), best_)) take_as_best();
  }
}

void Annealer::take_as_best() {
  best_ = state_.score();
  for (const Undo& undo : undo_) in_undo_[undo.line] = false;
  undo_.clear();
  undo_shares_.clear();
}

// Returns the work done.
double Annealer::run_round(const Round& round, std::uint32_t chains) {
  ++round_;
  for_chunks(chains, kChainsATask, [&](std::uint32_t task, Range run) { try_chains(round, task, run.size()); });
  const std::size_t listed = waiting_.size();
  double work = 0;
  for (Task& task : std::span(tasks_).first(chunk_count(chains, kChainsATask))) {
    apply_moves(task.moves);
    work += task.work + 600.0 * task.moves.size();
    task.moves.clear();
  }
  // Listing afresh takes a look at every line, so in between the list is only kept tidy.
  const auto lines = static_cast<double>(problem_.lines.size());
  if (!waiting_.empty() && static_cast<double>((round_ - listed_in_) * chains) > lines) {
    list_waiting();
    work += 10 * lines;
  } else if (waiting_.size() > listed || round.fill_share == 1) {
    std::erase_if(waiting_, [this](LineIndex line) { return state_.missing(line) == 0; });
    std::ranges::sort(waiting_);
    waiting_.erase(std::unique(waiting_.begin(), waiting_.end()), waiting_.end());
    work += 30 * static_cast<double>(waiting_.size());
  }
  return work;
}

void Annealer::return_to_best() {
  for (const Undo& undo : undo_) state_.release(undo.line);
  for (const Undo& undo : undo_) {
    for (const Share& share : slice(undo_shares_, undo.shares)) state_.add(undo.line, share);
  }
  take_as_best();
  waiting_.clear();
  state_.recount();
}

void Annealer::raise_fill(Phase& phase, const Goal& goal) {
  take_as_best();
  list_waiting();
  double idle_chains = 0;
  double last_gain = 0;  // as progress
  while (best_.fill < goal.fill_bound && !waiting_.empty() && !phase.over() && !goal.is_reached(best_)) {
    const double fill = best_.fill;
    const auto waiting = static_cast<double>(waiting_.size());
    const std::uint32_t chains = std::min(chains_a_round_, 4 * size32(waiting_));
    phase.spend(run_round(
        {.temperature = 0.02 * land_.scale, .fill_share = 1, .wander = idle_chains > kWanderAfter * waiting}, chains));
    idle_chains = best_.fill > fill ? 0 : idle_chains + chains;
    if (best_.fill > fill) last_gain = phase.progress();
    if (idle_chains > kGiveUpAfter * waiting || phase.progress() > 0.15 + 2 * last_gain) break;
  }
  return_to_best();
}

void Annealer::anneal(Phase& phase, const Goal& goal, const Schedule& schedule) {
  take_as_best();
  if (best_.fill < goal.fill_bound) list_waiting();
  const auto lines = static_cast<double>(problem_.lines.size());
  for (double progress = 0; (progress = phase.progress()) < 1 && !goal.is_reached(best_);) {
    if (best_.fill >= goal.fill_bound) waiting_.clear();
    const Round round{
        .temperature = land_.scale * schedule.hottest * std::pow(schedule.coldest / schedule.hottest, progress),
        .fill_share = std::min(0.1, 20 * static_cast<double>(waiting_.size()) / lines),
        .credit = schedule.credit * std::max(0.0, 1 - progress / 0.9)};
    phase.spend(run_round(round, chains_a_round_));
    if (schedule.leaves_start && progress < 0.1) take_as_best();
  }
  return_to_best();
}

}  // namespace domsolve
