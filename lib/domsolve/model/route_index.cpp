#include "domsolve/model/route_index.hpp"

#include <map>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/route_index_rates.hpp"
#include "domsolve/model/route_index_zones.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kFewRates = 8;  // a scan of these is faster than the index

}  // namespace

class RouteIndex {
 public:
  struct OfService {
    route_index::ZoneIndex zones;
    std::optional<route_index::ZoneIndex> residential_zones;  // where some row tells homes from other addresses
    std::vector<ServiceRule> rules;
    std::vector<std::uint32_t> barred_tags;
  };

  void add_service_rule(const Batch& batch, std::uint32_t service, std::uint32_t rule) {
    OfService& own = services[service];
    own.rules.push_back({rule});
    const std::uint32_t tags = batch.rules[rule].item_tags;
    if (tags == kNone) return;
    const auto same = [&](std::uint32_t other) { return batch.tag_sets[other] == batch.tag_sets[tags]; };
    const std::size_t bit = std::ranges::find_if(own.barred_tags, same) - own.barred_tags.begin();
    if (bit == kMostBarredTags) {
      throw InputError("rules: those for service " + in_quotes(batch.methods[batch.services[service].name]) +
                       " have more than " + std::to_string(kMostBarredTags) +
                       " different lists of item_tags, which is the limit; join rules that differ only in their tags");
    }
    if (bit == own.barred_tags.size()) own.barred_tags.push_back(tags);
    own.rules.back().barred = std::uint64_t{1} << bit;
  }

  void add_shelves(const Batch& batch) {
    std::map<std::vector<bool>, std::uint32_t> known;
    std::vector<bool> cartons(batch.cartons.size());
    for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
      for (std::size_t carton = 0; carton < cartons.size(); ++carton) {
        cartons[carton] = batch.admits(batch.cartons[carton].filter, store);
      }
      const auto [shelf, is_new] = known.try_emplace(cartons, size32(shelves));
      if (is_new) shelves.push_back(cartons);
      shelf_of_store.push_back(shelf->second);
    }
  }

  route_index::RateIndex rates;
  std::vector<OfService> services;
  IndexedVector<StoreIndex, std::vector<std::uint32_t>> rules;
  IndexedVector<StoreIndex, std::uint32_t> shelf_of_store;
  std::vector<std::vector<bool>> shelves;
};

void index_routes(Batch& batch) {
  const auto index = std::make_shared<RouteIndex>();
  index->rates = route_index::RateIndex(batch.rates);
  if (!batch.services.empty()) {
    const std::vector<route_index::AddressKeys> addresses = route_index::address_keys(batch);
    for (const Service& service : batch.services) {
      index->services.push_back({route_index::ZoneIndex(batch, service, addresses, false)});
      if (std::ranges::any_of(service.zones, [](const ZoneRow& row) { return row.residential.has_value(); })) {
        index->services.back().residential_zones.emplace(batch, service, addresses, true);
      }
    }
  }
  for (std::uint32_t rule = 0; rule < batch.rules.size(); ++rule) {
    if (!batch.rules[rule].services || !batch.rules[rule].forbid) continue;
    for (const std::uint32_t service : *batch.rules[rule].services) index->add_service_rule(batch, service, rule);
  }
  if (!batch.cartons.empty()) index->add_shelves(batch);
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
  const RouteIndex::OfService& own = batch.index->services[service];
  const route_index::ZoneIndex& zones = order.residential && own.residential_zones ? *own.residential_zones : own.zones;
  return zones.find(store, order.address, km.value_or(kInfinity));
}

std::span<const std::uint32_t> rules_of_store(const Batch& batch, StoreIndex store) {
  return batch.index->rules[store];
}

std::span<const ServiceRule> rules_of_service(const Batch& batch, std::uint32_t service) {
  return batch.index->services[service].rules;
}

std::span<const std::uint32_t> barred_tags(const Batch& batch, std::uint32_t service) {
  return batch.index->services[service].barred_tags;
}

std::uint32_t shelf_of(const Batch& batch, StoreIndex store) { return batch.index->shelf_of_store[store]; }

const std::vector<bool>& cartons_on(const Batch& batch, std::uint32_t shelf) { return batch.index->shelves[shelf]; }

}  // namespace domsolve
