#include "domsolve/solver/search/annealer.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/search/tuning.hpp"
#include "domsolve/util/maths.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChainsATask = 16;

// No more than the money that the plan moves for each line, which is less where most stores are absurdly dear.
double search_scale(const Problem& problem, State& state, double line_scale) {
  state.recount();
  const double turnover = state.turnover();
  return turnover > 0 ? std::min(line_scale, 2 * turnover / static_cast<double>(problem.lines.size())) : line_scale;
}

}  // namespace

Annealer::Annealer(const Problem& problem, State& state, const Shortlists& lists, const Prices& prices,
                   const Ceilings& ceilings, double line_scale, Phase& phase)
    : problem_(problem),
      state_(state),
      ceilings_(ceilings),
      scale_(search_scale(problem, state, line_scale)),
      candidates_(problem, lists, prices, scale_, phase),
      context_{problem, state, lists, prices, candidates_, scale_},
      chains_a_round_(std::clamp(size32(problem.orders) / 8, 1U, 8192U)),
      changed_in_(problem.orders.size()),
      in_undo_(problem.lines.size()) {
  tasks_.resize(chunk_count(chains_a_round_, kChainsATask));
}

// Returns the work done.
double Annealer::renew_seeds() {
  seeds_ = candidates_.seeds(state_, round_);
  chains_since_seeds_ = 0;
  return 25 * static_cast<double>(problem_.lines.size());
}

// The unshipped lines that have somewhere to go, of items that could ship more than they do.
void Annealer::list_waiting() {
  std::vector<std::vector<LineIndex>> parts(chunk_count(size32(problem_.items), 256));
  for_chunks(size32(problem_.items), 256, [&](std::uint32_t part, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      const std::size_t listed = parts[part].size();
      Fill shipped = ceilings_.items[item].ordered;
      for (const LineIndex line : problem_.lines_of(item)) {
        const Quantity missing = state_.missing(line);
        if (missing == 0 || ceilings_.has_option[line] == 0) continue;
        shipped -= Fill{problem_.lines[line].weight} * missing;
        parts[part].push_back(line);
      }
      if (problem_.reaches(shipped, ceilings_.items[item].most)) parts[part].resize(listed);
    }
  });
  waiting_.clear();
  for (const std::vector<LineIndex>& part : parts) waiting_.insert(waiting_.end(), part.begin(), part.end());
  listed_in_ = round_;
}

void Annealer::try_chains(const Round& round, std::uint32_t task, std::uint32_t count) {
  Chain& chain = chains_.local(context_);
  Random random(problem_.model.seed, std::uint64_t{round_} * tasks_.size() + task);
  for (; count > 0; --count) {
    Chain::Aim aim{.tolerance = -round.temperature * maths::log(1 - random.uniform()),
                   .most_loss = kChain.most_loss * scale_ + 2 * round.temperature};
    LineIndex seed = random.below(size32(problem_.lines));
    if (!seeds_.empty() && random.chance(round.aimed_share)) seed = seeds_[random.below(size32(seeds_))];
    if (!waiting_.empty() && random.chance(round.fill_share)) {
      seed = waiting_[random.below(size32(waiting_))];
      aim.for_fill = state_.missing(seed) > 0;
      if (!aim.for_fill && round.fill_share == 1) continue;
    }
    if (chain.run(seed, aim, random)) tasks_[task].moves.add(problem_, chain.trial());
  }
  tasks_[task].work = 500 + static_cast<double>(chain.take_work());
}

void Annealer::apply_moves(const MoveList& moves) {
  const auto order_of = [this](const MoveList::LineChange& change) { return problem_.batch.lines[change.line].order; };
  for (std::uint32_t move = 0; move < moves.size(); ++move) {
    const auto changes = moves.lines(move);
    const bool spoilt =
        std::ranges::any_of(changes, [&](const auto& change) { return changed_in_[order_of(change)] == round_; });
    if (spoilt || !moves.fits(move, problem_, state_)) continue;
    for (const MoveList::LineChange& change : changes) {
      changed_in_[order_of(change)] = round_;
      if (in_undo_[change.line]) continue;
      in_undo_[change.line] = true;
      const auto shares = state_.shares(change.line);
      undo_.push_back({change.line,
                       {size32(undo_shares_), size32(undo_shares_) + size32(shares)},
                       state_.parcels(order_of(change))});
      undo_shares_.insert(undo_shares_.end(), shares.begin(), shares.end());
    }
    moves.apply(move, problem_, state_);

    if (!waiting_.empty()) {
      for (const MoveList::LineChange& change : changes) {
        if (state_.missing(change.line) > 0) waiting_.push_back(change.line);
      }
    }
    if (problem_.is_better(state_.score(), best_)) take_as_best();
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
  if (!waiting_.empty() && static_cast<double>(round_ - listed_in_) * chains > lines) {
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
  // An order's first entry has its parcels from before any of its lines changed.
  for (auto undo = undo_.rbegin(); undo != undo_.rend(); ++undo) {
    state_.set_parcels(problem_.batch.lines[undo->line].order, undo->parcels);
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
  while (!problem_.reaches(best_.fill, goal.fill_bound) && !waiting_.empty() && !phase.over() &&
         !goal.is_reached(best_)) {
    const Fill fill = best_.fill;
    const auto waiting = static_cast<double>(waiting_.size());
    const std::uint32_t chains = std::min(chains_a_round_, 4 * size32(waiting_));
    phase.spend(run_round({.temperature = kRepair.temperature * scale_, .fill_share = 1}, chains));
    idle_chains = best_.fill > fill ? 0 : idle_chains + chains;
    if (best_.fill > fill) last_gain = phase.progress();
    if (idle_chains > kRepair.give_up_after * waiting || phase.progress() > 0.15 + 2 * last_gain) break;
  }
  return_to_best();
}

void Annealer::anneal(Phase& phase, const Goal& goal, const Schedule& schedule) {
  take_as_best();
  if (!problem_.reaches(best_.fill, goal.fill_bound)) list_waiting();
  chains_since_seeds_ = kInfinity;
  const auto lines = static_cast<double>(problem_.lines.size());
  for (double progress = 0; (progress = phase.progress()) < 1 && !goal.is_reached(best_);) {
    if (problem_.reaches(best_.fill, goal.fill_bound)) waiting_.clear();
    if (chains_since_seeds_ > lines / 4) phase.spend(renew_seeds());
    chains_since_seeds_ += chains_a_round_;
    const Round round{
        .temperature = scale_ * schedule.hottest * maths::pow(schedule.coldest / schedule.hottest, progress),
        .fill_share = std::min(0.1, 20 * static_cast<double>(waiting_.size()) / lines),
        .aimed_share = kAnnealing.aimed_share};
    phase.spend(run_round(round, chains_a_round_));
    if (schedule.leaves_start && progress < 0.1) take_as_best();
  }
  return_to_best();
}

}  // namespace domsolve
