#include "domsolve/nights/ahead/sales.hpp"

#include <unordered_map>
#include <unordered_set>

#include "domsolve/nights/ahead/tuning.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::nights {
namespace {

// For each of `from`, the one of `to` with that id, or else the only one that has it but for letter case.
template <class Record>
std::vector<std::uint32_t> match_ids(const std::vector<Record>& from, const std::vector<Record>& to) {
  std::unordered_map<std::string_view, std::uint32_t> exact;
  for (std::uint32_t index = 0; index < to.size(); ++index) exact.emplace(to[index].id, index);
  std::unordered_map<std::string, std::uint32_t> folded;
  std::vector<std::uint32_t> matches;
  for (const Record& record : from) {
    if (const auto found = exact.find(record.id); found != exact.end()) {
      matches.push_back(found->second);
      continue;
    }
    for (std::uint32_t index = folded.empty() ? 0 : size32(to); index < to.size(); ++index) {
      const auto [entry, is_new] = folded.emplace(fold_case(to[index].id), index);
      if (!is_new) entry->second = kNone;
    }
    const auto found = folded.find(fold_case(record.id));
    matches.push_back(found == folded.end() ? kNone : found->second);
  }
  return matches;
}

float billed_kg(const Batch& tonight, const Item& item) {
  double kg_per_l = tonight.services.empty() ? 0 : kInfinity;
  for (const Service& service : tonight.services) kg_per_l = std::min(kg_per_l, service.kg_per_l);
  return static_cast<float>(std::min(std::max(item.weight_kg, kg_per_l * item.volume_l), 1e6));
}

// Returns the product of each of the history's items, or kNone.
std::vector<std::uint32_t> list_products(const Batch& tonight, const Batch& past, std::vector<Product>& products) {
  for (ItemIndex item = 0; item < tonight.items.size(); ++item) {
    const auto parts = tonight.parts_of(item);
    products.push_back({{parts.begin(), parts.end()}, billed_kg(tonight, tonight.items[item]), !parts.empty()});
    if (parts.empty()) products.back().parts = {{item, kUnit}};
  }
  const std::vector<std::uint32_t> items = match_ids<Item>(past.items, tonight.items);
  std::vector<std::uint32_t> matches = items;
  for (ItemIndex item = 0; item < past.items.size(); ++item) {
    const float kg = billed_kg(tonight, past.items[item]);
    if (items[item] != kNone && products[items[item]].kg == 0) products[items[item]].kg = kg;
    if (!past.items[item].is_kit()) continue;
    if (items[item] != kNone && (products[items[item]].is_kit || tonight.items[items[item]].in_inventory)) continue;
    Product kit{{}, kg, true};
    for (const KitPart& part : past.parts_of(item)) kit.parts.push_back({items[part.item], part.quantity});
    const auto is_unknown = [&](const KitPart& part) { return part.item == kNone || products[part.item].is_kit; };
    if (std::ranges::any_of(kit.parts, is_unknown)) continue;
    matches[item] = size32(products);
    products.push_back(std::move(kit));
  }
  return matches;
}

// `products` and `stores` turn the batch's indices into tonight's; empty ones leave them as they are.
void add_sold_order(Sales& sales, const Batch& batch, OrderIndex index, std::uint32_t night,
                    std::span<const std::uint32_t> products, std::span<const StoreIndex> stores) {
  const Order& order = batch.orders[index];
  SoldOrder sold{&batch, index, {size32(sales.sales), 0}, night};
  if (const StoreIndex store = only_store_of(batch, order); store != kNone) {
    sold.only_store = stores.empty() ? store : stores[store];
    if (sold.only_store == kNone) return;
    sold.walk_in = is_walk_in(batch, order);
  }
  for (const Line& line : slice(batch.lines, order.lines)) {
    const std::uint32_t product = products.empty() ? std::uint32_t{line.item} : products[line.item];
    if (product == kNone) continue;
    sales.sales.push_back(
        {product, size32(sales.orders), static_cast<float>(to_units(line.quantity)), static_cast<float>(line.price)});
  }
  sold.sales.end = size32(sales.sales);
  if (!sold.sales.empty()) sales.orders.push_back(sold);
}

void add_past_orders(Sales& sales, const Batch& tonight, const History& history) {
  const Batch& past = history.batch;
  const std::vector<std::uint32_t> products = list_products(tonight, past, sales.products);
  const auto day_of = [&](const Order& order) -> std::int64_t { return order.placed.value_or(history.undated_day); };
  const auto is_past = [&](const Order& order) { return day_of(order) < history.before; };
  std::int64_t last = -kUnlimited;
  std::size_t undated = 0;
  for (const Order& order : past.orders) {
    if (is_past(order)) last = std::max(last, day_of(order));
    undated += order.placed ? 0 : 1;
  }
  const auto counts = [&](const Order& order) { return is_past(order) && day_of(order) > last - kMostHistoryNights; };
  std::int64_t first = last;
  for (const Order& order : past.orders) first = counts(order) ? std::min(first, day_of(order)) : first;
  for (OrderIndex index = 0; index < past.orders.size(); ++index) {
    if (!counts(past.orders[index])) continue;
    add_sold_order(sales, past, index, static_cast<std::uint32_t>(day_of(past.orders[index]) - first), products,
                   sales.stores);
  }
  sales.past_nights = static_cast<std::uint32_t>(last - first + 1);
  sales.past_orders = size32(sales.orders);
  if (undated > 0) {
    sales.warnings.push_back("the history has " + std::to_string(undated) + (undated == 1 ? " order" : " orders") +
                             " without `placed`, taken as yesterday's; `import --past` fills it in");
  }
  if (sales.orders.empty()) {
    sales.warnings.emplace_back(
        last == -kUnlimited ? "the history has no order placed before today, so nothing is kept"
                            : "no order of the history has an item and a store of the batch, so nothing is kept");
  }
}

// What tonight's batch has carried over from earlier nights is in the history already.
void add_new_orders(Sales& sales, const Batch& tonight) {
  std::unordered_set<std::string_view> fresh;
  for (const Order& order : tonight.orders) {
    if (order.placed.value_or(0) >= 0) fresh.insert(order.id);
  }
  for (const SoldOrder& sold : sales.orders) {
    if (sold.night + 7 >= sales.past_nights) fresh.erase(sold.batch->orders[sold.index].id);
  }
  for (OrderIndex index = 0; index < tonight.orders.size(); ++index) {
    if (fresh.contains(tonight.orders[index].id)) add_sold_order(sales, tonight, index, sales.past_nights, {}, {});
  }
}

// Regions are the surroundings of a few orders' own places, so they are small where customers are many. An order with
// no place goes by its postcode, or by its cheapest lane.
void find_regions(Sales& sales) {
  constexpr std::uint32_t kCentres = 24;
  const auto order_of = [](const SoldOrder& sold) -> const Order& { return sold.batch->orders[sold.index]; };
  std::vector<std::uint32_t> placed;
  for (std::uint32_t index = 0; index < sales.orders.size(); ++index) {
    if (order_of(sales.orders[index]).place) placed.push_back(index);
  }
  std::vector<Place> centres;
  for (std::size_t centre = 0; centre < kCentres && !placed.empty(); ++centre) {
    centres.push_back(*order_of(sales.orders[placed[(centre + 1) * (placed.size() - 1) / kCentres]]).place);
  }
  const auto region_of = [&](const SoldOrder& sold) -> std::uint32_t {
    const Order& order = order_of(sold);
    if (order.place) {
      const auto nearest = std::ranges::min_element(
          centres, {}, [&](const Place& centre) { return centre.half_chord_to(*order.place); });
      return static_cast<std::uint32_t>(nearest - centres.begin());
    }
    const std::string& postcode = sold.batch->address(order.address).postcode;
    std::uint32_t key = postcode.empty() ? 0 : static_cast<unsigned char>(postcode.front());
    if (order.lanes && !order.lanes->empty()) {
      const auto cost = [](const Lane& lane) { return lane.package_cost + lane.unit_cost; };
      const StoreIndex store = std::ranges::min_element(slice(sold.batch->lanes, *order.lanes), {}, cost)->store;
      key = sold.night < sales.past_nights ? sales.stores[store] : store;
    }
    return centres.empty() ? key % kRegions : kCentres + key % (kRegions - kCentres);
  };
  for_chunks(size32(sales.orders), 4096, [&](std::uint32_t, Range run) {
    for (std::uint32_t index = run.begin; index < run.end; ++index) {
      sales.orders[index].region = region_of(sales.orders[index]);
    }
  });
}

}  // namespace

StoreIndex only_store_of(const Batch& batch, const Order& order) {
  if (order.lanes && order.lanes->size() == 1) return batch.lanes[order.lanes->begin].store;
  if (order.filter == kNone) return kNone;
  const auto& allowed = batch.filters[order.filter].allowed;
  return allowed && allowed->size() == 1 ? allowed->front() : StoreIndex{kNone};
}

bool is_walk_in(const Batch& batch, const Order& order) {
  return order.tags != kNone && only_store_of(batch, order) != kNone &&
         std::ranges::any_of(batch.tag_sets[order.tags],
                             [&](std::uint32_t tag) { return batch.tags[tag] == kWalkInTag; });
}

Sales gather_sales(const Batch& tonight, const History& history) {
  Sales sales;
  for (const std::uint32_t store : match_ids<Store>(history.batch.stores, tonight.stores))
    sales.stores.emplace_back(store);
  add_past_orders(sales, tonight, history);
  if (sales.orders.empty()) return sales;
  add_new_orders(sales, tonight);
  find_regions(sales);
  return sales;
}

}  // namespace domsolve::nights
