// Past orders and tonight's, reduced to what a forecast needs and put in the terms of tonight's batch.
#pragma once

#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve::nights {

// The tag of a sale over the counter, which uses none of its store's capacity.
inline constexpr std::string_view kWalkInTag = "walk-in";

// The store of an order that has one lane or one allowed store, or kNone.
StoreIndex only_store_of(const Batch& batch, const Order& order);
// It has the tag, and such a store.
bool is_walk_in(const Batch& batch, const Order& order);

// The orders of `batch` that were placed before that day. Those of the day itself are not yet a whole night.
struct History {
  const Batch& batch;
  std::int64_t before = 0;
  std::int32_t undated_day = -1;  // of orders without `placed`
};

// What a line may ask for. The first are the batch's items, and the others are kits that only the history defines.
struct Product {
  std::vector<KitPart> parts;  // itself, unless it is a kit
  float kg = 0;                // as a carrier would bill it
  bool is_kit = false;
};

struct Sale {
  std::uint32_t product = 0;
  std::uint32_t order = 0;  // of Sales::orders
  float units = 0;
  float price = 0;
};

struct SoldOrder {
  const Batch* batch = nullptr;
  OrderIndex index = 0;  // of that batch
  Range sales;
  std::uint32_t night = 0;        // from the oldest
  std::uint32_t region = 0;       // below kRegions
  StoreIndex only_store = kNone;  // of tonight's batch, where no other could serve it
  bool walk_in = false;
};

struct Sales {
  std::vector<Product> products;
  std::vector<SoldOrder> orders;  // the past ones first
  std::vector<Sale> sales;
  std::uint32_t past_nights = 0;  // tonight's new orders are one more night
  std::uint32_t past_orders = 0;
  std::vector<StoreIndex> stores;  // for each store of the history, tonight's of that id, or kNone
  std::vector<std::string> warnings;
};

Sales gather_sales(const Batch& tonight, const History& history);

}  // namespace domsolve::nights
