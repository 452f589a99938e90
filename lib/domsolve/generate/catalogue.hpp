// The items for sale, and the making of orders for them.
#pragma once

#include <vector>

#include "domsolve/generate/draws.hpp"
#include "domsolve/generate/generate.hpp"

namespace domsolve {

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

Habits habits_of(Trade trade);

class Catalogue {
 public:
  // Adds the items to the batch.
  Catalogue(Batch& batch, std::uint32_t items, const Habits& habits, Random& random);

  [[nodiscard]] const std::vector<std::uint32_t>& case_sizes() const { return case_sizes_; }

  void add_order(Batch& batch, const Place& address, Random& random);
  // Gives each line of the order an item and a quantity, whatever it had.
  void draw_lines(Batch& batch, OrderIndex order, Random& random);

 private:
  std::uint32_t draw_length(Random& random) const;
  ItemIndex draw_new_item(Random& random);

  const Habits& habits_;
  WeightedDraw by_popularity_;
  std::uint32_t baskets_ = 0;               // drawn so far
  std::vector<std::uint32_t> last_basket_;  // by item
  std::vector<double> prices_;
  std::vector<std::uint32_t> case_sizes_;
};

}  // namespace domsolve
