#include "domsolve/generate/season.hpp"

#include <map>

#include "domsolve/generate/stock.hpp"

namespace domsolve {

void date_orders(Batch& batch, const GenerateSettings& settings) {
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    batch.orders[order].placed = static_cast<std::int32_t>(order / settings.orders) -
                                 static_cast<std::int32_t>(kHistoryPerNight * settings.nights);
  }
}

void stock_for_season(Batch& batch, const Network& network, const std::vector<std::uint32_t>& case_sizes,
                      const GenerateSettings& settings, Random& random) {
  constexpr double kBuyersError = 0.25;
  constexpr std::int64_t kMostDeliveries = 1024;  // of one item
  constexpr double kSuppliersCases = 1e6;
  const StoreIndex supplier = size32(batch.stores);
  batch.stores.push_back({.id = "SUPPLIER", .place = Place(39, -97), .package_cost = 6, .unit_cost = 5});

  std::vector<double> sold(batch.items.size());
  for (const Line& line : batch.lines) {
    if (batch.orders[line.order].placed < 0) sold[line.item] += to_units(line.quantity);
  }
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    const Quantity one_case = case_sizes[item] * kUnit;
    const double expected = sold[item] / case_sizes[item] / kHistoryPerNight;
    const double bought = settings.cover * (expected + std::sqrt(expected) + 1) * skewed(random, kBuyersError);
    const auto cases = static_cast<std::int64_t>(std::round(std::min(bought, 1e8 / case_sizes[item])));
    const std::int64_t deliveries = std::min(cases, kMostDeliveries);
    std::map<std::uint32_t, Quantity> by_store{{supplier, static_cast<Quantity>(kSuppliersCases) * one_case}};
    for (std::int64_t delivery = 0; delivery < deliveries; ++delivery) {
      by_store[network.draw_stockist(item, random)] += (cases + delivery) / deliveries * one_case;
    }
    for (const auto& [store, quantity] : by_store) {
      batch.stock.push_back({.store = store, .item = item, .available = quantity});
    }
  }
  index_stock(batch);
}

}  // namespace domsolve
