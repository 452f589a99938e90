#include "domsolve/builder/batch_keys.hpp"

#include <algorithm>

namespace domsolve {
namespace {

using enum Key;
// clang-format off
constexpr std::array kBatchKeys{stores, inventory, orders, version, rates, items, services, horizon_days, rules,
                                order_defaults, cartons};
constexpr std::array kStoreKeys{id, lat, lon, package_cost, unit_cost, enabled, max_km, max_packages, max_units,
                                handling_days, postcode, country, groups, closed_days, overtime};
constexpr std::array kInventoryKeys{store, item, quantity, safety_stock, unit_cost, day, keep};
constexpr std::array kItemKeys{id, weight_kg, volume_l, tags, size_cm, ships_alone, parts};
constexpr std::array kRateKeys{package_cost, package_cost_per_km, unit_cost, unit_cost_per_km, kg_cost, max_km, method,
                               days};
constexpr std::array kOrderKeys{id, lines, lat, lon, lanes, allowed_stores, excluded_stores, max_km, max_packages,
                                split, whole, priority, method, max_days, postcode, country, region, tags,
                                wait_penalty, late_penalty, move_penalty, placed, residential, assigned_service};
constexpr std::array kDefaultKeys{allowed_stores, excluded_stores, max_km, max_packages, split, whole, priority, method,
                                  max_days, tags, wait_penalty, late_penalty, move_penalty, placed, residential,
 assigned_service};
constexpr std::array kLineKeys{item, quantity, price, id, allowed_stores, excluded_stores, assigned_store};
constexpr std::array kLaneKeys{store, package_cost, unit_cost, item_costs};
constexpr std::array kServiceKeys{id, zones, prices, method, allowed_stores, excluded_stores, kg_per_l, surcharge,
                                  parcel_cost, methods, caps, idle_days, cartons, round_cm, round_nearest, dim_above_l,
 dim_max_kg, size_rules, residential_cost};
constexpr std::array kZoneKeys{zone, days, parcel_cost, stores, from, from_through, to, to_through, country, region,
                               max_km, fee, residential};
constexpr std::array kPriceKeys{zone, max_kg, cost};
constexpr std::array kRuleKeys{name, stores, except_stores, order_tags, item_tags, beyond_km, forbid, unit_penalty,
                               package_penalty, services};
constexpr std::array kCartonKeys{id, size_cm, outer_cm, tare_kg, max_kg, cost, fill, allowed_stores, excluded_stores};
constexpr std::array kOvertimeKeys{packages, penalty};
constexpr std::array kPartKeys{item, quantity};
constexpr std::array kKeepKeys{units, penalty, forecast};
constexpr std::array kCapKeys{parcels, stores, each_store, penalty};
constexpr std::array kSizeRuleKeys{name, longest_cm, second_cm, length_girth_cm, volume_l, kg, zones, forbid, fee, min_kg,
                                   group};
constexpr std::array kListsOfValues{allowed_stores, excluded_stores, stores, except_stores, groups, closed_days, tags,
                                    order_tags, item_tags, size_cm, outer_cm, services, methods, idle_days, cartons,
 zones};
// clang-format on

struct Layout {
  Record parent;
  Key key;  // of the parent, that holds such records
  std::span<const Key> keys;
  std::size_t required;
};

// In the order of Record.
constexpr std::array<Layout, kRecordCount> kLayouts{{{Record::batch, none, kBatchKeys, 3},
                                                     {Record::batch, stores, kStoreKeys, 1},
                                                     {Record::batch, inventory, kInventoryKeys, 3},
                                                     {Record::batch, items, kItemKeys, 1},
                                                     {Record::batch, rates, kRateKeys, 0},
                                                     {Record::batch, orders, kOrderKeys, 2},
                                                     {Record::order, lines, kLineKeys, 2},
                                                     {Record::order, lanes, kLaneKeys, 1},
                                                     {Record::batch, services, kServiceKeys, 3},
                                                     {Record::service, zones, kZoneKeys, 1},
                                                     {Record::service, prices, kPriceKeys, 3},
                                                     {Record::batch, rules, kRuleKeys, 1},
                                                     {Record::batch, order_defaults, kDefaultKeys, 0},
                                                     {Record::batch, cartons, kCartonKeys, 2},
                                                     {Record::store, overtime, kOvertimeKeys, 2},
                                                     {Record::item, parts, kPartKeys, 2},
                                                     {Record::inventory, keep, kKeepKeys, 2},
                                                     {Record::service, caps, kCapKeys, 1},
                                                     {Record::service, size_rules, kSizeRuleKeys, 0}}};

const Layout& layout_of(Record record) { return kLayouts[static_cast<std::size_t>(record)]; }

std::string entry_name(Record record, std::uint32_t index) {
  const std::string list(key_name(key_of(record)));
  return record == Record::order_defaults ? list : list + '[' + std::to_string(index) + ']';
}

}  // namespace

std::span<const Key> keys_of(Record record) { return layout_of(record).keys; }

std::span<const Key> required_keys_of(Record record) { return keys_of(record).first(layout_of(record).required); }

int version_of(Record record, Key key) {
  if (key == none) return 0;
  if (key >= cartons || record >= Record::carton || (record == Record::rule && key == services)) return 3;
  return key >= services || record >= Record::service ? 2 : 1;
}

Key find_key(Record record, std::string_view name) {
  for (const Key key : keys_of(record)) {
    if (key_name(key) == name) return key;
  }
  return none;
}

Shape shape_of(Record record, Key key) {
  if (record_under(record, key)) return key == order_defaults ? Shape::record : Shape::list_of_records;
  if (key == item_costs) return Shape::costs_by_item;
  return std::ranges::count(kListsOfValues, key) > 0 ? Shape::list_of_values : Shape::value;
}

std::optional<Record> record_under(Record parent, Key key) {
  for (std::size_t record = 1; record < kRecordCount; ++record) {
    if (kLayouts[record].parent == parent && kLayouts[record].key == key) return static_cast<Record>(record);
  }
  return std::nullopt;
}

Key key_of(Record record) { return layout_of(record).key; }

Record parent_of(Record record) { return layout_of(record).parent; }

std::string json_spot_name(const Spot& spot) {
  if (spot.record == Record::batch) return std::string(key_name(spot.key));
  std::string text = entry_name(spot.record, spot.index);
  if (parent_of(spot.record) != Record::batch) text = entry_name(parent_of(spot.record), spot.parent) + '.' + text;
  if (spot.key != none) (text += '.') += key_name(spot.key);
  return text;
}

}  // namespace domsolve
