// Every packing of a Scenario's packages, in whole numbers.
#pragma once

#include <map>
#include <tuple>

#include "support/scenario.hpp"

namespace domsolve::scenario {

__extension__ using Exact = __int128;  // money, in units of 10^-10

inline Exact once(Money amount) { return Exact{amount} * 1'000'000; }
inline bool has(unsigned bits, int bit) { return bit < 32 && (bits >> bit & 1) != 0; }
bool within(std::optional<Degrees> reach, const Store& store, const Order& order);
// But for its services and item_tags.
bool applies(const Rule& rule, const Store& store, int store_index, const Order& order);
bool is_tagged(const Scenario& batch, const Item& item);

// Parcels by each service that has caps, 16 bits for each.
using Capped = std::uint64_t;
inline Capped one_parcel_by(int service) { return Capped{1} << 16 * service; }
inline std::int64_t parcels_by(Capped capped, int service) {
  return static_cast<std::int64_t>(capped >> 16 * service & 0xffff);
}

// The least cost and penalty for each use of the capped services. Empty if the contents cannot go.
using Packings = std::map<Capped, Exact>;
// Without those that another beats in cost and in every count.
Packings undominated(Packings packings);

class ParcelJudge {
 public:
  ParcelJudge(const Scenario& batch, const Order& order) : batch_(batch), order_(order) {}

  // Of so much of each line. An order that goes in no parcels has one, at no cost.
  const Packings& packings(int store, int day, const std::vector<Quantity>& quantities);

 private:
  const Packings& as_one_parcel(int store, int day, const std::vector<Quantity>& quantities);

  using Key = std::tuple<int, int, std::vector<Quantity>>;

  const Scenario& batch_;
  const Order& order_;
  std::map<Key, Packings> packings_;
  std::map<Key, Packings> parcels_;
};

}  // namespace domsolve::scenario
