#include "domsolve/builder/batch_keys.hpp"

namespace domsolve {
namespace {

using enum Key;
constexpr std::array kBatchKeys{stores, inventory, orders, version, rates, items};
constexpr std::array kStoreKeys{id,      lat,    lon,          package_cost, unit_cost,
                                enabled, max_km, max_packages, max_units,    handling_days};
constexpr std::array kInventoryKeys{store, item, quantity, safety_stock, unit_cost};
constexpr std::array kItemKeys{id, weight_kg};
constexpr std::array kRateKeys{package_cost, package_cost_per_km, unit_cost, unit_cost_per_km, kg_cost, max_km, method,
                               days};
constexpr std::array kOrderKeys{id,     lines,        lat,   lon,   lanes,    allowed_stores, excluded_stores,
                                max_km, max_packages, split, whole, priority, method,         max_days};
constexpr std::array kLineKeys{item, quantity, price, id, allowed_stores, excluded_stores};
constexpr std::array kLaneKeys{store, package_cost, unit_cost, item_costs};

struct Layout {
  Key list;  // the key that lists such records
  std::span<const Key> keys;
  std::size_t required;
};

// In the order of Record.
constexpr std::array<Layout, kRecordCount> kLayouts{{{none, kBatchKeys, 3},
                                                     {stores, kStoreKeys, 1},
                                                     {inventory, kInventoryKeys, 3},
                                                     {items, kItemKeys, 1},
                                                     {rates, kRateKeys, 0},
                                                     {orders, kOrderKeys, 2},
                                                     {lines, kLineKeys, 2},
                                                     {lanes, kLaneKeys, 1}}};

const Layout& layout_of(Record record) { return kLayouts[static_cast<std::size_t>(record)]; }

std::string entry_name(Record record, std::uint32_t index) {
  return std::string(key_name(layout_of(record).list)) + '[' + std::to_string(index) + ']';
}

}  // namespace

std::span<const Key> keys_of(Record record) { return layout_of(record).keys; }

std::span<const Key> required_keys_of(Record record) { return keys_of(record).first(layout_of(record).required); }

Key find_key(Record record, std::string_view name) {
  for (const Key key : keys_of(record)) {
    if (key_name(key) == name) return key;
  }
  return none;
}

std::optional<Record> record_listed_by(Key key) {
  for (std::size_t record = 1; record < kRecordCount; ++record) {
    if (kLayouts[record].list == key) return static_cast<Record>(record);
  }
  return std::nullopt;
}

std::string json_spot_name(const Spot& spot) {
  if (spot.record == Record::batch) return std::string(key_name(spot.key));
  std::string name = entry_name(spot.record, spot.index);
  if (spot.record == Record::line || spot.record == Record::lane) {
    name = entry_name(Record::order, spot.order) + '.' + name;
  }
  if (spot.key != none) (name += '.') += key_name(spot.key);
  return name;
}

}  // namespace domsolve
