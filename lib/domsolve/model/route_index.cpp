#include "domsolve/model/route_index.hpp"

#include "domsolve/model/route_index_rates.hpp"
#include "domsolve/model/route_index_zones.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kFewRates = 8;  // a scan of these is faster than the index

}  // namespace

class RouteIndex {
 public:
  route_index::RateIndex rates;
  std::vector<route_index::ZoneIndex> zones;  // of each service
  IndexedVector<StoreIndex, std::vector<std::uint32_t>> rules;
};

void index_routes(Batch& batch) {
  const auto index = std::make_shared<RouteIndex>();
  index->rates = route_index::RateIndex(batch.rates);
  if (!batch.services.empty()) {
    const std::vector<route_index::AddressKeys> addresses = route_index::address_keys(batch);
    for (const Service& service : batch.services) index->zones.emplace_back(batch, service, addresses);
  }
  index->rules.resize(batch.stores.size());
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    for (std::uint32_t rule = 0; rule < batch.rules.size(); ++rule) {
      if (batch.admits(batch.rules[rule].filter, store)) index->rules[store].push_back(rule);
    }
  }
  batch.index = index;
}

std::uint32_t first_rate(const Batch& batch, std::uint32_t method, std::optional<double> km, double days) {
  if (batch.rates.size() > kFewRates && batch.index)
    return batch.index->rates.find(method, km.value_or(kInfinity), days);
  for (std::uint32_t index = 0; index < batch.rates.size(); ++index) {
    const Rate& rate = batch.rates[index];
    if ((method != kNone && rate.method != method) || rate.days.value_or(0) > days) continue;
    if (km ? *km <= rate.max_km : route_index::reach_of(rate) == kInfinity) return index;
  }
  return kNone;
}

std::uint32_t first_zone(const Batch& batch, std::uint32_t service, StoreIndex store, const Order& order,
                         std::optional<double> km) {
  return batch.index->zones[service].find(store, order.address, km.value_or(kInfinity));
}

std::span<const std::uint32_t> rules_of_store(const Batch& batch, StoreIndex store) {
  return batch.index->rules[store];
}

}  // namespace domsolve
