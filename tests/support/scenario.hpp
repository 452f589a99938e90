// A small batch in whole numbers, so that tests can judge plans for it in exact arithmetic. It has most keys of every
// version, and shares no code with the library: the solver gets it as JSON.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve::scenario {

using Money = std::int64_t;  // ten-thousandths
inline constexpr Money kMoneyUnit = 10'000;
using HalfDays = int;
using Degrees = int;            // places lie on the equator, and limits on distance fall between whole degrees
using StoreSet = unsigned;      // a bit for each store
inline constexpr int kAny = 0;  // of methods and postcodes, which are digits from 1

using Sides = std::array<std::int64_t, 3>;  // cm, in any order

// Of `keep`, with a Quantity, or of `overtime`, with packages.
struct Step {
  std::int64_t amount = 0;
  Money penalty = 0;
};

struct Store {
  std::optional<Degrees> place;
  Money package_cost = 0;
  Money unit_cost = 0;
  HalfDays handling = 0;
  unsigned closed_days = 0;
  std::optional<std::int64_t> max_packages;
  std::optional<Quantity> max_units;
  std::vector<Step> overtime;
};

struct Item {
  struct Part {
    int item = 0;
    Quantity quantity = 0;
  };

  std::int64_t grams = 0;
  std::int64_t millilitres = 0;
  bool tagged = false;
  std::optional<Sides> size;
  bool ships_alone = false;
  std::vector<Part> parts;
  // The batch leaves it out, since it follows from the size or the parts.
  bool implied_weight = false;
  bool implied_volume = false;
};

struct Carton {
  Sides inside{};
  std::optional<Sides> outer;
  std::int64_t tare_grams = 0;
  std::optional<std::int64_t> max_grams;
  Money cost = 0;
  int fill_percent = 70;
  StoreSet excluded = 0;
};

struct Stock {
  int store = 0;
  int item = 0;
  Money unit_cost = 0;
  Quantity safety = 0;
  std::vector<Quantity> by_day;  // what arrives; it may go past the horizon, and day 0 may be a debt
  std::vector<Step> keep;
};

struct Rate {
  Money package_cost = 0;
  Money unit_cost = 0;
  Money kg_cost = 0;
  std::optional<Degrees> reach;
  int method = kAny;
  HalfDays days = 0;
};

struct Service {
  struct Zone {
    int zone = 0;
    HalfDays days = 0;
    Money parcel_cost = 0;
    StoreSet excluded = 0;
    int to = kAny;
    std::optional<Degrees> reach;
    Money fee = 0;
    std::optional<bool> residential;
  };
  struct Price {
    int zone = 0;
    std::int64_t max_grams = 0;
    Money cost = 0;
  };
  struct Cap {
    std::int64_t parcels = 0;
    StoreSet excluded = 0;
    bool each_store = false;
    std::optional<Money> penalty;
  };
  struct SizeRule {
    std::optional<std::int64_t> longest;
    std::optional<std::int64_t> second;
    std::optional<std::int64_t> length_girth;
    std::optional<std::int64_t> millilitres;
    std::optional<std::int64_t> grams;
    std::optional<int> zone;
    bool forbid = false;
    Money fee = 0;
    std::int64_t min_grams = 0;
    int group = 0;  // 0 for none
  };

  int method = kAny;
  StoreSet excluded = 0;
  int tenths_of_kg_per_l = 0;
  int surcharge_percent = 0;
  Money parcel_cost = 0;
  std::vector<Zone> zones;
  std::vector<Price> prices;
  int further_method = kAny;
  std::vector<Cap> caps;
  std::optional<unsigned> idle_days;  // a bit for each
  unsigned cartons = 0;               // likewise; with none it lists none
  std::int64_t round_cm = 0;
  bool round_nearest = false;
  std::optional<std::int64_t> dim_above_millilitres;
  std::optional<std::int64_t> dim_max_grams;
  std::vector<SizeRule> size_rules;
  Money residential_cost = 0;
};

struct Rule {
  StoreSet excepted = 0;
  bool tagged_orders = false;
  bool tagged_items = false;
  std::optional<Degrees> beyond;
  bool forbid = false;
  Money unit_penalty = 0;
  Money package_penalty = 0;
  unsigned services = 0;  // a bit for each; with none it names none
};

struct Line {
  int item = 0;
  Quantity quantity = 0;
  Quantity grain = 0;  // brute force cuts the line only at multiples of this
  Money price = 0;
  StoreSet excluded = 0;
  std::optional<int> assigned;

  [[nodiscard]] Quantity step() const { return quantity % kUnit == 0 ? kUnit : 1; }
};

struct Lane {
  int store = 0;
  Money package_cost = 0;
  Money unit_cost = 0;
  Money first_item_cost = 0;
};

struct Order {
  std::vector<Line> lines;
  std::optional<std::vector<Lane>> lanes;
  std::optional<Degrees> place;
  int postcode = kAny;
  int method = kAny;
  bool tagged = false;
  StoreSet excluded = 0;
  std::optional<HalfDays> max_days;
  std::optional<std::int64_t> max_packages;
  Split split = Split::units;
  bool whole = false;
  std::int64_t priority = 1000;  // thousandths
  Money wait_penalty = 0;
  Money move_penalty = 0;
  std::optional<Money> late_penalty;
  bool residential = false;
  std::optional<int> placed;
  std::optional<int> assigned_service;
};

struct Scenario {
  Model model;
  int version = 1;
  int horizon = 0;
  std::vector<Store> stores;
  std::vector<Item> items;
  std::vector<Stock> stock;
  std::vector<Rate> rates;
  std::vector<Service> services;
  std::vector<Rule> rules;
  std::vector<Order> orders;
  std::vector<Carton> cartons;

  // With every amount of money multiplied by `currency`.
  [[nodiscard]] std::string json(std::int64_t currency = 1) const;
};

// The keys of version 3, as bits.
inline constexpr unsigned kSoftLimits = 1;
inline constexpr unsigned kKits = 2;
inline constexpr unsigned kCartons = 4;    // and sizes, size rules and fees
inline constexpr unsigned kContracts = 8;  // rules on services, methods and working days
inline constexpr unsigned kCaps = 16;
inline constexpr unsigned kAllOfVersion3 = 31;

struct Features {
  // Costs from 0.0001 to 10^12, priorities to 10^9, quantities from 0.001 to 10^6, dear stores that nobody needs and
  // lines that cannot ship.
  bool wide = false;
  bool version_2 = false;  // services, days, rules, penalties and assigned stores, each in about half of the batches
  bool hard_rules = true;  // those that the paper's algorithms refuse
  int orders = 0;          // with 0, few enough for brute force
  unsigned version_3 = 0;
};

// Consecutive seeds go through every objective and split, with and without whole orders.
Scenario random_scenario(std::uint64_t seed, Features features);

// DOMSOLVE_CASES and DOMSOLVE_FIRST_SEED choose the batches of each test, for a long run or to repeat one case.
std::uint64_t case_count(std::uint64_t otherwise);
std::uint64_t first_seed();

}  // namespace domsolve::scenario
