// Carriers' services as a batch states them. docs/format.md defines the keys.
#pragma once

#include <string>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

inline constexpr double kKgSlack = 1e-6;  // a parcel this much over a band's weight is still in it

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
};

}  // namespace domsolve
