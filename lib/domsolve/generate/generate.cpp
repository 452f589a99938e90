#include "domsolve/generate/generate.hpp"

#include <algorithm>
#include <string>

#include "domsolve/generate/assignments.hpp"
#include "domsolve/generate/catalogue.hpp"
#include "domsolve/generate/contracts.hpp"
#include "domsolve/generate/days.hpp"
#include "domsolve/generate/kits.hpp"
#include "domsolve/generate/network.hpp"
#include "domsolve/generate/replace.hpp"
#include "domsolve/generate/rules.hpp"
#include "domsolve/generate/season.hpp"
#include "domsolve/generate/soft_limits.hpp"
#include "domsolve/generate/soft_rules.hpp"
#include "domsolve/generate/stock.hpp"
#include "domsolve/generate/tariff.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/model/route_index.hpp"

namespace domsolve {
namespace {

void require(bool holds, const char* message) {
  if (!holds) throw InputError(message);
}

std::uint64_t orders_in_all(const GenerateSettings& settings) {
  return std::uint64_t{settings.orders} * std::max(1U, (1 + kHistoryPerNight) * settings.nights);
}

void validate(const GenerateSettings& settings, double mean_lines, std::uint32_t items) {
  require(settings.stores >= 1 && settings.stores <= kMostGeneratedStores, "--stores must be from 1 to 1,000,000");
  require(items >= 1 && items <= kMostGeneratedItems, "--items must be from 1 to 10,000,000");
  require(mean_lines >= 1 && mean_lines <= kMostMeanLines, "--lines must be from 1 to 100,000");
  require(settings.orders * mean_lines <= kMostGeneratedLines, "--orders times --lines must be at most 100,000,000");
  require(settings.cover >= 0 && settings.cover <= kMostCover, "--cover must be from 0 to 1,000");
  require(settings.replace >= 0 && settings.replace <= 1, "--replace must be from 0 to 1");
  require(settings.horizon_days <= kLongestHorizon, "--horizon must be from 0 to 60");
  require(settings.move_penalty >= 0 && settings.move_penalty <= kMostMovePenalty,
          "--move-penalty must be from 0 to 1,000,000");
  if (settings.nights == 0) return;
  require(settings.nights <= kMostGeneratedNights, "--nights must be at most 366");
  require(static_cast<double>(orders_in_all(settings)) * mean_lines <= kMostGeneratedLines,
          "--orders times --lines times three times --nights must be at most 100,000,000");
  require(
      !settings.rules && settings.horizon_days == 0 && settings.replace == 0 && !settings.caps && !settings.soft_limits,
      "--nights does not go with --rules, --horizon, --replace, --caps or --soft-limits");
}

void add_stores(Batch& batch, std::uint32_t count, const Network& network, Random& random) {
  for (StoreIndex store = 0; store < count; ++store) {
    const bool warehouse = network.is_warehouse(store);
    batch.stores.push_back({.id = (warehouse ? "DC-" : "SHOP-") + std::to_string(store + 1),
                            .place = network.draw_address(random),
                            .package_cost = warehouse ? 0.6 : 1.6});
  }
}

// Each part draws from a stream of its own, so that asking for one leaves the others as they were.
enum class Stream : std::uint8_t {
  orders,
  rules,
  stock,
  replace,
  tariff,
  soft_rules,
  days,
  cartons,
  kits,
  soft_limits
};

Random random_for(const GenerateSettings& settings, Stream stream) {
  return Random(settings.seed, static_cast<std::uint64_t>(stream));
}

Tariff tariff_of(const GenerateSettings& settings) {
  const bool needs_one = settings.caps || settings.cartons || settings.working_days;
  return needs_one && settings.tariff == Tariff::none ? Tariff::distance : settings.tariff;
}

void add_version_2(Batch& batch, const Network& network, const GenerateSettings& settings, PlantedPlan& plan) {
  batch.version = 2;
  if (tariff_of(settings) != Tariff::none) add_tariff(batch, tariff_of(settings), random_for(settings, Stream::tariff));
  if (settings.soft_rules) add_soft_rules(batch, network, random_for(settings, Stream::soft_rules));
  if (settings.horizon_days > 0) {
    add_days(batch, network, settings.horizon_days, plan, random_for(settings, Stream::days));
  }
  for (Order& order : batch.orders) order.move_penalty = settings.move_penalty;
}

void add_version_3(Batch& batch, const Network& network, const GenerateSettings& settings) {
  batch.version = 3;
  if (settings.cartons) add_cartons(batch, network, random_for(settings, Stream::cartons));
  if (settings.caps) add_caps(batch, network);
  if (settings.working_days) add_working_days(batch);
  if (settings.kits) add_kits(batch, random_for(settings, Stream::kits));
  if (settings.soft_limits) add_soft_limits(batch, network, random_for(settings, Stream::soft_limits));
}

int version_for(const GenerateSettings& settings) {
  if (settings.nights > 0) return 3;
  if (settings.soft_limits || settings.kits || settings.caps || settings.cartons || settings.working_days) return 3;
  const bool has_penalties = settings.soft_rules || settings.move_penalty > 0;
  return settings.tariff != Tariff::none || settings.horizon_days > 0 || has_penalties || settings.assigned ? 2 : 1;
}

}  // namespace

Batch generate_batch(const GenerateSettings& settings, Allocation* planted) {
  Habits habits = habits_of(settings.trade);
  habits.mean_lines = settings.mean_lines.value_or(habits.mean_lines);
  const double usual_items = std::max(
      {static_cast<double>(habits.least_items), settings.orders * habits.items_per_order, 8 * habits.mean_lines});
  const std::uint32_t items =
      settings.items.value_or(static_cast<std::uint32_t>(std::min<double>(usual_items, kMostGeneratedItems)));
  validate(settings, habits.mean_lines, items);

  Random random = random_for(settings, Stream::orders);
  Random rules_random = random_for(settings, Stream::rules);
  Random stock_random = random_for(settings, Stream::stock);

  Batch batch;
  batch.rates = {{.package_cost = 5.9, .package_cost_per_km = 0.002, .unit_cost = 0.35, .unit_cost_per_km = 0.0003}};
  const Network network(settings.stores, items, random);
  add_stores(batch, settings.stores, network, random);
  Catalogue catalogue(batch, items, habits, random);
  const std::uint64_t orders = orders_in_all(settings);
  batch.orders.reserve(orders);
  batch.lines.reserve(
      static_cast<std::size_t>(1.02 * static_cast<double>(orders) * std::min<double>(habits.mean_lines, items)));
  while (batch.orders.size() < orders) catalogue.add_order(batch, network.draw_address(random), random);

  if (settings.rules) add_service_rules(batch, network, rules_random);
  PlantedPlan plan;
  if (settings.nights == 0) {
    plan = lay_out_stock(batch, network, catalogue.case_sizes(), settings, stock_random);
  } else {
    date_orders(batch, settings);
    stock_for_season(batch, network, catalogue.case_sizes(), settings, stock_random);
  }
  if (settings.rules) add_stock_rules(batch, network, plan, rules_random);
  if (settings.replace > 0)
    replace_orders(batch, network, catalogue, settings, plan, random_for(settings, Stream::replace));
  if (version_for(settings) > 1) {
    add_version_2(batch, network, settings, plan);
    if (version_for(settings) > 2) add_version_3(batch, network, settings);
    index_routes(batch);
    if (settings.assigned) assign_nearest_stores(batch);
  }
  if (planted != nullptr) {
    planted->clear();
    for (const Placement& part : plan)
      planted->push_back(
          {{part.stock(batch), batch.source(batch.stock[part.stock(batch)].store, part.day), part.quantity()},
           part.line});
  }
  return batch;
}

}  // namespace domsolve
