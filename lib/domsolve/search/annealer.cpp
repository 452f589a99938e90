#include "domsolve/search/annealer.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/tune.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChainsATask = 16;

// No more than the money that the plan moves for each line, which is less where most stores are absurdly dear.
double search_scale(const Problem& problem, const State& state, double line_scale) {
  const double turnover = std::abs(state.cost()) + std::abs(state.cost() - state.score().value);
  return turnover > 0 ? std::min(line_scale, 2 * turnover / static_cast<double>(problem.lines.size())) : line_scale;
}

}  // namespace

Annealer::Annealer(const Problem& problem, State& state, const MenuBook& book, const Prices& prices, double line_scale,
                   Phase& phase)
    : problem_(problem),
      state_(state),
      suitors_(problem, book, prices, TUNE(REACH, 0.1) * search_scale(problem, state, line_scale), phase),
      land_{problem, state, book, prices, suitors_, search_scale(problem, state, line_scale)},
      chains_a_round_(std::clamp(size32(problem.batch.orders) / std::uint32_t(TUNE(ROUND, 4)), 1U, 16384U)),
      changed_in_(problem.batch.orders.size()),
      in_undo_(problem.lines.size()) {
  tasks_.resize(chunk_count(chains_a_round_, kChainsATask));
}

void Annealer::list_waiting() {
  std::vector<std::vector<LineIndex>> parts(chunk_count(size32(problem_.lines), 16384));
  for_chunks(size32(problem_.lines), 16384, [&](std::uint32_t part, Range lines) {
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      if (state_.missing(line) == 0) continue;
      const OrderIndex order = problem_.batch.lines[line].order;
      if (!land_.book.menu(order, problem_.batch.orders[order].lines).range_of(line).empty())
        parts[part].push_back(line);
    }
  });
  waiting_.clear();
  for (const std::vector<LineIndex>& part : parts) waiting_.insert(waiting_.end(), part.begin(), part.end());
}

void Annealer::try_chains(const Round& round, std::uint32_t task, std::uint32_t count) {
  Chain& chain = chains_.local(land_);
  Random random(problem_.model.seed, round_ * tasks_.size() + task);
  for (; count > 0; --count) {
    Chain::Aim aim{.tolerance = -round.temperature * std::log(1 - random.uniform()), .credit = round.credit};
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
    ++applied_;
    if (!waiting_.empty()) {
      for (const MoveList::LineChange& change : changes) {
        if (state_.missing(change.line) > 0) waiting_.push_back(change.line);
      }
    }
    if (!is_better(state_.score(), best_)) continue;
    best_ = state_.score();
    for (const Undo& undo : undo_) in_undo_[undo.line] = false;
    undo_.clear();
    undo_shares_.clear();
  }
}

// Returns the work done.
double Annealer::run_round(const Round& round, std::uint32_t chains) {
  ++round_;
  tried_ += chains;
  for_chunks(chains, kChainsATask, [&](std::uint32_t task, Range run) { try_chains(round, task, run.size()); });
  const std::size_t listed = waiting_.size();
  double work = 0;
  for (Task& task : std::span(tasks_).first(chunk_count(chains, kChainsATask))) {
    apply_moves(task.moves);
    work += task.work + 600.0 * task.moves.size();
    task.moves.clear();
  }
  if (waiting_.size() > listed || round.fill_share == 1) {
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
    in_undo_[undo.line] = false;
  }
  undo_.clear();
  undo_shares_.clear();
  waiting_.clear();
  state_.recount();
}

void Annealer::raise_fill(Phase& phase, const Goal& goal) {
  best_ = state_.score();
  list_waiting();
  double idle_chains = 0;
  while (best_.fill < goal.fill_bound && !waiting_.empty() && !phase.over() && !goal.is_reached(best_)) {
    const double fill = best_.fill;
    const double patience = static_cast<double>(waiting_.size());
    const std::uint32_t chains = std::min(chains_a_round_, 4 * size32(waiting_));
    phase.spend(run_round({TUNE(FILLT, 0.02) * land_.scale, 1, idle_chains > TUNE(WANDER, 20) * patience}, chains));
    idle_chains = best_.fill > fill ? 0 : idle_chains + chains;
    if (idle_chains > TUNE(GIVEUP, 2000) * patience) break;
  }
  if (TUNE(LOG, 0))
    fprintf(stderr, "  fill chains %ld applied %ld waiting %zu\n", std::exchange(tried_, 0), std::exchange(applied_, 0),
            waiting_.size());
  return_to_best();
}

void Annealer::anneal(Phase& phase, const Goal& goal, double heat) {
  best_ = state_.score();
  if (best_.fill < goal.fill_bound) list_waiting();
  const double hottest = heat * TUNE(T0, 0.015) * land_.scale;
  const double coldest = TUNE(T1, 0.002) * land_.scale;
  const double lines = static_cast<double>(problem_.lines.size());
  double next_log = 0;
  for (double progress = 0; (progress = phase.progress()) < 1 && !goal.is_reached(best_);) {
    if (best_.fill >= goal.fill_bound) waiting_.clear();
    const double fill_share = std::min(TUNE(FILLSHARE, 0.1), 20 * static_cast<double>(waiting_.size()) / lines);
    phase.spend(run_round({hottest * std::pow(coldest / hottest, progress), fill_share, false,
                           TUNE(CREDIT, 0.6) * std::max(0.0, 1 - std::pow(progress / TUNE(CEND, 0.9), TUNE(CPOW, 1)))},
                          chains_a_round_));
    if (TUNE(LOG, 0) > 1 && progress >= next_log)
      next_log += 0.1,
          fprintf(stderr, "  p %.2f cur %.2f fill %.0f tried %ld applied %ld\n", progress, state_.score().value,
                  state_.score().fill, std::exchange(tried_, 0), std::exchange(applied_, 0));
  }
  if (TUNE(LOG, 0))
    fprintf(stderr, "  chains %ld applied %ld scale %g\n", std::exchange(tried_, 0), std::exchange(applied_, 0),
            land_.scale);
  return_to_best();
}

}  // namespace domsolve
