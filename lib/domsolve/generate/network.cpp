#include "domsolve/generate/network.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kCities = 64;
constexpr double kWarehouseSize = 8;  // in shops

}  // namespace

Network::Network(std::uint32_t stores, std::uint32_t items, Random& random)
    : warehouses_(std::min(stores, std::max(2U, stores / 10))),
      items_(items),
      assortment_seed_(random.next()),
      by_population_(WeightedDraw::by_rank(kCities)) {
  for (StoreIndex store = 0; store < stores; ++store) by_size_.add(is_warehouse(store) ? kWarehouseSize : 1);
  for (std::uint32_t city = 0; city < kCities; ++city) {
    // About the extent of the contiguous United States.
    const double lat = 28 + 19 * random.uniform();
    const double lon = -122 + 49 * random.uniform();
    cities_.emplace_back(lat, lon);
  }
}

Place Network::draw_address(Random& random) const {
  const Place& city = cities_[by_population_(random)];
  const double lat = city.lat() + 0.6 * bell(random);
  const double lon = city.lon() + 0.75 * bell(random);
  return {rounded(lat, 1e4), rounded(lon, 1e4)};
}

// A hash in place of a table of stores by items, which would not fit for a large chain.
bool Network::carries(StoreIndex store, ItemIndex item) const {
  const double popularity = 1 - static_cast<double>(item) / items_;
  const double squared = popularity * popularity;
  const double chance = is_warehouse(store) ? 0.8 : 0.1 + 0.7 * squared * squared;
  return Random(assortment_seed_, (std::uint64_t{item} << 32) | store).chance(chance);
}

StoreIndex Network::draw_stockist(ItemIndex item, Random& random) const {
  for (int attempt = 0; attempt < 32; ++attempt) {
    const StoreIndex store = draw_store(random);
    if (carries(store, item)) return store;
  }
  return item % warehouses_;
}

}  // namespace domsolve
