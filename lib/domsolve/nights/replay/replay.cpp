#include "domsolve/nights/replay/replay.hpp"

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/model/plan_loads.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/nights/ahead/look_ahead.hpp"
#include "domsolve/nights/replay/season.hpp"
#include "domsolve/report/penalties.hpp"
#include "domsolve/solver/solve.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve::nights {
namespace {

Plan solve_by(const Batch& batch, const ReplaySettings& replay, Algorithm algorithm) {
  SolveSettings settings{.model = replay.model, .threads = static_cast<int>(thread_count()), .effort = replay.effort};
  settings.model.algorithm = algorithm;
  return solve(batch, settings);
}

// The plan's packages of day 0, without its figures.
Plan first_day_of(const Plan& plan) {
  Plan today{.parcels = plan.parcels, .parcel_lines = plan.parcel_lines};
  for (Shipment shipment : plan.shipments) {
    if (shipment.day > 0) continue;
    const auto lines = slice(plan.shipped_lines, shipment.lines);
    shipment.lines = {size32(today.shipped_lines), size32(today.shipped_lines) + size32(lines)};
    today.shipped_lines.insert(today.shipped_lines.end(), lines.begin(), lines.end());
    today.shipments.push_back(shipment);
  }
  return today;
}

// Only a parcel can be late: a promise without a late_penalty is hard.
std::int64_t late_lines_of(const Batch& batch, const Plan& plan, const Shipment& shipment) {
  std::vector<LineIndex> late;
  for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
    if (parcel.days <= batch.orders[shipment.order].max_days + kDaySlack) continue;
    for (const ShippedLine& part : slice(plan.parcel_lines, parcel.lines)) late.push_back(part.line);
  }
  std::ranges::sort(late);
  return std::unique(late.begin(), late.end()) - late.begin();
}

// Takes the plan's packages out of the season. `state.open` must be the orders of its batch, which has no forecast
// steps. An order of that batch has waited `waited(order)` days more than its packages' own days say.
template <class Waited>
Figures send(const Season& season, const NightBatch& night, const Plan& plan, SeasonState& state,
             const Waited& waited) {
  const Batch& batch = night.batch;
  const Limits limits(batch);
  Figures figures{.penalty = PlanLoads(batch, limits, plan).penalty(limits)};
  for (const Shipment& shipment : plan.shipments) {
    const Order& order = batch.orders[shipment.order];
    figures.cost += shipment.cost;
    figures.penalty += sum_of(penalties_of(batch, plan, shipment));
    ++figures.packages;
    figures.split_orders += ++state.open[shipment.order].packages == 2 ? 1 : 0;
    figures.late_lines += late_lines_of(batch, plan, shipment);
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) {
      const double units = to_units(part.quantity);
      figures.units_shipped += units;
      figures.revenue += units * batch.lines[part.line].price;
      figures.penalty += units * order.wait_penalty * waited(order);
      season.ship(night.lines[part.line], shipment.store, part.quantity, state);
    }
  }
  return figures;
}

class Player {
 public:
  Player(const Season& season, const ReplaySettings& settings, Policy policy)
      : season_(season), settings_(settings), state_(season.start()) {
    result_.policy = policy;
  }

  void play() {
    for (std::uint32_t night = 0; night < season_.nights(); ++night) {
      if (settings_.on_progress) settings_.on_progress(name_of(result_.policy), night, season_.nights());
      const double lost = season_.sell_walk_ins(night, state_);
      for (const OrderIndex order : season_.orders_of(night)) state_.open.push_back({order});
      Figures figures = state_.open.empty() ? Figures() : route(night);
      figures.walk_in_units_lost = lost;
      figures.unshipped_lines = close_orders(night);
      add(figures);
    }
  }

  [[nodiscard]] const PolicyResult& result() const { return result_; }
  [[nodiscard]] const SeasonState& state() const { return state_; }

 private:
  [[nodiscard]] Plan plan_ahead(const Batch& tonight, std::uint32_t night) const {
    const AheadSettings settings{settings_.model, season_.nights() - 1 - night, settings_.lost_sale,
                                 settings_.forecast_effort};
    Batch kept = tonight;
    add_steps(kept, look_ahead(tonight, {season_.batch(), night, 0}, settings));
    return solve_by(kept, settings_, Algorithm::automatic);
  }

  Figures route(std::uint32_t night) {
    constexpr std::array kAlgorithms{Algorithm::assigned, Algorithm::nearest, Algorithm::greedy, Algorithm::automatic};
    const Policy policy = result_.policy;
    const NightBatch tonight = season_.night(night, state_, policy == Policy::assigned);
    Plan plan = policy == Policy::ahead
                    ? plan_ahead(tonight.batch, night)
                    : solve_by(tonight.batch, settings_, kAlgorithms[static_cast<std::size_t>(policy)]);
    // What is planned for a later day is planned again then.
    if (tonight.batch.horizon_days > 0 && night + 1 < season_.nights()) plan = first_day_of(plan);
    return send(season_, tonight, plan, state_, [](const Order& order) { return -order.placed.value_or(0); });
  }

  // Those that have shipped, and those that no longer can. Returns the lines that are unshipped by now.
  std::int64_t close_orders(std::uint32_t night) {
    const Batch& batch = season_.batch();
    std::int64_t waiting = 0;
    std::erase_if(state_.open, [&](const OpenOrder& open) {
      const Order& order = batch.orders[open.order];
      std::int64_t lines = 0;
      bool is_stocked = false;
      for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
        if (state_.shipped[line] == batch.lines[line].quantity) continue;
        ++lines;
        is_stocked = is_stocked || batch.lines[line].item + 1 < batch.items.size();
      }
      const bool is_overdue = !order.lanes && order.late_penalty == kInfinity &&
                              order.max_days + kDaySlack < night + 1 - season_.night_of(open.order);
      const bool closes = !is_stocked || is_overdue || open.packages >= order.max_packages;
      (closes ? given_up_ : waiting) += lines;
      return closes;
    });
    return given_up_ + waiting;
  }

  void add(const Figures& night) {
    result_.nights.push_back(night);
    Figures& total = result_.total;
    for (const auto sum : {&Figures::cost, &Figures::penalty, &Figures::revenue, &Figures::units_shipped,
                           &Figures::walk_in_units_lost}) {
      total.*sum += night.*sum;
    }
    for (const auto sum : {&Figures::packages, &Figures::split_orders, &Figures::late_lines}) total.*sum += night.*sum;
    total.unshipped_lines = night.unshipped_lines;
  }

  const Season& season_;
  const ReplaySettings& settings_;
  SeasonState state_;
  PolicyResult result_;
  std::int64_t given_up_ = 0;  // lines
};

// The walk-in sales that every policy made, so that none had more stock for its orders than hindsight has.
SeasonState common_walk_ins(const Season& season, std::span<const Player> players, double& units_lost) {
  const Batch& batch = season.batch();
  SeasonState state = season.start();
  for (std::uint32_t night = 0; night < season.nights(); ++night) {
    for (const OrderIndex index : season.walk_ins_of(night)) {
      const Order& order = batch.orders[index];
      for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
        Quantity sold = batch.lines[line].quantity;
        for (const Player& player : players) sold = std::min(sold, player.state().shipped[line]);
        if (sold > 0) season.ship(line, only_store_of(batch, order), sold, state);
        units_lost += to_units(batch.lines[line].quantity - sold);
      }
    }
  }
  return state;
}

// Why no single batch can hold the season, if none can.
std::optional<std::string> hindsight_obstacle(const Season& season) {
  if (!season.days_matter()) return std::nullopt;
  if (season.last_day() > kLongestHorizon) return "it spans more than " + std::to_string(kLongestHorizon + 1) + " days";
  if (season.batch().stores.size() * (season.last_day() + 1) <= kMaxStoreDays) return std::nullopt;
  return "its stores times its days are more than " + std::to_string(kMaxStoreDays);
}

HindsightResult play_with_hindsight(const Season& season, const ReplaySettings& settings,
                                    std::span<const Player> players, SeasonState& state) {
  if (settings.on_progress) settings.on_progress("hindsight", 0, 1);
  double units_lost = 0;
  state = common_walk_ins(season, players, units_lost);
  const NightBatch all = season.all_nights(state);
  for (const Order& order : all.batch.orders) {
    state.open.push_back(
        {order.lines.empty() ? OrderIndex() : season.batch().lines[all.lines[order.lines.begin]].order});
  }
  ReplaySettings thorough = settings;
  thorough.effort = settings.hindsight_effort;
  const Plan plan = solve_by(all.batch, thorough, Algorithm::automatic);
  HindsightResult result;
  result.total = send(season, all, plan, state, [](const Order& order) { return -int{order.first_day}; });
  result.total.unshipped_lines = static_cast<std::int64_t>(plan.unfulfilled.size());
  result.total.walk_in_units_lost = units_lost;
  // The solver counted waiting from day 0. No plan had more of it taken off than one that ships everything.
  double before_placed = 0;
  for (const Line& line : all.batch.lines) {
    const Order& order = all.batch.orders[line.order];
    before_placed += to_units(line.quantity) * order.wait_penalty * order.first_day;
  }
  result.bound =
      plan.metrics.bound.value_or(0) + (settings.model.objective == Objective::cost ? -1 : 1) * before_placed;
  return result;
}

using Shipped = std::pair<SeasonResult*, const SeasonState*>;

// A policy must not look cheap for having shipped less.
void charge_shortfalls(const Season& season, Replay& replay, std::span<const Shipped> all) {
  const Batch& batch = season.batch();
  const Figures& first = replay.policies.front().total;
  const bool is_cost = replay.model.objective == Objective::cost;
  replay.least_lost_sale = is_cost && first.packages > 0 ? first.cost / static_cast<double>(first.packages) : 0;
  for (LineIndex line = 0; line < batch.lines.size(); ++line) {
    Quantity most = 0;
    for (const auto& [result, state] : all) most = std::max(most, state->shipped[line]);
    const double price = batch.lines[line].price;
    const double charge = is_cost ? replay.lost_sale.value_or(std::max(price, replay.least_lost_sale)) : price;
    for (const auto& [result, state] : all) {
      result->units_short += to_units(most - state->shipped[line]);
      result->shortfall += to_units(most - state->shipped[line]) * charge;
    }
  }
}

}  // namespace

Replay replay(Batch batch, const ReplaySettings& settings) {
  require_room_ahead(batch);
  const Season season(std::move(batch));
  Replay replay{.model = settings.model, .nights = season.nights(), .lost_sale = settings.lost_sale};
  replay.warnings = season.warnings();
  if (!season.has_history()) {
    replay.warnings.emplace_back("no order was placed before day 0, so `ahead` learns only from the nights played");
  }
  const std::optional<std::string> obstacle = hindsight_obstacle(season);
  if (obstacle) replay.warnings.push_back("no hindsight: the season has arrivals or daily limits, and " + *obstacle);
  if (settings.on_warnings) settings.on_warnings(replay.warnings);
  for (std::uint32_t night = 0; night < season.nights(); ++night) {
    replay.has_walk_ins = replay.has_walk_ins || !season.walk_ins_of(night).empty();
    for (const OrderIndex order : season.orders_of(night)) {
      ++replay.orders;
      for (const Line& line : slice(season.batch().lines, season.batch().orders[order].lines)) {
        replay.units_ordered += to_units(line.quantity);
      }
    }
  }

  std::vector<Player> players;
  for (const Policy policy : {Policy::assigned, Policy::nearest, Policy::greedy, Policy::nightly, Policy::ahead}) {
    if (policy == Policy::assigned && !season.has_assignments()) continue;
    players.emplace_back(season, settings, policy).play();
    replay.policies.push_back(players.back().result());
  }
  std::vector<Shipped> shipped;
  for (std::size_t at = 0; at < players.size(); ++at) shipped.emplace_back(&replay.policies[at], &players[at].state());
  SeasonState foreseen;
  if (!obstacle) {
    shipped.emplace_back(&replay.hindsight.emplace(play_with_hindsight(season, settings, players, foreseen)),
                         &foreseen);
  }
  charge_shortfalls(season, replay, shipped);
  return replay;
}

}  // namespace domsolve::nights
