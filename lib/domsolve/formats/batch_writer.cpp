#include "domsolve/formats/batch_writer.hpp"

#include <algorithm>
#include <iterator>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/builder/scalar.hpp"
#include "domsolve/files/read_limits.hpp"
#include "domsolve/formats/json_writer.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Defaults are left out.
void write_number(JsonLine& json, Key key, double value, double unwritten = 0) {
  if (value != unwritten) json.raw(key_name(key), format_exact(value));
}

void write_place(JsonLine& json, const std::optional<Place>& place) {
  if (place) json.raw("lat", format_exact(place->lat())).raw("lon", format_exact(place->lon()));
}

void write_store(JsonLine&& json, const Store& store) {
  json.text("id", store.id);
  write_place(json, store.place);
  write_number(json, Key::package_cost, store.package_cost);
  write_number(json, Key::unit_cost, store.unit_cost);
  if (!store.enabled) json.flag("enabled", false);
  write_number(json, Key::max_km, store.max_km, kInfinity);
  if (store.max_packages != kUnlimited) json.raw("max_packages", std::to_string(store.max_packages));
  if (store.max_units != kUnlimited) json.raw("max_units", format_quantity(store.max_units));
  write_number(json, Key::handling_days, store.handling_days);
}

void write_rate(JsonLine&& json, const Batch& batch, const Rate& rate) {
  if (rate.method != kNone) json.text("method", batch.methods[rate.method]);
  write_number(json, Key::max_km, rate.max_km, kInfinity);
  if (rate.days) json.raw("days", format_exact(*rate.days));
  write_number(json, Key::package_cost, rate.package_cost);
  write_number(json, Key::package_cost_per_km, rate.package_cost_per_km);
  write_number(json, Key::unit_cost, rate.unit_cost);
  write_number(json, Key::unit_cost_per_km, rate.unit_cost_per_km);
  write_number(json, Key::kg_cost, rate.kg_cost);
}

// Stock that was added up beyond the limit of one row is written as several.
void write_stock(std::string& out, const Batch& batch, const StockRow& row, const std::string& separator) {
  constexpr auto kMostInRow = static_cast<Quantity>(kMaxQuantity) * kUnit;
  Quantity quantity = row.available + row.held_back;
  Quantity safety_stock = row.held_back;
  while (true) {
    {
      JsonLine json(out);
      json.text("store", batch.stores[row.store].id).text("item", batch.items[row.item].id);
      json.raw("quantity", format_quantity(std::min(quantity, kMostInRow)));
      if (safety_stock > 0) json.raw("safety_stock", format_quantity(std::min(safety_stock, kMostInRow)));
      write_number(json, Key::unit_cost, row.unit_cost);
    }
    quantity -= kMostInRow;
    safety_stock -= kMostInRow;
    if (quantity <= 0) return;
    out += separator;
  }
}

void write_inventory(JsonOutline& json, const Batch& batch) {
  // An item that only unknown stores held gets an empty row, to stay out of stock rather than unknown.
  IndexedVector<StockIndex, StockRow> empty_rows;
  for (ItemIndex item = 0; item < batch.items.size() && !batch.stores.empty(); ++item) {
    if (batch.items[item].in_inventory && batch.items[item].stock.empty()) empty_rows.push_back({.item = item});
  }
  IndexedVector<StockIndex, StockRow> merged;
  if (!empty_rows.empty()) {
    std::ranges::merge(batch.stock, empty_rows, std::back_inserter(merged), {}, &StockRow::item, &StockRow::item);
  }
  const IndexedVector<StockIndex, StockRow>& rows = merged.empty() ? batch.stock : merged;
  const std::string separator = json.entry_separator();
  json.list("inventory", size32(rows),
            [&](std::uint32_t row, std::string& out) { write_stock(out, batch, rows[row], separator); });
}

void write_store_list(JsonLine&& json, const Batch& batch, const std::vector<StoreIndex>& stores) {
  for (const StoreIndex store : stores) json.text(batch.stores[store].id);
}

void write_filter(JsonLine& json, const Batch& batch, std::uint32_t index) {
  if (index == kNone) return;
  const StoreFilter& filter = batch.filters[index];
  if (filter.allowed) write_store_list(json.list("allowed_stores"), batch, *filter.allowed);
  if (!filter.excluded.empty()) write_store_list(json.list("excluded_stores"), batch, filter.excluded);
}

void write_lines(JsonLine&& list, const Batch& batch, Range lines) {
  for (LineIndex index = lines.begin; index < lines.end; ++index) {
    const Line& line = batch.lines[index];
    JsonLine json = list.object();
    // After a skipped line, the default id would be another.
    const std::string id = batch.line_id(index);
    if (id != std::to_string(index - lines.begin + 1)) json.text("id", id);
    json.text("item", batch.items[line.item].id).raw("quantity", format_quantity(line.quantity));
    write_number(json, Key::price, line.price);
    write_filter(json, batch, line.filter);
  }
}

void write_lanes(JsonLine&& list, const Batch& batch, Range lanes) {
  for (const Lane& lane : slice(batch.lanes, lanes)) {
    JsonLine json = list.object();
    json.text("store", batch.stores[lane.store].id);
    write_number(json, Key::package_cost, lane.package_cost);
    write_number(json, Key::unit_cost, lane.unit_cost);
    if (lane.item_costs.empty()) continue;
    JsonLine costs = json.object("item_costs");
    for (const ItemCost& cost : slice(batch.item_costs, lane.item_costs)) {
      costs.raw_by_id(batch.items[cost.item].id, format_exact(cost.cost));
    }
  }
}

void write_order(JsonLine&& json, const Batch& batch, const Order& order) {
  json.text("id", order.id);
  write_place(json, order.place);
  write_filter(json, batch, order.filter);
  write_number(json, Key::max_km, order.max_km, kInfinity);
  if (order.max_packages != kUnlimited) json.raw("max_packages", std::to_string(order.max_packages));
  if (order.split != Split::units) json.text("split", kSplitNames[static_cast<std::size_t>(order.split)]);
  if (order.whole) json.flag("whole", true);
  write_number(json, Key::priority, order.priority, 1);
  if (order.method != kNone) json.text("method", batch.methods[order.method]);
  write_number(json, Key::max_days, order.max_days, kInfinity);
  write_lines(json.list("lines"), batch, order.lines);
  if (order.lanes) write_lanes(json.list("lanes"), batch, *order.lanes);
}

// Besides those with a weight, it lists ids that differ only in letter case, or reading might take one for another.
void write_items(JsonOutline& json, const Batch& batch) {
  IdTable folded;
  std::vector<std::uint32_t> groups;
  std::vector<std::uint32_t> spellings(batch.items.size());
  for (const Item& item : batch.items) ++spellings[groups.emplace_back(folded.add(fold_case(item.id)).index)];
  std::vector<ItemIndex> listed;
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    if (batch.items[item].weight_kg != 0 || spellings[groups[item]] > 1) listed.push_back(item);
  }
  if (listed.empty()) return;
  json.list("items", size32(listed), [&](std::uint32_t index, std::string& out) {
    const Item& item = batch.items[listed[index]];
    write_number(JsonLine(out).text("id", item.id), Key::weight_kg, item.weight_kg);
  });
}

}  // namespace

void write_batch(std::ostream& output, const Batch& batch) {
  JsonOutline::write(output, [&](JsonOutline& json) {
    json.raw("version", std::to_string(1));
    json.list("stores", size32(batch.stores),
              [&](StoreIndex store, std::string& out) { write_store(JsonLine(out), batch.stores[store]); });
    json.list("rates", size32(batch.rates),
              [&](std::uint32_t rate, std::string& out) { write_rate(JsonLine(out), batch, batch.rates[rate]); });
    write_items(json, batch);
    write_inventory(json, batch);
    json.list("orders", size32(batch.orders),
              [&](OrderIndex order, std::string& out) { write_order(JsonLine(out), batch, batch.orders[order]); });
  });
}

}  // namespace domsolve
