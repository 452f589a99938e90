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

// The words. Which record has which, and what each means there, is in batch_fields.cpp.
#define DOMSOLVE_KEYS(KEY) \
  KEY(version) KEY(stores) KEY(inventory) KEY(orders) KEY(rates) KEY(items) KEY(id) KEY(lat) KEY(lon) \
  KEY(package_cost) KEY(unit_cost) KEY(enabled) KEY(max_km) KEY(max_packages) KEY(max_units) KEY(handling_days) \
  KEY(store) KEY(item) KEY(quantity) KEY(safety_stock) KEY(weight_kg) KEY(lines) KEY(lanes) KEY(allowed_stores) \
  KEY(excluded_stores) KEY(split) KEY(whole) KEY(priority) KEY(method) KEY(max_days) KEY(price) KEY(item_costs) \
  KEY(package_cost_per_km) KEY(unit_cost_per_km) KEY(kg_cost) KEY(days) KEY(services) KEY(horizon_days) KEY(rules) \
  KEY(order_defaults) KEY(postcode) KEY(country) KEY(region) KEY(groups) KEY(closed_days) KEY(volume_l) KEY(tags) \
  KEY(day) KEY(wait_penalty) KEY(late_penalty) KEY(move_penalty) KEY(assigned_store) KEY(zones) KEY(prices) \
  KEY(kg_per_l) KEY(surcharge) KEY(parcel_cost) KEY(zone) KEY(from) KEY(from_through) KEY(to) KEY(to_through) \
  KEY(max_kg) KEY(cost) KEY(name) KEY(except_stores) KEY(order_tags) KEY(item_tags) KEY(beyond_km) KEY(forbid) \
  KEY(unit_penalty) KEY(package_penalty) KEY(cartons) KEY(overtime) KEY(size_cm) KEY(ships_alone) KEY(parts) \
  KEY(keep) KEY(placed) KEY(residential) KEY(assigned_service) KEY(methods) KEY(caps) KEY(idle_days) KEY(round_cm) \
  KEY(round_nearest) KEY(dim_above_l) KEY(dim_max_kg) KEY(size_rules) KEY(residential_cost) KEY(fee) KEY(units) \
  KEY(penalty) KEY(forecast) KEY(packages) KEY(parcels) KEY(each_store) KEY(outer_cm) KEY(tare_kg) KEY(fill) \
  KEY(longest_cm) KEY(second_cm) KEY(length_girth_cm) KEY(kg) KEY(min_kg) KEY(group)
#define DOMSOLVE_KEY_VALUE(word) word,
#define DOMSOLVE_KEY_NAME(word) #word,
enum class Key : std::uint8_t { none, DOMSOLVE_KEYS(DOMSOLVE_KEY_VALUE) };
inline constexpr auto kKeyNames = std::to_array<std::string_view>({"", DOMSOLVE_KEYS(DOMSOLVE_KEY_NAME)});
#undef DOMSOLVE_KEY_NAME
#undef DOMSOLVE_KEY_VALUE
#undef DOMSOLVE_KEYS
// clang-format on

constexpr std::string_view key_name(Key key) { return kKeyNames[static_cast<std::size_t>(key)]; }

class KeySet {
 public:
  void add(Key key) { words_[word(key)] |= bit(key); }
  [[nodiscard]] bool has(Key key) const { return (words_[word(key)] & bit(key)) != 0; }

 private:
  static std::size_t word(Key key) { return static_cast<std::size_t>(key) / 64; }
  static std::uint64_t bit(Key key) { return std::uint64_t{1} << static_cast<unsigned>(key) % 64; }

  std::array<std::uint64_t, (kKeyNames.size() + 63) / 64> words_{};
};

// Every key of a record, in the order in which they are written.
std::span<const Key> keys_of(Record record);
// The first version in which the record has the key, or 0.
int version_of(Record record, Key key);
// Key::none if the record has no key of that name in any version.
Key find_key(Record record, std::string_view name);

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
