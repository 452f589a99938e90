// A night's orders and stock, tidied and with every id resolved to an index. docs/format.md defines the keys.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/place.hpp"
#include "domsolve/model/tariff.hpp"
#include "domsolve/model/types.hpp"

namespace domsolve {

// As written, less the spaces around each part. A part that is missing is empty.
struct Address {
  std::string postcode;
  std::string country;
  std::string region;
};

// A step of a soft limit: each unit or package of a load beyond `free` pays the penalty.
struct PenaltyStep {
  std::int64_t free = 0;
  double penalty = 0;
};

// Each unit shipped that leaves the store with less than `units` pays the penalty.
struct KeepStep {
  Quantity units = 0;
  double penalty = 0;
  bool forecast = false;  // written by `prepare --history`
};

// Of a kit: so much of an item for each unit.
struct KitPart {
  ItemIndex item = 0;
  Quantity quantity = 0;  // above 0

  // What so much of the kit takes, to the nearest thousandth.
  [[nodiscard]] Quantity drawn_by(Quantity kits) const {
    return static_cast<Quantity>(std::min<QuantitySum>((QuantitySum{kits} * quantity + kUnit / 2) / kUnit, kUnlimited));
  }
};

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
  std::uint64_t closed_days = 0;                 // a bit for each day up to 63
  std::uint32_t address = kNone;                 // of Batch::addresses
  std::vector<std::string> groups;               // as written; lists of stores have their groups spelt out
  std::vector<PenaltyStep> overtime;             // on the packages of each day, as listed
  std::vector<std::uint32_t> later_closed_days;  // from day 64 on, sorted; only working days reach so far

  [[nodiscard]] bool is_closed_on(Day day) const { return (closed_days >> day & 1) != 0; }
};

struct Item {
  std::string id;
  double weight_kg = 0;
  bool in_inventory = false;  // some inventory row names it, whatever its quantity or store
  Range stock;                // of Batch::stock
  double volume_l = 0;
  std::uint32_t tags = kNone;  // of Batch::tag_sets
  std::optional<SidesCm> size_cm;
  bool ships_alone = false;
  Range parts;  // of Batch::parts, each item once. A kit's weight, volume and tags are complete with its parts'

  [[nodiscard]] bool is_kit() const { return !parts.empty(); }
};

// All that one store has had of one item by some day. It holds from that day until the store's next row of the item,
// which has more. What ships on a day counts against the row that holds then, and against all later ones.
//
// A kit's rows are derived: as many kits as the store's parts make by that day if nothing else takes them, at the sum
// of the parts' unit costs. A kit counts against its parts' rows too.
struct StockRow {
  StoreIndex store = 0;
  ItemIndex item = 0;
  Quantity available = 0;  // quantity less safety stock, from 0 to kUnlimited
  Quantity held_back = 0;  // the part of the quantity that safety stock keeps from shipping
  double unit_cost = 0;    // the same in all rows of one store and item
  Day day = 0;
  std::uint8_t later = 0;      // rows of the same store and item
  std::uint32_t keep = kNone;  // of Batch::keeps; only on the last row of a store and item
};

// Stock that arrives past the horizon. It ships nothing, but explains what does not ship.
struct LateStock {
  ItemIndex item = 0;
  StoreIndex store = 0;
  Quantity quantity = 0;  // what it adds, once any debt is paid
  std::uint32_t day = 0;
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
  StoreIndex assigned_store = kNone;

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
  std::uint32_t address = kNone;  // of Batch::addresses
  std::uint32_t tags = kNone;     // of Batch::tag_sets
  double wait_penalty = 0;
  double late_penalty = kInfinity;  // without one, max_days is hard
  double move_penalty = 0;
  std::optional<std::int32_t> placed;
  std::uint32_t assigned_service = kNone;  // of Batch::services
  bool residential = false;
  Day first_day = 0;  // no package leaves sooner. No key sets it: it is for a season planned as one batch
};

struct Rule {
  std::string name;
  std::uint32_t filter = kNone;      // of Batch::filters: its `stores` and `except_stores`
  std::uint32_t order_tags = kNone;  // of Batch::tag_sets; kNone for no condition
  std::uint32_t item_tags = kNone;
  std::optional<double> beyond_km;
  bool forbid = false;
  double unit_penalty = 0;
  double package_penalty = 0;
  // Of Batch::services, sorted. Such a rule forbids parcels of these, and says nothing of the package.
  std::optional<std::vector<std::uint32_t>> services;
};

class RouteIndex;

struct Batch {
  IndexedVector<StoreIndex, Store> stores;
  IndexedVector<ItemIndex, Item> items;
  IndexedVector<StockIndex, StockRow> stock;  // sorted by item, then store, then day
  IndexedVector<OrderIndex, Order> orders;
  IndexedVector<LineIndex, Line> lines;  // order by order
  std::vector<Rate> rates;
  std::vector<Lane> lanes;
  std::vector<ItemCost> item_costs;
  std::vector<StoreFilter> filters;
  std::vector<std::string> methods;
  std::vector<std::string> line_names;
  std::vector<std::string> warnings;  // what reading tidied up, one text for each kind
  int version = 1;
  Day horizon_days = 0;
  std::vector<Service> services;
  std::vector<Rule> rules;
  std::vector<LateStock> late_stock;  // sorted by item, then store, then day
  std::vector<Address> addresses;     // each once
  std::vector<std::string> tags;
  std::vector<std::vector<std::uint32_t>> tag_sets;  // sorted lists of `tags`
  std::shared_ptr<const RouteIndex> index;           // see index_routes
  std::vector<Carton> cartons;
  std::vector<KitPart> parts;
  std::vector<Range> keeps;  // of keep_steps, as listed
  std::vector<KeepStep> keep_steps;

  [[nodiscard]] std::string line_id(LineIndex line) const;
  // The row of that store and item that holds on that day, or kNone.
  [[nodiscard]] StockIndex find_stock(StoreIndex store, ItemIndex item, Day day = kLongestHorizon) const;
  // By store and then day.
  [[nodiscard]] std::span<const LateStock> late_stock_of(ItemIndex item) const;
  [[nodiscard]] std::span<const KitPart> parts_of(ItemIndex item) const { return slice(parts, items[item].parts); }
  [[nodiscard]] std::span<const KeepStep> keep_of(StockIndex row) const {
    return stock[row].keep == kNone ? std::span<const KeepStep>{} : slice(keep_steps, keeps[stock[row].keep]);
  }
  // An empty one for kNone.
  [[nodiscard]] const Address& address(std::uint32_t position) const;
  // Of two tag_sets. kNone has no tags.
  [[nodiscard]] bool share_a_tag(std::uint32_t one, std::uint32_t other) const;

  [[nodiscard]] std::uint32_t day_count() const { return horizon_days + 1U; }
  [[nodiscard]] std::uint32_t source_count() const { return size32(stores) * day_count(); }
  [[nodiscard]] SourceIndex source(StoreIndex store, Day day) const { return store * day_count() + day; }
  [[nodiscard]] StoreIndex store_of(SourceIndex source) const { return source / day_count(); }
  [[nodiscard]] Day day_of(SourceIndex source) const { return static_cast<Day>(source % day_count()); }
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
