// A batch while it is read. A store or item may be named before it is defined, so references wait here as names.
#pragma once

#include <optional>
#include <vector>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/builder/warning_log.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve {

// Distinct names, numbered from 0, with what is known of each.
template <class Facts>
struct Names {
  IdTable ids;
  std::vector<Facts> facts;

  std::uint32_t add(std::string_view id) {
    const IdTable::Entry entry = ids.add(id);
    if (entry.is_new) facts.emplace_back();
    return entry.index;
  }
};

struct References {
  std::uint64_t count = 0;
  Spot first;

  void add(const Spot& spot) {
    if (count++ == 0) first = spot;
  }
};

struct BatchDraft {
  struct StoreFacts {
    StoreIndex store = kNone;  // the store with exactly this id
    References references;
  };
  struct ItemFacts {
    std::optional<Spot> stocked;  // the first inventory row that names it
    std::optional<Spot> listing;  // its entry in `items`
    double weight_kg = 0;
    References references;  // from lines and item_costs
    std::uint32_t last_lane = kNone;
  };
  struct MethodFacts {
    std::optional<Spot> rate;  // the first that has it
    References references;     // from orders that go by the rates
  };
  struct InventoryRow {
    std::uint32_t store = 0;
    std::uint32_t item = 0;
    std::uint32_t index = 0;  // of its Spot
    bool has_unit_cost = false;
    Quantity quantity = 0;
    Quantity safety_stock = 0;
    double unit_cost = 0;
  };

  // Its lines, lanes, item costs and filters hold numbers of names, unsorted. It has no items, stock or methods yet.
  Batch batch;
  Names<StoreFacts> stores;
  Names<ItemFacts> items;
  Names<MethodFacts> methods;
  std::vector<InventoryRow> inventory;
  std::vector<Spot> lane_spots;  // of batch.lanes
  std::optional<Spot> first_order_without_lanes;
  WarningLog warnings;
  SpotNamer name;

  [[noreturn]] void fail(const Spot& spot, const std::string& cause) const {
    throw InputError(name(spot) + ": " + cause);
  }
};

// Resolves every name, adds up the stock, and leaves the batch as model/batch.hpp describes it.
Batch link_batch(BatchDraft& draft);

}  // namespace domsolve
