// The records of a batch, their keys, and places among them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace domsolve {

inline constexpr int kNewestVersion = 3;  // of batches and of plans

// clang-format off
enum class Record : std::uint8_t {
  batch, store, inventory, item, rate, order, line, lane, service, zone, price, rule, order_defaults,
  carton, overtime_step, part, keep_step, cap, size_rule,
};
inline constexpr std::size_t kRecordCount = 19;

enum class Key : std::uint8_t {
  none, version, stores, inventory, orders, rates, items, id, lat, lon, package_cost, unit_cost, enabled, max_km,
  max_packages, max_units, handling_days, store, item, quantity, safety_stock, weight_kg, lines, lanes, allowed_stores,
  excluded_stores, split, whole, priority, method, max_days, price, item_costs, package_cost_per_km, unit_cost_per_km,
  kg_cost, days,
  services, horizon_days, rules, order_defaults, postcode, country, region, groups, closed_days, volume_l, tags, day,
  wait_penalty, late_penalty, move_penalty, assigned_store, zones, prices, kg_per_l, surcharge, parcel_cost, zone, from,
  from_through, to, to_through, max_kg, cost, name, except_stores, order_tags, item_tags, beyond_km, forbid,
  unit_penalty, package_penalty,
  cartons, overtime, size_cm, ships_alone, parts, keep, placed, residential, assigned_service, methods, caps,
  idle_days, round_cm, round_nearest, dim_above_l, dim_max_kg, size_rules, residential_cost, fee, units, penalty,
  forecast, packages, parcels, each_store, outer_cm, tare_kg, fill, longest_cm, second_cm, length_girth_cm, kg,
  min_kg, group,
};
inline constexpr std::array<std::string_view, 107> kKeyNames{
  "", "version", "stores", "inventory", "orders", "rates", "items", "id", "lat", "lon", "package_cost", "unit_cost",
  "enabled", "max_km", "max_packages", "max_units", "handling_days", "store", "item", "quantity", "safety_stock",
  "weight_kg", "lines", "lanes", "allowed_stores", "excluded_stores", "split", "whole", "priority", "method",
  "max_days", "price", "item_costs", "package_cost_per_km", "unit_cost_per_km", "kg_cost", "days",
  "services", "horizon_days", "rules", "order_defaults", "postcode", "country", "region", "groups", "closed_days",
  "volume_l", "tags", "day", "wait_penalty", "late_penalty", "move_penalty", "assigned_store", "zones", "prices",
  "kg_per_l", "surcharge", "parcel_cost", "zone", "from", "from_through", "to", "to_through", "max_kg", "cost", "name",
  "except_stores", "order_tags", "item_tags", "beyond_km", "forbid", "unit_penalty", "package_penalty",
  "cartons", "overtime", "size_cm", "ships_alone", "parts", "keep", "placed", "residential", "assigned_service",
  "methods", "caps", "idle_days", "round_cm", "round_nearest", "dim_above_l", "dim_max_kg", "size_rules",
  "residential_cost", "fee", "units", "penalty", "forecast", "packages", "parcels", "each_store", "outer_cm",
  "tare_kg", "fill", "longest_cm", "second_cm", "length_girth_cm", "kg", "min_kg", "group",
};
// clang-format on

constexpr std::string_view key_name(Key key) { return kKeyNames[static_cast<std::size_t>(key)]; }
static_assert(key_name(Key::group) == "group");

class KeySet {
 public:
  void add(Key key) { words_[word(key)] |= bit(key); }
  [[nodiscard]] bool has(Key key) const { return (words_[word(key)] & bit(key)) != 0; }

 private:
  static std::size_t word(Key key) { return static_cast<std::size_t>(key) / 64; }
  static std::uint64_t bit(Key key) { return std::uint64_t{1} << static_cast<unsigned>(key) % 64; }

  std::array<std::uint64_t, 2> words_{};
};

// Every key of a record, the required ones first.
std::span<const Key> keys_of(Record record);
std::span<const Key> required_keys_of(Record record);
// The first version in which the record has the key, or 0.
int version_of(Record record, Key key);
// Key::none if the record has no key of that name in any version.
Key find_key(Record record, std::string_view name);

// What a key holds.
enum class Shape : std::uint8_t { value, list_of_values, record, list_of_records, costs_by_item };
Shape shape_of(Record record, Key key);
// The kind of record that a key such as `orders`, `lines` or `order_defaults` holds.
std::optional<Record> record_under(Record parent, Key key);
// The key that holds records of this kind, and the kind of record that has that key.
Key key_of(Record record);
Record parent_of(Record record);

// A record of the input, or one of its values. The indices are those that the reader gave to BatchBuilder::begin.
struct Spot {
  Record record = Record::batch;
  Key key = Key::none;
  std::uint32_t index = 0;
  std::uint32_t parent = 0;  // the index of the record around it, such as the order of a line

  [[nodiscard]] Spot at(Key value) const { return {record, value, index, parent}; }
};

// Words for a spot, as the user's file would have them.
using SpotNamer = std::function<std::string(const Spot&)>;
// Such as "orders[12].lines[0].quantity".
std::string json_spot_name(const Spot& spot);

}  // namespace domsolve
