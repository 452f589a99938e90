// All that the items' futures are drawn from, and what they know of each other.
#pragma once

#include <optional>
#include <vector>

#include "domsolve/nights/ahead/destinations.hpp"

namespace domsolve::nights {

// All of one item at one store. Later nights see it as a whole, and so does `keep`.
struct Holding {
  StoreIndex store = 0;
  StockIndex row = kNone;  // its last; kNone if all of it arrives past the horizon
  float units = 0;
  float unit_cost = 0;
};

// A holding at one moment of one future.
struct View {
  float units = 0;
  float price = 0;  // the worth of its next unit
};

// A product of which an item is a part, if only of itself.
struct Use {
  std::uint32_t product = 0;
  float units = 1;
};

// What a full store's capacity is worth, by store.
struct CapacityPrices {
  std::vector<float> package, unit;
};

class Outlook {
 public:
  Outlook(const Batch& batch, const Sales& sold, const Model& model, std::uint32_t nights_ahead,
          std::optional<double> lost_sale);

  [[nodiscard]] std::span<const Holding> holdings_of(ItemIndex item) const { return slice(holdings, of_item[item]); }
  // The item's holdings in that view.
  [[nodiscard]] std::size_t first_view(ItemIndex item, std::uint32_t view) const {
    return std::size_t{of_item[item].begin} * kViews + std::size_t{view} * of_item[item].size();
  }
  // The penalty for a unit at that price that cannot ship.
  [[nodiscard]] float lost_unit(float price) const {
    return lost_sale_ ? static_cast<float>(*lost_sale_) : std::max(price, destinations.typical_package());
  }

  const Batch& tonight;
  const Sales& sales;
  Demand demand;
  Destinations destinations;
  std::uint32_t nights;
  bool must_ship;  // a line ships if it can, whatever that costs
  std::vector<Holding> holdings;
  IndexedVector<ItemIndex, Range> of_item;
  IndexedVector<ItemIndex, std::vector<Use>> uses;
  IndexedVector<ItemIndex, std::vector<float>> ordered;  // the units on each of tonight's lines

  // These two change between rounds.
  std::vector<View> views;
  CapacityPrices capacity;

 private:
  void list_holdings(ItemIndex item);

  std::optional<double> lost_sale_;
};

}  // namespace domsolve::nights
