#include "domsolve/solver/lp/configuration_lp.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "domsolve/solver/lp/first_bound.hpp"
#include "domsolve/solver/lp/price_list.hpp"
#include "domsolve/solver/lp/shortlist.hpp"
#include "domsolve/solver/lp/tuning.hpp"

namespace domsolve {
namespace {

Ascent::Pass climbing_pass(double step) {
  const double penalty = kAscent.penalty * step;
  return {.step = step, .steady_share = kAscent.steady_share, .gain = penalty, .update = {.penalty = penalty}};
}

double fading(double progress) { return std::min(1.0, (1 - progress) / kAscent.taper + kAscent.least_taper); }

}  // namespace

ConfigurationLp::ConfigurationLp(const Problem& problem, Settings settings)
    : problem_(problem),
      settings_(std::move(settings)),
      ceilings_(problem),
      rows_(problem, ceilings_, settings_.tightened),
      lists_(problem),
      proofs_{{instant_bound(problem), {}}},
      first_step_(settings_.start != nullptr ? kAscent.first_step_warm : kAscent.step.first) {
  ceilings_.measure(problem);
  lower_fill_bound(ceilings_.total);
  if (settings_.start != nullptr) take_prices(rows_, *settings_.start);
}

Ascent& ConfigurationLp::ascent() {
  if (!ascent_) ascent_.emplace(rows_, lists_, *scales_);
  return *ascent_;
}

void ConfigurationLp::lower_fill_bound(Fill fill) {
  const Fill grain = problem_.fill_grain;
  if (grain > 0) fill = std::floor((fill + problem_.fill_slack(fill)) / grain) * grain;
  fill_bound_ = std::clamp<Fill>(fill, 0, fill_bound_);
}

// Keeps the bounds that are the best at some fill.
void ConfigurationLp::record(const Bound& bound) {
  const auto beats = [](const Bound& a, const Bound& b) {
    return a.at_ceiling >= b.at_ceiling && a.fill_price <= b.fill_price;
  };
  if (std::ranges::any_of(proofs_, [&](const Proof& proof) { return beats(proof.bound, bound); })) return;
  std::erase_if(proofs_, [&](const Proof& proof) { return beats(bound, proof.bound); });
  proofs_.push_back({bound, settings_.keep_prices ? to_price_list(rows_, bound.fill_price) : PriceList{}});
}

std::optional<BoundSum> ConfigurationLp::renew_shortlists(Phase& phase, FullPass pass) {
  PerThread<Shortlister> shortlisters;
  std::atomic<bool> shortened = false;
  pass.settings.likely_stores = likely_stores_ && pass.settings.for_lists;
  if (ascent_) pass.settings.last = ascent_->loads().draws().data();
  pass.visit = [&, first = pass.visit](OrderIndex order, FullPricer& full) {
    if (first) first(order, full);
    const Menu& menu = full.menu();
    if (shortlisters.local(problem_).enter(order, full, lists_) && !shortened) shortened = true;
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      if (menu.range_of(line).empty()) ceilings_.has_option[line] = 0;
    }
  };
  const std::optional<BoundSum> orders = price_all_orders(problem_, rows_.prices, phase.budget(), pass);
  if (orders) phase.spend(orders->work);
  if (!orders || pass.parts > 1) return orders;
  // With days, a menu itself grows as capacities get a price.
  shortened_ = shortened || likely_stores_ || (problem_.batch.horizon_days > 0 && problem_.limits.has_capacities());
  renewal_work_ = orders->work;
  if (!likely_stores_) full_pass_work_ = orders->work;
  if (ascent_) ascent_->loads().wake();
  return orders;
}

bool ConfigurationLp::prove(Phase& phase, bool thorough) {
  FullPass pass{{.thorough = thorough, .spare_day = !likely_stores_}};
  if (ascent_) pass.settings.last = ascent_->loads().draws().data();
  const std::optional<BoundSum> orders =
      likely_stores_ ? price_all_orders(problem_, rows_.prices, phase.budget(), pass) : renew_shortlists(phase, pass);
  if (orders && likely_stores_) phase.spend(full_pass_work_ = orders->work);
  if (orders) record(complete_bound(problem_, ceilings_, rows_.prices, *orders));
  return orders.has_value();
}

// From a sample of the orders.
bool ConfigurationLp::is_full_pass_dear(Phase& phase) {
  constexpr std::uint32_t kParts = 128;
  if (!phase.budget().timed() || problem_.batch.services.empty() ||
      problem_.orders.size() < kParts * lists_.page_size())
    return false;
  const auto began = RunBudget::Clock::now();
  const auto sample = price_all_orders(problem_, rows_.prices, phase.budget(), {.parts = kParts});
  if (!sample) return false;
  full_pass_work_ = kParts * sample->work;
  RunBudget budget = phase.budget();
  budget.calibrate(sample->work, thread_count(), began);
  return full_pass_work_ > kShortlist.dear_pass * budget.work_left(thread_count());
}

bool ConfigurationLp::start(Phase& phase, bool thorough, std::optional<Fill> fill) {
  likely_stores_ = !thorough && is_full_pass_dear(phase);
  if (!(likely_stores_ ? list_likely_stores(phase) : prove_first(phase, thorough, fill))) return false;
  scales_.emplace(problem_, lists_);
  start_fill_price();
  if (settings_.start != nullptr) take_shortage_prices(rows_, *settings_.start);
  return true;
}

bool ConfigurationLp::list_likely_stores(Phase& phase) {
  if (!renew_shortlists(phase, {{.fill_first = problem_.is_cost(), .thorough = false, .for_lists = true}}))
    return false;
  ceilings_.measure(problem_);
  lower_fill_bound(ceilings_.total);
  return true;
}

bool ConfigurationLp::prove_first(Phase& phase, bool thorough, std::optional<Fill> fill) {
  FullPass pass{{.fill_first = problem_.is_cost(), .thorough = thorough}};
  std::optional<FirstBound> first;
  if (problem_.is_cost() && fill && !phase.budget().interrupted()) {
    first.emplace(problem_);
    pass.visit = [&first](OrderIndex order, FullPricer& full) { first->add(order, full); };
  }
  const std::optional<BoundSum> orders = renew_shortlists(phase, pass);
  if (!orders && (!first || phase.budget().interrupted())) return false;
  if (std::ranges::count(ceilings_.has_option, 0) > 0) ceilings_.measure(problem_);
  if (first && (!orders || !problem_.reaches(*fill, ceilings_.total))) {
    Fill missing = -*fill;
    for (const ItemCeiling& item : ceilings_.items) missing += item.ordered;
    record(complete_bound(problem_, ceilings_, rows_.prices, first->sum(missing)));
  }
  if (!orders) return false;
  lower_fill_bound(ceilings_.total);
  record(complete_bound(problem_, ceilings_, rows_.prices, *orders));
  return true;
}

// Fill starts at well above what it costs, and a short item's last unit at no more than it costs or earns.
void ConfigurationLp::start_fill_price() {
  if (problem_.is_cost()) {
    // A bound falls by the greatest worth of any item for each unit left out, so all have the same if they nearly do.
    const double usual = kAscent.fill_price_margin * scales_->high_fill_cost;
    const double dearest = kAscent.item_worth_margin * scales_->highest_fill_cost;
    rows_.fill.price = dearest <= kAscent.fill_price_stretch * usual ? std::max(usual, dearest) : usual;
  }
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    const Scales::Item& scale = scales_->items[item];
    if (problem_.is_cost()) rows_.least_worth[item] = kAscent.item_worth_margin * scale.highest_fill_cost;
    if (!ceilings_.items[item].is_short) continue;
    const double worth = problem_.is_cost() ? rows_.full_worth(item) : ceilings_.items[item].marginal_price;
    const double price = std::max(0.0, worth - scale.usual_fill_cost);
    if (rows_.has_shortage_row(item)) {
      rows_.shortage[item].price = price;
      continue;
    }
    for (StockIndex row = problem_.items[item].rows.begin; row < problem_.items[item].rows.end; ++row) {
      if (problem_.batch.stock[row].later == 0) rows_.set_price(Limits::of_stock(row), price);
    }
  }
  rows_.publish_all();
}

double ConfigurationLp::progress(const Phase& phase, int passes, double most_passes) const {
  // A larger batch has longer chains of prices to work through.
  most_passes *= std::clamp(std::sqrt(static_cast<double>(problem_.lines.size()) / 4000), 1.0, 3.0);
  const double by_size = std::max(100.0, 10 * static_cast<double>(problem_.limits.size()));
  const double by_gap = settings_.gap > 0 ? std::max(100.0, 5 / settings_.gap) : kInfinity;
  return std::min(1.0, std::max(phase.progress(), passes / std::min({most_passes, by_size, by_gap})));
}

// An item that is dear to ship is worth more than others, so that it ships at all. Where stores are full, it would then
// crowd out more fill than it brings.
void ConfigurationLp::share_one_fill_price() {
  stores_are_full_ = true;
  const double price = kAscent.fill_price_if_full * rows_.fill.price;
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    double& shortage = rows_.shortage[item].price;
    if (shortage > 0) shortage = std::max(0.0, shortage + price - rows_.full_worth(item));
    rows_.least_worth[item] = 0;
  }
  rows_.fill.price = price;
  rows_.publish_all();
  ascent().loads().wake();
}

// How many times as much a line may gain or lose as the scales say, since packages have a price. Where stores are full
// that is the worth of the fill that a package carries, far above any cost.
double ConfigurationLp::dearness() const {
  const auto& prices = rows_.prices.package;
  return 1 + (prices.empty() ? 0 : std::accumulate(prices.begin(), prices.end(), 0.0) / size32(prices) / scales_->line);
}

// Returns the work done.
double ConfigurationLp::run_pass(Ascent& ascent, Ascent::Pass pass, Phase& phase) {
  pass.share_of_level = kAscent.share_of_level / dearness();
  const double work = ascent.run(pass, phase.budget());
  phase.spend(work);
  if (ascent_) mean_fill_ = ascent_->mean_fill();
  pass_work_ = pass_work_ == kInfinity ? work : pass_work_ + 0.05 * (work - pass_work_);
  if (settings_.on_pass) settings_.on_pass();
  return work;
}

void ConfigurationLp::climb(Phase& phase, double first_step, std::optional<Fill> fill, ColumnPool* pool) {
  double renewed = 0;  // in passes over all orders
  std::uint32_t part = 0;
  const std::uint32_t pages = chunk_count(size32(problem_.orders), lists_.page_size());
  const std::uint32_t parts = std::clamp(pages / 4, 1U, kAscent.renewal_parts);
  double pass_work = 0;
  double next_columns = kAscent.columns_from;
  int next_cuts = 0;
  double done = 0;
  int passes = 0;
  for (; done < 1 && !phase.budget().must_stop(); ++passes) {
    done = progress(phase, passes, kAscent.most_passes);
    Ascent::Pass pass =
        climbing_pass(Ramp{first_step, kAscent.step.last}.at(done) * fading(done) * maths::pow(dearness(), 1 - done));
    pass.fill = fill;
    if (!fill && !stores_are_full_ && problem_.is_cost() && dearness() > 2) share_one_fill_price();
    if (passes > 0 && passes >= next_cuts) {
      pass.find_cuts = true;
      next_cuts = passes + std::max(kAscent.passes_between_cuts, passes / 20);
    }
    if (pool != nullptr && done >= std::min(1.0, next_columns)) {
      pass.update.every_order = done == 1;
      pass.update.pool = pool;
      next_columns = done + (1 - kAscent.columns_from) / kAscent.most_columns;
    }
    pass_work += run_pass(ascent(), pass, phase);
    // Shortlists go stale as prices move. They are renewed a part at a time, or a row that all had passed over would be
    // wanted by all at once.
    const double due = std::min(kAscent.most_renewals * done,
                                kAscent.renewal_share * (likely_stores_ ? 0.4 : 1) * pass_work / renewal_work_);
    for (; shortened_ && renewed + 1.0 / parts <= due && !phase.over(); renewed += 1.0 / parts) {
      renew_shortlists(phase,
                       {.settings = {.thorough = false, .for_lists = true}, .parts = parts, .part = part++ % parts});
    }
  }
  prove(phase);
}

void ConfigurationLp::find_prices(Phase& phase, bool keep_columns) {
  climb(phase, first_step_, std::nullopt, keep_columns ? &pool_.emplace(problem_) : nullptr);
  first_step_ = kAscent.first_step_warm;
}

MasterResult ConfigurationLp::solve_master(Phase& phase) {
  if (!pool_) return MasterResult::stopped;
  // The paper's LP must ship all that it can, whatever that costs. Short items' stock follows the price of fill.
  std::optional<Multipliers> before;
  if (problem_.is_cost() && !rows_.tightened) {
    before = rows_.save();
    const double price = 256 * scales_->highest_fill_cost;
    for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
      const Range stock = ceilings_.items[item].is_short ? problem_.items[item].rows : Range{};
      for (LimitIndex row = stock.begin; row < stock.end; ++row)
        rows_.limits[row].price += price - rows_.full_worth(item);
    }
    rows_.fill.price = price;
    rows_.publish_all();
  }
  const MasterResult result = generate_columns(rows_, *pool_, *scales_, phase, [this](const Bound& bound) {
    record(bound);
    if (settings_.on_pass) settings_.on_pass();
  });
  if (before) rows_.restore(std::move(*before));
  ascent().loads().wake();
  return result;
}

FractionalPlan ConfigurationLp::settle(Phase& phase, double memory) {
  const Ramp penalties{kSettling.first_penalty.at(memory), kSettling.last_penalty};
  Multipliers before = rows_.save();
  int passes = 0;
  for (double done = 0; done < 1 && !phase.budget().must_stop(); ++passes) {
    done = progress(phase, passes, kSettling.most_passes);
    const double penalty = penalties.at(done) * maths::pow(dearness(), done);
    const Ascent::Pass pass{.step = kSettling.step.at(done),
                            .steady_share = kSettling.steady_share,
                            .gain = kSettling.gain * penalty,
                            .find_cuts = passes % kSettling.passes_between_cuts == 0,
                            .update = {.penalty = penalty, .inertia = kSettling.inertia * penalty * scales_->line}};
    run_pass(ascent(), pass, phase);
  }
  if (phase.budget().must_stop()) return {};
  rows_.restore(std::move(before));
  ascent().loads().wake();
  return single_columns(problem_, ascent().loads().allocation());
}

void ConfigurationLp::price_fill(Phase& phase, Fill fill) {
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    double& shortage = rows_.shortage[item].price;
    shortage = std::max(0.0, shortage - (rows_.full_worth(item) - rows_.fill.price));
    rows_.least_worth[item] = 0;
    rows_.publish_worth(item);
  }
  climb(phase, kAscent.first_step_warm, fill, nullptr);
}

// With no costs and a price of 1 on fill, the bound says how much fill is out of reach.
void ConfigurationLp::bound_fill(Phase& phase) {
  // The prices that bound cost are nearly right for this, in units of the price of fill.
  Multipliers scaled = rows_.save();
  for (LimitIndex limit = 0; limit < scaled.limits.size(); ++limit)
    scaled.limits[limit] = {problem_.limits.most(limit) == kUnlimited ? 0
                                                                      : scaled.limits[limit].price / rows_.fill.price};
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    scaled.shortage[item] = {scaled.shortage[item].price / rows_.full_worth(item)};
    scaled.least_worth[item] = 0;
    for (CutRow& cut : scaled.cuts[item]) cut.multiplier = {cut.multiplier.price / rows_.fill.price};
  }
  scaled.fill = {1};
  Rows rows(problem_, ceilings_, true);
  rows.prices.cost_weight = 0;
  rows.restore(std::move(scaled));

  Ascent ascent(rows, lists_, *scales_);
  double done = 0;
  for (int passes = 0; (done = progress(phase, passes, kAscent.most_passes)) < 1; ++passes) {
    Ascent::Pass pass = climbing_pass(kAscent.fill_bound_step.at(done));
    pass.find_cuts = (passes + 1) % kAscent.passes_between_cuts == 0;
    run_pass(ascent, pass, phase);
  }
  if (const auto orders = price_all_orders(problem_, rows.prices, phase.budget(), {})) {
    phase.spend(orders->work);
    const Fill out_of_reach = complete_bound(problem_, ceilings_, rows.prices, *orders).at_ceiling * Fill{kUnit};
    lower_fill_bound(ceilings_.total * (1 + 0x1p-60L) + problem_.fill_slack(ceilings_.total) - out_of_reach);
  }
}

const ConfigurationLp::Proof& ConfigurationLp::best_proof(Fill fill) const {
  return *std::ranges::max_element(proofs_, {}, [&](const Proof& proof) { return proof.bound.at(problem_, fill); });
}

double ConfigurationLp::bound(Fill fill) const { return best_proof(fill).bound.at(problem_, fill); }

double ConfigurationLp::fill_mismatch(Fill fill) const {
  if (!mean_fill_) return 0;
  const Fill below_ceiling = std::max<Fill>(0, ceilings_.total - fill);
  const double steeper = std::max(0.0, best_proof(fill).bound.fill_price - rows_.fill.price);
  return static_cast<double>((rows_.fill.price * std::abs(*mean_fill_ - fill) + steeper * below_ceiling) / kUnit);
}

FractionalPlan ConfigurationLp::take_solution() {
  FractionalPlan plan = pool_ ? pool_->mix() : single_columns(problem_, ascent().loads().allocation());
  pool_.reset();
  return plan;
}

}  // namespace domsolve
