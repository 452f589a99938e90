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

enum class Record : std::uint8_t { batch, store, inventory, item, rate, order, line, lane };
inline constexpr std::size_t kRecordCount = 8;

// clang-format off
enum class Key : std::uint8_t {
  none, version, stores, inventory, orders, rates, items, id, lat, lon, package_cost, unit_cost, enabled, max_km,
  max_packages, max_units, handling_days, store, item, quantity, safety_stock, weight_kg, lines, lanes, allowed_stores,
  excluded_stores, split, whole, priority, method, max_days, price, item_costs, package_cost_per_km, unit_cost_per_km,
  kg_cost, days,
};
inline constexpr std::array<std::string_view, 37> kKeyNames{
  "", "version", "stores", "inventory", "orders", "rates", "items", "id", "lat", "lon", "package_cost", "unit_cost",
  "enabled", "max_km", "max_packages", "max_units", "handling_days", "store", "item", "quantity", "safety_stock",
  "weight_kg", "lines", "lanes", "allowed_stores", "excluded_stores", "split", "whole", "priority", "method",
  "max_days", "price", "item_costs", "package_cost_per_km", "unit_cost_per_km", "kg_cost", "days",
};
// clang-format on

constexpr std::string_view key_name(Key key) { return kKeyNames[static_cast<std::size_t>(key)]; }

class KeySet {
 public:
  void add(Key key) { bits_ |= bit(key); }
  [[nodiscard]] bool has(Key key) const { return (bits_ & bit(key)) != 0; }

 private:
  static std::uint64_t bit(Key key) { return std::uint64_t{1} << static_cast<unsigned>(key); }

  std::uint64_t bits_ = 0;
};

// Every key of a record, the required ones first.
std::span<const Key> keys_of(Record record);
std::span<const Key> required_keys_of(Record record);
// Key::none if the record has no key of that name.
Key find_key(Record record, std::string_view name);
// The kind of record that a key such as `orders` or `lines` lists.
std::optional<Record> record_listed_by(Key key);

// A record of the input, or one of its values. The indices are those that the reader gave to BatchBuilder::begin.
struct Spot {
  Record record = Record::batch;
  Key key = Key::none;
  std::uint32_t index = 0;
  std::uint32_t order = 0;  // the index of the order around a line or a lane

  [[nodiscard]] Spot at(Key value) const { return {record, value, index, order}; }
};

// Words for a spot, as the user's file would have them.
using SpotNamer = std::function<std::string(const Spot&)>;
// Such as "orders[12].lines[0].quantity".
std::string json_spot_name(const Spot& spot);

}  // namespace domsolve
