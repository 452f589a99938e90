#include "domsolve/lp/configuration_lp.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "domsolve/lp/price_list.hpp"
#include "domsolve/lp/shortlist.hpp"
#include "domsolve/util/tune.hpp"

namespace domsolve {
namespace {

constexpr double kCutsFrom = 0.15;
constexpr double kCutsUntil = 0.8;
constexpr double kColumnsFrom = 0.75;
constexpr double kMostColumns = 48;

double step_at(double progress, double first, double last) { return first * std::pow(last / first, progress); }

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
  if (TUNE(LOG, 0)) fprintf(stderr, "  proof %.3f (mu %.2f)\n", bound->at(problem_, fill_bound_), rows_.prices.fill);
  if (ascent_) ascent_->wake();
return true;
}

bool ConfigurationLp::start(Phase& phase) {
  // Any price of fill gives a true bound. This one is above what any line can cost to ship.
  rows_.prices.fill = problem_.prohibitive_fill_price;
  if (!prove(phase)) return false;
  scales_.emplace(problem_, book_);
  raise_fill_price(problem_.is_cost() ? TUNE(MU, 4) * scales_->high_fill_cost : 0, scales_->usual_fill_cost);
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

// More passes than this gain nothing that shows.
double ConfigurationLp::most_passes() const {
  return std::clamp(10.0 * static_cast<double>(problem_.batch.stock.size()), 100.0, TUNE(PASSES, 1500));
}

void ConfigurationLp::climb(Phase& phase, const Climb& climb) {
  if (!ascent_) ascent_.emplace(rows_, book_, *scales_);
  double next_shortlist = 0.03;
  double work_since_shortlist = 0;
  double next_columns = kColumnsFrom;
  double next_cuts = 0;
  int passes = 0;
  for (bool last = false; !last && !phase.budget().must_stop(); ++passes) {
    const double progress = std::min(1.0, std::max(phase.progress(), passes / most_passes()));
    last = progress >= 1;
    Ascent::Pass pass{.step = step_at(progress, climb.first_step, climb.last_step), .fill = climb.fill};
    if (progress >= TUNE(CFROM, 0.15) && progress <= TUNE(CUNTIL, 0.8) && passes >= next_cuts) {
      pass.find_cuts = TUNE(CUTS, 1);
      next_cuts = passes + std::max(TUNE(CUTEVERY, 10), passes / 20.0);
    }
    if (progress >= next_columns || last) {
      pass.update = {.every_order = last, .pool = climb.pool};
      next_columns = progress + (1 - kColumnsFrom) / kMostColumns;
    }
    const double work = ascent_->run(pass, phase.budget());
    phase.spend(work);
    work_since_shortlist += work;
    if (shortened_ && progress >= next_shortlist && progress < kColumnsFrom &&
        work_since_shortlist >= TUNE(REFRESH, 1.5) * full_pass_work_) {
      prove(phase);
      next_shortlist = 0.05 + 1.6 * progress;
      work_since_shortlist = 0;
    }
    if (settings_.on_pass) settings_.on_pass();
  }
  prove(phase);
  if (TUNE(LOG, 0)) {
    size_t n = 0;
    for (auto& c : rows_.cuts) n += c.size();
    fprintf(stderr, "  passes %d cuts %zu\n", passes, n);
  }
}

void ConfigurationLp::find_prices(Phase& phase) {
  pool_.emplace(problem_);
  climb(phase, {TUNE(S0, 0.15), TUNE(S1, 0.003), std::nullopt, &*pool_});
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

FractionalPlan ConfigurationLp::settle(Phase& phase) {
  Rows before = rows_;
  Ascent& ascent = *ascent_;
ColumnPool pool(problem_);
  int passes = 0;
  for (bool last = false; !last && !phase.budget().must_stop(); ++passes) {
    const double progress = std::min(1.0, std::max(phase.progress(), passes / most_passes()));
    last = progress >= 1;
    Ascent::Pass pass{step_at(progress, TUNE(DS0, 0.02), TUNE(DS1, 0.12)), passes % int(TUNE(DCUTS, 10)) == 0};
    
    pass.update.inertia = scales_->line * step_at(progress, TUNE(I0, 0.07), TUNE(I1, 1.5));
    if (last) pass.update.pool = &pool, pass.update.every_order = true;
    phase.spend(ascent.run(pass, phase.budget()));
    if (settings_.on_pass) settings_.on_pass();
  }
  if (TUNE(LOG, 0)) fprintf(stderr, "  dive passes %d\n", passes);
  rows_.restore(std::move(before));
  ascent.wake();
  return pool.mix();
}

void ConfigurationLp::price_fill(Phase& phase, double fill) {
  climb(phase, {TUNE(F0, 0.05), TUNE(S1, 0.003), fill, nullptr});
}

// With no costs and a price of 1 on fill, the bound says how much fill is out of reach.
void ConfigurationLp::bound_fill(Phase& phase, double fill) {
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
  for (int passes = 0; !phase.over() && passes < most_passes(); ++passes) {
    const double progress = std::max(phase.progress(), passes / most_passes());
    const bool find_cuts = passes % 15 == 14 && progress <= kCutsUntil;
    phase.spend(ascent.run({step_at(progress, TUNE(G0, 0.05), TUNE(G1, 0.0003)), find_cuts}, phase.budget()));
    if (settings_.on_pass) settings_.on_pass();
  }
  if (const auto bound = prove_bound(problem_, ceilings_, rows.prices, phase.budget())) {
    phase.spend(bound->work);
    if (TUNE(LOG, 0))
      fprintf(stderr, "  fill bound %.3f (was %.3f, have %.3f)\n", problem_.total_weight - bound->at_full_fill,
              fill_bound_, fill);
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
