// Carriers' services as a batch states them. docs/format.md defines the keys.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

inline constexpr double kKgSlack = 1e-6;  // a parcel this much over a band's weight is still in it

using SidesCm = std::array<double, 3>;  // in cm, the longest first

struct Carton {
  std::string id;
  SidesCm size_cm{};  // inside
  SidesCm outer_cm{};
  double tare_kg = 0;
  double max_kg = kInfinity;  // tare included
  double cost = 0;
  double fill = 0.7;
  std::uint32_t filter = kNone;  // of Batch::filters
  bool ordinary = true;          // no service lists it
};

// It holds when any threshold is exceeded.
struct SizeRule {
  std::string name;
  double longest_cm = kInfinity;
  double second_cm = kInfinity;
  double length_girth_cm = kInfinity;
  double volume_l = kInfinity;
  double kg = kInfinity;
  std::optional<std::vector<std::uint32_t>> zones;  // of Service::zone_prices, sorted
  bool forbid = false;
  double fee = 0;
  double min_kg = 0;
  std::uint32_t group = 0;  // of Service::size_groups
};

// On a service's parcels of one day.
struct Cap {
  std::int64_t parcels = 0;
  std::uint32_t filter = kNone;  // of Batch::filters: its `stores`
  bool each_store = false;
  std::optional<double> penalty;  // for each parcel beyond; without one, the cap is hard
};

// Beginnings of postcodes, as written, from one to another of the same length. Empty for no condition.
struct PostcodeRange {
  std::string first;
  std::string last;  // equal to `first` where the row has no `_through`
};

struct ZoneRow {
  std::uint32_t zone = 0;        // of Service::zone_prices
  std::uint32_t filter = kNone;  // of Batch::filters: the row's `stores`
  double days = 0;
  double parcel_cost = 0;
  double max_km = kInfinity;
  PostcodeRange from;
  PostcodeRange to;
  std::string country;  // empty for no condition
  std::string region;
  double fee = 0;
  std::optional<bool> residential;  // a condition
};

struct Band {
  double max_kg = 0;
  double cost = 0;
};

struct ZonePrices {
  std::string name;
  // Both weight and cost rise strictly: a row that a heavier one matches in price is left out. May be empty.
  std::vector<Band> bands;
};

struct Service {
  std::uint32_t name = 0;        // its id, of Batch::methods, since an order's `method` may be either
  std::uint32_t method = kNone;  // of Batch::methods
  std::uint32_t filter = kNone;  // of Batch::filters
  double kg_per_l = 0;
  double surcharge = 0;
  double parcel_cost = 0;
  std::vector<ZoneRow> zones;  // as listed: the first that holds counts
  std::vector<ZonePrices> zone_prices;
  std::vector<std::uint32_t> methods;  // of Batch::methods: further ones that it answers to
  std::vector<Cap> caps;
  std::optional<std::vector<std::uint32_t>> idle_days;  // sorted; with any list, it counts working days
  std::optional<std::vector<std::uint32_t>> cartons;    // of Batch::cartons, sorted: it carries only these
  double round_cm = 0;                                  // 0 for no rounding
  bool round_nearest = false;
  std::optional<double> dim_above_l;
  double dim_max_kg = kInfinity;
  std::vector<SizeRule> size_rules;
  std::vector<std::string> size_groups;  // the name is empty for the rules that give none
  double residential_cost = 0;
};

}  // namespace domsolve
