#include "domsolve/model/route_index.hpp"

namespace domsolve {

class RouteIndex {
 public:
  IndexedVector<StoreIndex, std::vector<std::uint32_t>> rules;
};

namespace {

bool covers(const PostcodeRange& range, const std::string& postcode) {
  const std::string start = postcode.substr(0, range.first.size());
  return start.size() == range.first.size() && range.first <= start && start <= range.last;
}

}  // namespace

void index_routes(Batch& batch) {
  const auto index = std::make_shared<RouteIndex>();
  index->rules.resize(batch.stores.size());
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    for (std::uint32_t rule = 0; rule < batch.rules.size(); ++rule) {
      if (batch.admits(batch.rules[rule].filter, store)) index->rules[store].push_back(rule);
    }
  }
  batch.index = index;
}

std::uint32_t first_rate(const Batch& batch, std::uint32_t method, std::optional<double> km, double days) {
  for (std::uint32_t index = 0; index < batch.rates.size(); ++index) {
    const Rate& rate = batch.rates[index];
    if ((method != kNone && rate.method != method) || rate.days.value_or(0) > days) continue;
    if (km ? *km <= rate.max_km
           : rate.max_km == kInfinity && rate.package_cost_per_km == 0 && rate.unit_cost_per_km == 0) {
      return index;
    }
  }
  return kNone;
}

std::uint32_t first_zone(const Batch& batch, std::uint32_t service, StoreIndex store, const Order& order,
                         std::optional<double> km) {
  const Address& from = batch.address(batch.stores[store].address);
  const Address& to = batch.address(order.address);
  const std::vector<ZoneRow>& rows = batch.services[service].zones;
  for (std::uint32_t index = 0; index < rows.size(); ++index) {
    const ZoneRow& row = rows[index];
    if ((row.max_km == kInfinity || (km && *km <= row.max_km)) && covers(row.from, from.postcode) &&
        covers(row.to, to.postcode) && (row.country.empty() || row.country == to.country) &&
        (row.region.empty() || row.region == to.region) && batch.admits(row.filter, store)) {
      return index;
    }
  }
  return kNone;
}

std::span<const std::uint32_t> rules_of_store(const Batch& batch, StoreIndex store) {
  return batch.index->rules[store];
}

}  // namespace domsolve
