// A night's orders and stock, tidied and with every id resolved to an index. docs/format.md defines the keys.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/place.hpp"
#include "domsolve/model/types.hpp"

namespace domsolve {

struct Store {
  std::string id;
  std::optional<Place> place;
  double package_cost = 0;
  double unit_cost = 0;
  bool enabled = true;
  double max_km = kInfinity;
  std::int64_t max_packages = kUnlimited;
  Quantity max_units = kUnlimited;
  double handling_days = 0;
};

struct Item {
  std::string id;
  double weight_kg = 0;
  bool in_inventory = false;  // some inventory row names it, whatever its quantity or store
  Range stock;                // of Batch::stock
};

// All that one store holds of one item.
struct StockRow {
  StoreIndex store = 0;
  ItemIndex item = 0;
  Quantity available = 0;  // quantity less safety stock, from 0 to kUnlimited
  Quantity held_back = 0;  // the part of the quantity that safety stock keeps from shipping
  double unit_cost = 0;
};

// The `allowed_stores` and `excluded_stores` of an order or a line. Both lists are sorted.
struct StoreFilter {
  std::optional<std::vector<StoreIndex>> allowed;
  std::vector<StoreIndex> excluded;

  [[nodiscard]] bool admits(StoreIndex store) const {
    return (!allowed || std::binary_search(allowed->begin(), allowed->end(), store)) &&
           !std::binary_search(excluded.begin(), excluded.end(), store);
  }
};

struct Line {
  OrderIndex order = 0;
  ItemIndex item = 0;
  Quantity quantity = 0;  // above 0
  double price = 0;
  std::uint32_t position = 1;    // in the order as written, from 1
  std::uint32_t name = kNone;    // of Batch::line_names; without one, the id is the position
  std::uint32_t filter = kNone;  // of Batch::filters

  // The smallest piece that --split units may cut.
  [[nodiscard]] Quantity step() const { return quantity % kUnit == 0 ? kUnit : 1; }
};

struct ItemCost {
  ItemIndex item = 0;
  double cost = 0;
};

struct Lane {
  StoreIndex store = 0;
  double package_cost = 0;
  double unit_cost = 0;
  Range item_costs;  // of Batch::item_costs, sorted by item
};

struct Rate {
  double package_cost = 0;
  double package_cost_per_km = 0;
  double unit_cost = 0;
  double unit_cost_per_km = 0;
  double kg_cost = 0;
  double max_km = kInfinity;
  std::uint32_t method = kNone;  // of Batch::methods
  std::optional<double> days;
};

struct Order {
  std::string id;
  Range lines;                 // of Batch::lines; may be empty
  std::optional<Range> lanes;  // of Batch::lanes, sorted by store, each store once
  std::optional<Place> place;
  std::uint32_t filter = kNone;  // of Batch::filters
  std::uint32_t method = kNone;  // of Batch::methods
  double max_km = kInfinity;
  double max_days = kInfinity;
  std::int64_t max_packages = kUnlimited;
  double priority = 1;
  Split split = Split::units;
  bool whole = false;
};

struct Batch {
  std::vector<Store> stores;
  std::vector<Item> items;
  std::vector<StockRow> stock;  // sorted by item, then store; each pair once
  std::vector<Order> orders;
  std::vector<Line> lines;  // order by order
  std::vector<Rate> rates;
  std::vector<Lane> lanes;
  std::vector<ItemCost> item_costs;
  std::vector<StoreFilter> filters;
  std::vector<std::string> methods;
  std::vector<std::string> line_names;
  std::vector<std::string> warnings;  // what reading tidied up, one text for each kind

  [[nodiscard]] std::string line_id(LineIndex line) const;
  // The row of that store and item, or kNone.
  [[nodiscard]] StockIndex find_stock(StoreIndex store, ItemIndex item) const;
  [[nodiscard]] bool admits(std::uint32_t filter, StoreIndex store) const {
    return filter == kNone || filters[filter].admits(store);
  }
};

// How an order may be cut up, once the flags and its own keys are put together.
struct OrderTerms {
  Split split = Split::lines;
  bool whole = false;  // all of it ships, or none
  std::int64_t max_packages = kUnlimited;
};

OrderTerms terms_of(const Order& order, const Model& model);

}  // namespace domsolve
