#include "domsolve/generate/contracts.hpp"

#include "domsolve/builder/item_extras.hpp"
#include "domsolve/generate/tariff.hpp"

namespace domsolve {
namespace {

// By Newton's method, since the C library's differs between platforms.
double cube_root(double value) {
  double root = 1 + std::sqrt(value);
  for (int step = 0; step < 20; ++step) root = (2 * root + value / (root * root)) / 3;
  return root;
}

// Of about that volume, from a cube to a slab six times as long as it is thick.
SidesCm draw_sides(double litres, Random& random) {
  const double side = cube_root(litres * 1000);
  const double stretch = 1 + 1.5 * random.uniform() * random.uniform();
  return {rounded(side * stretch, 2), rounded(side, 2), rounded(side / stretch, 2)};
}

Carton carton_of(std::string id, SidesCm inside, double tare_kg, double max_kg, double cost) {
  return {.id = std::move(id),
          .size_cm = inside,
          .outer_cm = {inside[0] + 1, inside[1] + 1, inside[2] + 1},
          .tare_kg = tare_kg,
          .max_kg = max_kg,
          .cost = cost};
}

std::uint32_t add_filter_of(Batch& batch, const Network& network, bool warehouses) {
  std::vector<StoreIndex> stores;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (network.is_warehouse(store) == warehouses) stores.push_back(store);
  }
  batch.filters.push_back({.allowed = std::move(stores)});
  return size32(batch.filters) - 1;
}

void add_flat_rate_box(Batch& batch) {
  constexpr double kMostKg = 20;
  batch.cartons.push_back(carton_of("flat-rate box", {28, 22, 14}, 0.2, kMostKg, 0));
  batch.cartons.back().ordinary = false;
  batch.services.push_back({.name = size32(batch.methods),
                            .zones = {{.days = 4}},
                            .zone_prices = {{"all", {{kMostKg, 12.5}}}},
                            .cartons = std::vector{size32(batch.cartons) - 1}});
  batch.methods.emplace_back("flat rate");
}

}  // namespace

void add_cartons(Batch& batch, const Network& network, Random random) {
  for (Item& item : batch.items) {
    item.size_cm = draw_sides(item.volume_l, random);
    item.volume_l = implied_volume_l(batch, item);
    item.ships_alone = random.chance(0.02);
  }
  for (Order& order : batch.orders) order.residential = random.chance(0.8);
  batch.cartons = {carton_of("mailer", {30, 22, 5}, 0.04, 2, 0.15), carton_of("small", {24, 18, 12}, 0.12, 10, 0.3),
                   carton_of("medium", {36, 26, 18}, 0.28, 15, 0.55), carton_of("large", {48, 34, 28}, 0.55, 25, 0.95),
                   carton_of("extra large", {60, 45, 40}, 1, 30, 1.6)};
  batch.cartons.back().filter = add_filter_of(batch, network, true);

  batch.services[kPostService].size_groups = {""};
  batch.services[kPostService].size_rules = {
      {.name = "too large for the post", .longest_cm = 60, .volume_l = 30, .forbid = true}};
  for (const std::uint32_t index : {kGroundService, kExpressService}) {
    Service& service = batch.services[index];
    service.round_cm = 1;
    service.residential_cost = 1.2;
    service.size_groups = {"handling"};
    service.size_rules = {{.name = "long", .longest_cm = 70, .second_cm = 50, .fee = 6, .min_kg = 10},
                          {.name = "heavy", .kg = 20, .fee = 9}};
  }
  add_flat_rate_box(batch);
}

void add_caps(Batch& batch, const Network& network) {
  const double orders_a_day = static_cast<double>(batch.orders.size()) / batch.day_count();
  const auto parcels = [orders_a_day](double share) {
    return static_cast<std::int64_t>(std::ceil(orders_a_day * share));
  };
  batch.services[kPostService].caps = {{.parcels = parcels(0.3)}};
  batch.services[kGroundService].caps = {{.parcels = parcels(0.5 * network.shop_share()),
                                          .filter = add_filter_of(batch, network, false),
                                          .each_store = true,
                                          .penalty = 1.5}};
}

void add_working_days(Batch& batch) {
  constexpr std::uint32_t kFirstSaturday = 2;
  constexpr std::uint32_t kWeek = 7;
  auto& post = batch.services[kPostService].idle_days.emplace();
  auto& ground = batch.services[kGroundService].idle_days.emplace();
  for (std::uint32_t saturday = kFirstSaturday; saturday <= batch.horizon_days + 2 * kWeek; saturday += kWeek) {
    post.push_back(saturday + 1);
    ground.insert(ground.end(), {saturday, saturday + 1});
  }
}

}  // namespace domsolve
