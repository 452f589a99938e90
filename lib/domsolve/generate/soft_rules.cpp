#include "domsolve/generate/soft_rules.hpp"

#include <string>

namespace domsolve {
namespace {

std::uint32_t add_tag(Batch& batch, std::string tag) {
  batch.tag_sets.push_back({size32(batch.tags)});
  batch.tags.push_back(std::move(tag));
  return size32(batch.tag_sets) - 1;
}

// Returns the filter that admits its members.
template <class IsMember>
std::uint32_t add_group(Batch& batch, const std::string& name, const IsMember& is_member) {
  std::vector<StoreIndex> members;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (!is_member(store)) continue;
    members.push_back(store);
    batch.stores[store].groups.push_back(name);
  }
  batch.filters.push_back({.allowed = std::move(members)});
  return size32(batch.filters) - 1;
}

}  // namespace

void add_soft_rules(Batch& batch, const Network& network, Random random) {
  const auto is_shop = [&network](StoreIndex store) { return !network.is_warehouse(store); };
  const std::uint32_t shops = add_group(batch, "shops", is_shop);
  const std::uint32_t flagships =
      add_group(batch, "flagships", [&](StoreIndex store) { return is_shop(store) && random.chance(0.2); });

  const std::uint32_t fragile = add_tag(batch, "fragile");
  const std::uint32_t gift = add_tag(batch, "gift");
  for (Item& item : batch.items) {
    if (random.chance(0.1)) item.tags = fragile;
  }
  for (Order& order : batch.orders) {
    if (random.chance(0.08)) order.tags = gift;
    if (random.chance(0.5) && order.max_days != kInfinity && !batch.services.empty()) order.late_penalty = 4;
  }

  batch.rules = {
      {.name = "warehouses first", .filter = shops, .package_penalty = 0.5},
      {.name = "flagships last", .filter = flagships, .unit_penalty = 0.75},
      {.name = "gifts are wrapped in warehouses", .filter = shops, .order_tags = gift, .package_penalty = 3},
      {.name = "fragile goods stay near", .item_tags = fragile, .beyond_km = 1200, .unit_penalty = 1.5},
  };
}

}  // namespace domsolve
