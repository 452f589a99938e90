// A batch while it is read. A store or item may be named before it is defined, so references wait here as names.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/builder/item_queue.hpp"
#include "domsolve/builder/store_lists.hpp"
#include "domsolve/builder/warning_log.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/large_vector.hpp"

namespace domsolve {

// Distinct names, numbered from 0, with what is known of each.
template <class Facts>
struct Names {
  IdTable ids;
  std::vector<Facts> facts;

  std::uint32_t add(std::string_view id) {
    const IdTable::Entry entry = ids.add(id);
    if (entry.is_new) append_to_large(facts);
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
    References outside_lists;  // those of them that cannot mean a group
  };
  struct ItemDetails {
    double weight_kg = 0;
    double volume_l = 0;
    std::uint32_t tags = kNone;
    bool has_weight = false;
    bool has_volume = false;
  };
  // What few entries of `items` have.
  struct ItemExtras {
    std::uint32_t name = 0;
    std::optional<SidesCm> size_cm;
    bool ships_alone = false;
    Range parts;  // of `parts`
  };
  struct Part : KitPart {
    Spot spot;
  };
  struct Keep {
    std::uint32_t row = 0;  // of `inventory`
    KeepStep step;
  };
  struct CartonFacts {
    std::uint32_t carton = kNone;  // the one with this id
    Spot spot;                     // of that carton
    References references;
  };
  struct ServiceReferences {
    References from_rules;
    References from_orders;
  };
  struct ItemFacts {
    References references;        // from lines and item_costs
    std::optional<Spot> stocked;  // the first inventory row that names it
    std::optional<Spot> listing;  // its entry in `items`
    ItemDetails details;
    std::uint32_t last_lane = kNone;
    ItemIndex item = kNone;  // once names are resolved
  };
  struct MethodFacts {
    std::optional<Spot> offered;  // by the first rate or service that has it
    std::optional<Spot> service;  // the one with this id
    References references;        // from orders without lanes

    void offer(const Spot& spot) {
      if (!offered) offered = spot;
    }
  };
  struct OrderFacts {
    KeySet given;
    std::uint32_t index = 0;  // of its Spot
    double lat = 0;           // a Place takes time to make, so that waits for all threads
    double lon = 0;
  };
  struct Defaults {
    Order order;
    KeySet given;
    Spot spot;
  };
  struct InventoryRow {
    std::uint32_t store = 0;
    std::uint32_t item = 0;
    std::uint32_t index = 0;  // of its Spot
    std::uint32_t day = 0;
    bool has_unit_cost = false;
    bool has_keep = false;
    Quantity quantity = 0;
    Quantity safety_stock = 0;
    double unit_cost = 0;
  };

  // It holds numbers of names for stores, items, cartons and services, and those of `store_lists` for filters. It has
  // no items, stock, methods or tags yet.
  Batch batch;
  Names<StoreFacts> stores;
  Names<std::vector<StoreIndex>> groups;  // with their stores
  Names<ItemFacts> items;
  std::vector<ItemExtras> item_extras;
  std::vector<Part> parts;
  ItemQueue item_queue;
  Names<CartonFacts> cartons;
  Names<ServiceReferences> service_names;              // that rules and orders give
  std::unique_ptr<Names<References>> size_rule_zones;  // of the open service
  Names<MethodFacts> methods;
  Names<std::optional<Spot>> tags;           // with the first rule that asks for each
  std::unique_ptr<Names<References>> zones;  // of the open service, with the zone rows that name them
  StoreLists store_lists;
  ListTable tag_sets;
  IdTable addresses;  // numbered like batch.addresses
  IdTable order_ids;  // numbered like batch.orders
  std::optional<Defaults> defaults;
  std::vector<OrderFacts> orders;            // of batch.orders
  std::vector<std::uint32_t> store_indices;  // of the spots of batch.stores
  std::optional<Spot> first_service;
  std::optional<Spot> first_late_penalty;
  std::vector<InventoryRow> inventory;
  std::vector<Keep> keeps;
  std::vector<Spot> lane_spots;  // of batch.lanes
  std::optional<Spot> first_order_without_lanes;
  WarningLog warnings;
  SpotNamer name;

  [[nodiscard]] Spot order_spot(OrderIndex order) const {
    return {.record = Record::order, .index = orders[order].index};
  }
  [[nodiscard]] Spot store_spot(StoreIndex store) const {
    return {.record = Record::store, .index = store_indices[store]};
  }

  [[noreturn]] void fail(const Spot& spot, const std::string& cause) const;
  [[noreturn]] void fail_repeated_id(const Spot& spot, std::string_view id, const Spot& first) const;
};

// Resolves every name, adds up the stock, and leaves the batch as model/batch.hpp describes it.
Batch link_batch(BatchDraft& draft);

}  // namespace domsolve
