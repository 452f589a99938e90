#include "domsolve/generate/catalogue.hpp"

#include <string>

namespace domsolve {

Habits habits_of(Trade trade) {
  if (trade == Trade::retail) return {2.5, 0, 0.2, 20, 19, {1}, {71, 17, 6, 3, 1.5, 1.5}, 0};
  return {25, 0.9, 4, 400, 4, {1, 1, 1, 2, 4, 6, 10, 12, 12, 24}, {60, 20, 8, 6, 3, 3}, 0.02};
}

Catalogue::Catalogue(Batch& batch, std::uint32_t items, const Habits& habits, Random& random)
    : habits_(habits), by_popularity_(WeightedDraw::by_rank(items)), last_basket_(items) {
  batch.items.reserve(items);
  for (ItemIndex item = 0; item < items; ++item) {
    // Of one width, so that the items are in the order of their ids, as in a batch that was read.
    const std::string number = std::to_string(item + 1);
    batch.items.push_back({.id = "SKU-" + std::string(std::to_string(items).size() - number.size(), '0') + number});
    prices_.push_back(rounded(habits.mean_price * skewed(random, 0.7), 100));
    case_sizes_.push_back(habits.case_sizes[random.below(size32(habits.case_sizes))]);
  }
}

void Catalogue::add_order(Batch& batch, const Place& address, Random& random) {
  const OrderIndex order = size32(batch.orders);
  const LineIndex begin = size32(batch.lines);
  batch.lines.resize(begin + draw_length(random));
  batch.orders.push_back(
      {.id = "SO-" + std::to_string(order + 1), .lines = {begin, size32(batch.lines)}, .place = address});
  draw_lines(batch, order, random);
}

void Catalogue::draw_lines(Batch& batch, OrderIndex order, Random& random) {
  ++baskets_;
  const Range lines = batch.orders[order].lines;
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    const ItemIndex item = draw_new_item(random);
    const Quantity cases = habits_.cases(random) + 1;
    const Quantity bulk = random.chance(habits_.bulk_chance) ? 10 : 1;
    batch.lines[line] = {order, item, cases * bulk * case_sizes_[item] * kUnit, prices_[item], line - lines.begin + 1};
  }
}

// Geometric, about the customer's own mean.
std::uint32_t Catalogue::draw_length(Random& random) const {
  const double mean = 1 + (habits_.mean_lines - 1) * skewed(random, habits_.lines_spread);
  std::uint32_t length = 1;
  while (length < prices_.size() && !random.chance(1 / mean)) ++length;
  return length;
}

// An item that is not yet in the basket. Where the favourites are all taken, any item will do.
ItemIndex Catalogue::draw_new_item(Random& random) {
  ItemIndex item = by_popularity_(random);
  for (int attempt = 0; last_basket_[item] == baskets_; ++attempt) {
    item = attempt < 4 ? by_popularity_(random) : random.below(size32(prices_));
  }
  last_basket_[item] = baskets_;
  return item;
}

}  // namespace domsolve
