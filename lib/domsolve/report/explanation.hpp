// Why one order ships as it does. Texts are sentences for people, with ids made printable.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

enum class Cause : std::uint8_t {
  rule,              // the store may not serve the order or the line
  no_stock,          // it never had enough
  stock_taken,       // it had enough, and other lines got it
  store_capacity,    // its max_packages or max_units is reached
  costs_no_less,     // nothing is in the way, and nothing would be saved
  saving_not_taken,  // nothing is in the way, and it is cheaper: the plan is not optimal
};
inline constexpr std::array<std::string_view, 6> kCauseNames{"rule",           "no_stock",      "stock_taken",
                                                             "store_capacity", "costs_no_less", "saving_not_taken"};

// One reason that a store was not used.
struct Obstacle {
  struct Taker {
    OrderIndex order = 0;
    Quantity quantity = 0;
  };

  Cause cause = Cause::rule;
  std::string text;
  std::string_view rule;  // the key of the batch that applies
  std::vector<ItemIndex> items;
  std::vector<Taker> takers;  // the largest few
  std::size_t more_takers = 0;
  std::optional<double> price;  // of the stock or capacity, where the plan has prices
};

// A store that could be thought of for some lines, and why it does not ship them.
struct Alternative {
  StoreIndex store = 0;
  std::optional<double> km;
  std::optional<double> cost;  // of those lines from there, were nothing in the way
  bool joins = false;          // they would go in a package that the order has anyway
  bool nearer = false;
  bool cheaper = false;
  std::vector<Obstacle> obstacles;
};

struct Explanation {
  struct Part {
    LineIndex line = 0;
    Quantity quantity = 0;
    double cost = 0;
  };
  struct Package {
    StoreIndex store = 0;
    double cost = 0;
    double package_cost = 0;
    std::optional<double> km;
    std::optional<double> days;
    std::uint32_t method = kNone;
    std::vector<Part> parts;
    std::vector<Alternative> passed_over;  // every nearer or cheaper store, cheapest first
  };
  struct WhySplit {
    std::string text;
    std::vector<Alternative> stores;  // those that hold all that ships
  };
  struct Missing {
    Unfulfilled entry;
    std::string text;
    std::vector<Alternative> stores;  // those that hold the item
  };

  OrderIndex order = 0;
  double cost = 0;
  double revenue = 0;
  std::vector<Package> packages;
  std::optional<WhySplit> split;
  std::vector<Missing> unfulfilled;
  // Only for an order too large to hold against every store: how many each package and missing line was held against.
  std::optional<std::uint32_t> stores_compared;
};

// The order of that id or, failing that, the only one with it in another letter case. Throws InputError otherwise.
OrderIndex find_order(const Batch& batch, std::string_view id);

// The plan must be valid for the batch.
Explanation explain_order(const Batch& batch, const Plan& plan, OrderIndex order);

// Each list of stores is cut to `most_stores`, and says so.
void write_explanation_text(std::ostream& out, const Batch& batch, const Explanation& explanation,
                            std::size_t most_stores);

}  // namespace domsolve
