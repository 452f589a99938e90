// The forecast: how many lines of each product a night will bring, how sure that is, and what they will be like.
#pragma once

#include <array>
#include <vector>

#include "domsolve/nights/ahead/sales.hpp"
#include "domsolve/nights/ahead/tuning.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve::nights {

struct ProductDemand {
  Range own;          // of Channel::sales
  double lines = 0;   // a night
  double spread = 0;  // the squared relative error of that
  float price = 0;
  // The chances that a line is like one of the product's own, and not like any product's, in each respect.
  float own_units = 0;
  float own_place = 0;
  float own_basket = 0;
};

// One kind of order.
struct Channel {
  std::vector<std::uint32_t> sales;  // of Sales::sales, by product and then by age
  std::vector<ProductDemand> products;
  std::vector<std::uint32_t> orders;  // of Sales::orders
  double orders_a_night = 0;
  std::vector<double> place_weights;  // by night: how much its orders say of where the next ones will be
  double mean_units = 0;              // of a line

  [[nodiscard]] std::uint32_t draw_any(Random& random) const { return sales[random.below(size32(sales))]; }
  [[nodiscard]] std::uint32_t draw_own(std::uint32_t product, Random& random) const {
    return sales[products[product].own.begin + random.below(products[product].own.size())];
  }
  [[nodiscard]] std::uint32_t draw(std::uint32_t product, float own_chance, Random& random) const {
    return own_chance > 0 && random.chance(own_chance) ? draw_own(product, random) : draw_any(random);
  }
};

struct Demand {
  Channel routed;  // orders with a choice of stores
  Channel local;   // walk-in sales, and other orders that only one store can serve
};

Demand forecast_demand(const Batch& tonight, const Sales& sales);

}  // namespace domsolve::nights
