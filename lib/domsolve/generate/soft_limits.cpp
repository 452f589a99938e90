#include "domsolve/generate/soft_limits.hpp"

namespace domsolve {

void add_soft_limits(Batch& batch, const Network& network, Random random) {
  for (StockRow& row : batch.stock) {
    if (row.later > 0 || network.is_warehouse(row.store) || batch.items[row.item].is_kit() || !random.chance(0.5))
      continue;
    row.keep = size32(batch.keeps);
    const std::uint32_t first = size32(batch.keep_steps);
    batch.keep_steps.push_back({.units = (2 + random.below(4)) * kUnit, .penalty = 0.3});
    batch.keep_steps.push_back({.units = kUnit, .penalty = rounded(0.5 + 2 * random.uniform(), 100)});
    batch.keeps.push_back({first, size32(batch.keep_steps)});
  }
  const double usual = size32(batch.orders) * network.shop_share() / batch.day_count();
  const auto packages = [usual](double times) { return static_cast<std::int64_t>(std::ceil(usual * times)); };
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (!network.is_warehouse(store)) batch.stores[store].overtime = {{packages(0.8), 0.5}, {packages(1.2), 2}};
  }
}

}  // namespace domsolve
