#include "domsolve/generate/replace.hpp"

#include <algorithm>
#include <string>

namespace domsolve {
namespace {

std::vector<bool> choose_orders(std::uint32_t orders, double share, Random& random) {
  std::vector<bool> chosen(orders);
  auto wanted = static_cast<std::uint32_t>(std::round(orders * share));
  for (std::uint32_t order = 0; wanted > 0; ++order) {
    if (random.below(orders - order) >= wanted) continue;
    chosen[order] = true;
    --wanted;
  }
  return chosen;
}

// Warehouses are always open and never full, and an order turns down one store at most.
StoreIndex draw_warehouse(const Batch& batch, const Network& network, const Order& order, Random& random) {
  StoreIndex store = network.draw_store(random);
  while (!network.is_warehouse(store) || !batch.admits(order.filter, store)) store = network.draw_store(random);
  return store;
}

}  // namespace

void replace_orders(Batch& batch, const Network& network, Catalogue& catalogue, const GenerateSettings& settings,
                    PlantedPlan& plan, Random random) {
  const std::vector<bool> leaves = choose_orders(size32(batch.orders), settings.replace, random);
  const auto has_left = [&](const Placement& part) { return leaves[batch.lines[part.line].order]; };
  for (const Placement& part : plan) {
    if (has_left(part)) batch.stock[part.stock(batch)].available -= part.quantity();
  }
  std::erase_if(plan, has_left);

  const auto kept = std::ssize(plan);
  std::vector<StockRow> deliveries;
  std::uint32_t number = size32(batch.orders);
  for (OrderIndex index = 0; index < batch.orders.size(); ++index) {
    if (!leaves[index]) continue;
    Order& order = batch.orders[index];
    order.id = "SO-" + std::to_string(++number);
    order.place = network.draw_address(random);
    catalogue.draw_lines(batch, index, random);
    const StoreIndex store = draw_warehouse(batch, network, order, random);
    for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
      if (!random.chance(settings.cover)) continue;
      plan.emplace_back(line, store, batch.lines[line].quantity);
      deliveries.push_back({.store = store, .item = batch.lines[line].item, .available = batch.lines[line].quantity});
    }
  }
  std::ranges::inplace_merge(plan, plan.begin() + kept, {}, &Placement::line);
  add_stock(batch, std::move(deliveries));
}

}  // namespace domsolve
