#include "domsolve/generate/generate.hpp"

#include <algorithm>
#include <string>

#include "domsolve/generate/network.hpp"
#include "domsolve/generate/rules.hpp"
#include "domsolve/generate/stock.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve {
namespace {

// What sets one trade's orders apart from another's.
struct Habits {
  double mean_lines = 0;
  double lines_spread = 0;  // how much the usual length of an order differs between customers
  double items_per_order = 0;
  std::uint32_t least_items = 0;
  double mean_price = 0;
  std::vector<std::uint32_t> case_sizes;
  WeightedDraw cases;      // on a line: one, two, and so on
  double bulk_chance = 0;  // of a line ten times that size
};

Habits habits_of(Trade trade) {
  if (trade == Trade::retail) return {2.5, 0, 0.2, 20, 19, {1}, {71, 17, 6, 3, 1.5, 1.5}, 0};
  return {25, 0.9, 4, 400, 4, {1, 1, 1, 2, 4, 6, 10, 12, 12, 24}, {60, 20, 8, 6, 3, 3}, 0.02};
}

void require(bool holds, const char* message) {
  if (!holds) throw InputError(message);
}

void validate(const GenerateSettings& settings, double mean_lines, std::uint32_t items) {
  require(settings.stores >= 1 && settings.stores <= kMostGeneratedStores, "--stores must be from 1 to 1,000,000");
  require(items >= 1 && items <= kMostGeneratedItems, "--items must be from 1 to 10,000,000");
  require(mean_lines >= 1 && mean_lines <= kMostMeanLines, "--lines must be from 1 to 100,000");
  require(settings.orders * mean_lines <= kMostGeneratedLines, "--orders times --lines must be at most 100,000,000");
  require(settings.cover >= 0 && settings.cover <= kMostCover, "--cover must be from 0 to 1,000");
}

void add_stores(Batch& batch, std::uint32_t count, const Network& network, Random& random) {
  for (StoreIndex store = 0; store < count; ++store) {
    const bool warehouse = network.is_warehouse(store);
    batch.stores.push_back({.id = (warehouse ? "DC-" : "SHOP-") + std::to_string(store + 1),
                            .place = network.draw_address(random),
                            .package_cost = warehouse ? 0.6 : 1.6});
  }
}

// The items for sale, and the making of orders for them.
class Catalogue {
 public:
  Catalogue(Batch& batch, std::uint32_t items, const Habits& habits, Random& random)
      : habits_(habits), by_popularity_(WeightedDraw::by_rank(items)), last_order_(items, kNone) {
    for (ItemIndex item = 0; item < items; ++item) {
      // Of one width, so that the items are in the order of their ids, as in a batch that was read.
      const std::string number = std::to_string(item + 1);
      batch.items.push_back({.id = "SKU-" + std::string(std::to_string(items).size() - number.size(), '0') + number});
      prices_.push_back(rounded(habits.mean_price * skewed(random, 0.7), 100));
      case_sizes_.push_back(habits.case_sizes[random.below(size32(habits.case_sizes))]);
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& case_sizes() const { return case_sizes_; }

  void add_order(Batch& batch, const Place& address, Random& random) {
    const OrderIndex order = size32(batch.orders);
    const LineIndex begin = size32(batch.lines);
    const std::uint32_t length = draw_length(random);
    for (std::uint32_t position = 1; position <= length; ++position) {
      const ItemIndex item = draw_new_item(order, random);
      const Quantity cases = habits_.cases(random) + 1;
      const Quantity bulk = random.chance(habits_.bulk_chance) ? 10 : 1;
      batch.lines.push_back({order, item, cases * bulk * case_sizes_[item] * kUnit, prices_[item], position});
    }
    batch.orders.push_back(
        {.id = "SO-" + std::to_string(order + 1), .lines = {begin, size32(batch.lines)}, .place = address});
  }

 private:
  // Geometric, about the customer's own mean.
  std::uint32_t draw_length(Random& random) const {
    const double mean = 1 + (habits_.mean_lines - 1) * skewed(random, habits_.lines_spread);
    std::uint32_t length = 1;
    while (length < prices_.size() && !random.chance(1 / mean)) ++length;
    return length;
  }

  // An item that is not yet in the order. Where the favourites are all taken, any item will do.
  ItemIndex draw_new_item(OrderIndex order, Random& random) {
    ItemIndex item = by_popularity_(random);
    for (int attempt = 0; last_order_[item] == order; ++attempt) {
      item = attempt < 4 ? by_popularity_(random) : random.below(size32(prices_));
    }
    last_order_[item] = order;
    return item;
  }

  const Habits& habits_;
  WeightedDraw by_popularity_;
  std::vector<OrderIndex> last_order_;
  std::vector<double> prices_;
  std::vector<std::uint32_t> case_sizes_;
};

}  // namespace

Batch generate_batch(const GenerateSettings& settings, Allocation* planted) {
  Habits habits = habits_of(settings.trade);
  habits.mean_lines = settings.mean_lines.value_or(habits.mean_lines);
  const double usual_items = std::max(
      {static_cast<double>(habits.least_items), settings.orders * habits.items_per_order, 8 * habits.mean_lines});
  const std::uint32_t items =
      settings.items.value_or(static_cast<std::uint32_t>(std::min<double>(usual_items, kMostGeneratedItems)));
  validate(settings, habits.mean_lines, items);

  // Rules and stock have streams of their own, so that changing them leaves the stores and orders as they were.
  Random random(settings.seed, 0);
  Random rules_random(settings.seed, 1);
  Random stock_random(settings.seed, 2);

  Batch batch;
  batch.rates = {{.package_cost = 5.9, .package_cost_per_km = 0.002, .unit_cost = 0.35, .unit_cost_per_km = 0.0003}};
  const Network network(settings.stores, items, random);
  add_stores(batch, settings.stores, network, random);
  Catalogue catalogue(batch, items, habits, random);
  batch.orders.reserve(settings.orders);
  while (batch.orders.size() < settings.orders) catalogue.add_order(batch, network.draw_address(random), random);

  if (settings.rules) add_service_rules(batch, network, rules_random);
  Allocation plan = lay_out_stock(batch, network, catalogue.case_sizes(), settings, stock_random);
  if (settings.rules) add_stock_rules(batch, network, plan, rules_random);
  if (planted != nullptr) *planted = std::move(plan);
  return batch;
}

}  // namespace domsolve
