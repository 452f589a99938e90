#include "domsolve/solver/lp/configuration_lp.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/lp/price_list.hpp"
#include "domsolve/solver/lp/shortlist.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

// A setting that goes geometrically from one value to another over a phase.
struct Ramp {
  double first;
  double last;

  [[nodiscard]] double at(double progress) const { return first * std::pow(last / first, progress); }
};

// Steps are shares of a row's scale, and inertia a share of a line's. While settling, the step must grow with the
// inertia, or two orders that want the same unit freeze before its price can part them.
constexpr double kFirstStep = 0.15;
constexpr double kFirstStepAgain = 0.05;
constexpr double kLastStep = 0.003;
constexpr double kRefiningStep = 0.002;
constexpr Ramp kFillBoundStep{0.05, 0.0003};
constexpr Ramp kSettlingStep{0.02, 0.12};
constexpr Ramp kFirstInertia{0.015, 0.2};  // by memory
constexpr double kLastInertia = 1.5;

// More passes than these gain nothing that shows.
constexpr double kMostPasses = 1500;
constexpr double kMostSettlingPasses = 1000;

// Cuts are sought, and columns kept, over these parts of the ascent.
constexpr double kCutsFrom = 0.15;
constexpr double kCutsUntil = 0.8;
constexpr int kPassesBetweenCuts = 10;
constexpr double kColumnsFrom = 0.75;
constexpr double kMostColumns = 48;

// A round of refining may take this share of the budget that is left, and is repeated if the bound gains this much.
constexpr double kMostShareOfARound = 0.2;
constexpr double kLeastGainOfARound = 2e-4;

// Fill starts at this many times what few units of it cost more than.
constexpr double kFillPriceMargin = 4;

}  // namespace

ConfigurationLp::ConfigurationLp(const Problem& problem, Settings settings)
    : problem_(problem),
      settings_(std::move(settings)),
      ceilings_(item_ceilings(problem)),
      rows_(problem, ceilings_, settings_.tightened),
      book_(problem),
      proofs_{{instant_bound(problem), {}}} {
  long double out_of_reach = 0;
  for (const ItemCeiling& ceiling : ceilings_) out_of_reach += ceiling.ordered - ceiling.most;
  lower_fill_bound(problem.total_weight - static_cast<double>(out_of_reach));
}

void ConfigurationLp::lower_fill_bound(double fill) {
  const double grain = problem_.fill_grain;
  fill += 1e-13 * problem_.total_weight;
  if (grain > 0) fill = std::floor(fill / grain) * grain;
  fill_bound_ = std::clamp(fill, 0.0, std::min(fill_bound_, std::max(0.0, problem_.total_weight)));
}

void ConfigurationLp::record(const Bound& bound) {
  proofs_.push_back({bound, settings_.keep_prices ? to_price_list(problem_, rows_.prices) : PriceList{}});
}

bool ConfigurationLp::prove(Phase& phase) {
  PerThread<Shortlister> shortlisters;
  std::atomic<bool> shortened = false;
  const auto bound = prove_bound(problem_, ceilings_, rows_.prices, phase.budget(),
                                 [&](OrderIndex order, const Menu& menu, Pricer& pricer) {
                                   if (shortlisters.local(problem_).enter(order, menu, pricer, book_) && !shortened)
                                     shortened = true;
                                 });
  if (!bound) return false;
  shortened_ = shortened;
  full_pass_work_ = 1.5 * bound->work;
  phase.spend(full_pass_work_);
  record(*bound);
  if (ascent_) ascent_->wake();
  return true;
}

bool ConfigurationLp::start(Phase& phase) {
  // Any price of fill gives a true bound. This one is above what any line can cost to ship.
  rows_.prices.fill = problem_.prohibitive_fill_price;
  if (!prove(phase)) return false;
  scales_.emplace(problem_, book_);
  raise_fill_price(problem_.is_cost() ? kFillPriceMargin * scales_->high_fill_cost : 0, scales_->usual_fill_cost);
  return true;
}

// Short items follow, so that their last unit is worth no more than it was.
void ConfigurationLp::raise_fill_price(double price, double from) {
  rows_.fill.price = price;
  for (ItemIndex item = 0; item < ceilings_.size(); ++item) {
    if (!ceilings_[item].is_short) continue;
    const double rise = std::max(0.0, (problem_.is_cost() ? price : ceilings_[item].marginal_price) - from);
    if (rows_.tightened) {
      rows_.shortage[item].price += rise;
    } else {
      const Range stock = problem_.batch.items[item].stock;
      for (StockIndex row = stock.begin; row < stock.end; ++row) rows_.stock[row].price += rise;
    }
  }
  rows_.publish_all();
}

double ConfigurationLp::progress(const Phase& phase, int passes, double most_passes) const {
  // A larger batch has longer chains of prices to work through.
  most_passes *= std::clamp(std::sqrt(static_cast<double>(problem_.lines.size()) / 4000), 1.0, 3.0);
  const double by_size = std::max(100.0, 10 * static_cast<double>(problem_.batch.stock.size()));
  const double by_gap = settings_.gap > 0 ? std::max(100.0, 5 / settings_.gap) : kInfinity;
  return std::min(1.0, std::max(phase.progress(), passes / std::min({most_passes, by_size, by_gap})));
}

// Returns the work done.
double ConfigurationLp::run_pass(Ascent& ascent, const Ascent::Pass& pass, Phase& phase) {
  const double work = ascent.run(pass, phase.budget());
  phase.spend(work);
  pass_work_ = pass_work_ == kInfinity ? work : pass_work_ + 0.01 * (work - pass_work_);
  if (settings_.on_pass) settings_.on_pass();
  return work;
}

void ConfigurationLp::climb(Phase& phase, double first_step, std::optional<double> fill, ColumnPool* pool) {
  if (!ascent_) ascent_.emplace(rows_, book_, *scales_);
  double next_shortlist = 0.03;
  double work_since_shortlist = 0;
  double next_columns = kColumnsFrom;
  int next_cuts = 0;
  double done = 0;
  for (int passes = 0; done < 1 && !phase.budget().must_stop(); ++passes) {
    done = progress(phase, passes, kMostPasses);
    Ascent::Pass pass{.step = Ramp{first_step, kLastStep}.at(done), .fill = fill};
    if (done >= kCutsFrom && done <= kCutsUntil && passes >= next_cuts) {
      pass.find_cuts = true;
      next_cuts = passes + std::max(kPassesBetweenCuts, passes / 20);
    }
    if (done >= std::min(1.0, next_columns)) {
      pass.update = {.every_order = done == 1, .pool = pool};
      next_columns = done + (1 - kColumnsFrom) / kMostColumns;
    }
    work_since_shortlist += run_pass(*ascent_, pass, phase);
    // Shortlists go stale as prices move, which is most at the start.
    if (shortened_ && done >= next_shortlist && done < kColumnsFrom && work_since_shortlist >= 2 * full_pass_work_) {
      prove(phase);
      next_shortlist = 0.05 + 1.6 * done;
      work_since_shortlist = 0;
    }
  }
  prove(phase);
}

void ConfigurationLp::find_prices(Phase& phase) { climb(phase, kFirstStep, std::nullopt, &pool_.emplace(problem_)); }

void ConfigurationLp::refine_prices(Phase& phase) {
  const auto affords_round = [&] {
    return !phase.over() && 2 * full_pass_work_ <= kMostShareOfARound * phase.budget().work_left(thread_count());
  };
  for (double gain = kInfinity; shortened_ && gain > kLeastGainOfARound && affords_round();) {
    const double before = bound(fill_bound_);
    for (double work = 0; work < full_pass_work_ && !phase.budget().must_stop();) {
      work += run_pass(*ascent_, {.step = kRefiningStep}, phase);
    }
    prove(phase);
    gain = relative_gap(before, bound(fill_bound_));
  }
}

MasterResult ConfigurationLp::solve_master(Phase& phase) {
  // The paper's LP must ship all that it can, whatever that costs.
  const bool fill_first = problem_.is_cost() && !rows_.tightened;
  std::optional<Rows> before;
  if (fill_first) raise_fill_price(64 * scales_->highest_fill_cost, before.emplace(rows_).fill.price);
  const MasterResult result = generate_columns(rows_, *pool_, *scales_, phase, [this](const Bound& bound) {
    record(bound);
    if (settings_.on_pass) settings_.on_pass();
  });
  if (before) rows_.restore(std::move(*before));
  ascent_->wake();
  return result;
}

FractionalPlan ConfigurationLp::settle(Phase& phase, double memory) {
  const Ramp inertia{kFirstInertia.at(memory), kLastInertia};
  Rows before = rows_;
  ColumnPool pool(problem_);
  // The last two passes make the mix, so an order that still swings between two plans is left to the rounding.
  for (int passes = 0, last_passes = 2; last_passes > 0 && !phase.budget().must_stop(); ++passes) {
    const double done = progress(phase, passes, kMostSettlingPasses);
    Ascent::Pass pass{.step = kSettlingStep.at(done), .find_cuts = passes % kPassesBetweenCuts == 0};
    pass.update = {
        .every_order = done == 1, .inertia = scales_->line * inertia.at(done), .pool = done == 1 ? &pool : nullptr};
    run_pass(*ascent_, pass, phase);
    last_passes -= done == 1 ? 1 : 0;
  }

  rows_.restore(std::move(before));
  ascent_->wake();
  return phase.budget().must_stop() ? FractionalPlan{} : pool.mix();
}

void ConfigurationLp::price_fill(Phase& phase, double fill) { climb(phase, kFirstStepAgain, fill, nullptr); }

// With no costs and a price of 1 on fill, the bound says how much fill is out of reach.
void ConfigurationLp::bound_fill(Phase& phase) {
  Rows rows(problem_, ceilings_, true);
  rows.prices.cost_weight = 0;
  // The prices that bound cost are nearly right for this, in units of the price of fill.
  const auto copy = [this](std::vector<Multiplier>& to, const std::vector<Multiplier>& from) {
    for (std::size_t row = 0; row < to.size(); ++row) to[row].price = from[row].price / rows_.fill.price;
  };
  copy(rows.stock, rows_.stock);
  copy(rows.shortage, rows_.shortage);
  copy(rows.packages, rows_.packages);
  copy(rows.handling, rows_.handling);
  rows.cuts = rows_.cuts;
  for (std::vector<CutRow>& cuts : rows.cuts) {
    for (CutRow& cut : cuts) cut.multiplier = {cut.multiplier.price / rows_.fill.price};
  }
  for (ItemIndex item = 0; item < rows.cuts.size(); ++item) rows.list_surcharges(item);
  rows.fill.price = 1;
  rows.publish_all();

  Ascent ascent(rows, book_, *scales_);
  double done = 0;
  for (int passes = 0; (done = progress(phase, passes, kMostPasses)) < 1; ++passes) {
    run_pass(
        ascent,
        {.step = kFillBoundStep.at(done), .find_cuts = (passes + 1) % kPassesBetweenCuts == 0 && done <= kCutsUntil},
        phase);
  }
  if (const auto bound = prove_bound(problem_, ceilings_, rows.prices, phase.budget())) {
    phase.spend(bound->work);
    lower_fill_bound(problem_.total_weight - bound->at_full_fill);
  }
}

const ConfigurationLp::Proof& ConfigurationLp::best_proof(double fill) const {
  return *std::ranges::max_element(proofs_, {}, [&](const Proof& proof) { return proof.bound.at(problem_, fill); });
}

double ConfigurationLp::bound(double fill) const { return best_proof(fill).bound.at(problem_, fill); }

PriceList ConfigurationLp::price_list(double fill) const { return best_proof(fill).prices; }

double ConfigurationLp::fill_mismatch(double fill) const {
  return ascent_ ? rows_.fill.price * std::abs(ascent_->mean_fill() - fill) : 0;
}

FractionalPlan ConfigurationLp::take_solution() {
  FractionalPlan plan = pool_->mix();
  pool_.reset();
  return plan;
}

}  // namespace domsolve
