#include <tuple>

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/report/page/page_data.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// A JSON list without spaces.
template <class Rows, class Format>
std::string column(const Rows& rows, const Format& format) {
  std::string json = "[";
  for (const auto& row : rows) {
    if (json.size() > 1) json += ',';
    json += format(row);
  }
  return json + ']';
}

std::string json_string(std::string_view text) {
  std::string json;
  append_json_string(json, text);
  return json;
}

std::string index_text(std::uint32_t value) { return std::to_string(value); }

// Parcels of a package that follow each other and are billed alike are listed once.
void add_parcels(JsonLine& json, const Batch& batch, const Plan& plan) {
  struct Run {
    const Parcel* parcel = nullptr;
    std::uint32_t copies = 0;
  };
  const auto bill = [](const Parcel& parcel) { return std::tuple(parcel.service, parcel.kg, parcel.carton); };
  std::vector<Run> runs;
  std::vector<std::uint32_t> run_counts;
  for (const Shipment& shipment : plan.shipments) {
    const std::uint32_t first = size32(runs);
    for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
      if (runs.size() == first || bill(*runs.back().parcel) != bill(parcel)) runs.push_back({&parcel});
      ++runs.back().copies;
    }
    run_counts.push_back(size32(runs) - first);
  }
  const auto zone_name = [](const ZonePrices& zone) { return json_string(zone.name); };
  json.raw("zone_names",
           column(batch.services, [&](const Service& service) { return column(service.zone_prices, zone_name); }))
      .raw("package_parcels", column(run_counts, index_text))
      .raw("parcel_copies", column(runs, [](const Run& run) { return index_text(run.copies); }))
      .raw("parcel_services", column(runs, [](const Run& run) { return index_text(run.parcel->service); }))
      .raw("parcel_zones", column(runs, [](const Run& run) { return index_text(run.parcel->zone); }))
      .raw("parcel_kg", column(runs, [](const Run& run) { return format_decimal(run.parcel->kg); }));
  if (batch.cartons.empty()) return;
  // A unit that goes bare has the number after the last carton's.
  const auto carton = [&](const Run& run) { return index_text(std::min(run.parcel->carton, size32(batch.cartons))); };
  json.raw("carton_ids", column(batch.cartons, [](const Carton& each) { return json_string(each.id); }))
      .raw("parcel_cartons", column(runs, carton));
}

void add_columns(JsonLine json, const Batch& batch, const Plan& plan) {
  std::vector<std::uint32_t> packages(batch.orders.size());
  std::vector<std::uint32_t> missing(batch.orders.size());
  std::vector<ShippedLine> shipped;
  for (const Shipment& shipment : plan.shipments) {
    ++packages[shipment.order];
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) shipped.push_back(part);
  }
  for (const Unfulfilled& entry : plan.unfulfilled) ++missing[batch.lines[entry.line].order];

  // Only the items that were ordered are listed, and the parts of those that are kits.
  std::vector<std::uint32_t> item_numbers(batch.items.size(), kNone);
  std::vector<ItemIndex> items;
  const auto list_item = [&](ItemIndex index) {
    if (item_numbers[index] != kNone) return;
    item_numbers[index] = size32(items);
    items.push_back(index);
  };
  for (const Line& line : batch.lines) {
    list_item(line.item);
    for (const KitPart& part : batch.parts_of(line.item)) list_item(part.item);
  }
  const auto parts = [&](ItemIndex kit) {
    return column(batch.parts_of(kit), [&](const KitPart& part) { return index_text(item_numbers[part.item]); });
  };
  if (!batch.parts.empty()) json.raw("item_parts", column(items, parts));

  const auto item = [&](const auto& part) { return index_text(item_numbers[batch.lines[part.line].item]); };
  const auto quantity = [](const auto& part) { return format_quantity(part.quantity); };
  const auto cost = [](const Shipment& shipment) { return format_decimal(shipment.cost); };
  json.raw("item_ids", column(items, [&](ItemIndex index) { return json_string(batch.items[index].id); }))
      .raw("order_ids", column(batch.orders, [](const Order& order) { return json_string(order.id); }))
      .raw("order_packages", column(packages, index_text))
      .raw("order_missing", column(missing, index_text))
      .raw("package_stores",
           column(plan.shipments, [&](const Shipment& shipment) { return index_text(shipment.store); }))
      .raw("package_costs", column(plan.shipments, cost))
      .raw("package_lines",
           column(plan.shipments, [&](const Shipment& shipment) { return index_text(shipment.lines.size()); }))
      .raw("line_items", column(shipped, item))
      .raw("line_quantities", column(shipped, quantity))
      .raw("missing_items", column(plan.unfulfilled, item))
      .raw("missing_quantities", column(plan.unfulfilled, quantity))
      .raw("missing_reasons", column(plan.unfulfilled, [&](const Unfulfilled& entry) {
             return index_text(static_cast<std::uint32_t>(entry.reason));
           }));
  if (batch.horizon_days > 0) {
    json.raw("package_days",
             column(plan.shipments, [&](const Shipment& shipment) { return index_text(shipment.day); }));
  }
  if (!plan.parcels.empty()) add_parcels(json, batch, plan);
}

}  // namespace

std::string order_data(const Batch& batch, const Plan& plan) {
  std::string text;
  add_columns(JsonLine(text), batch, plan);
  return text;
}

}  // namespace domsolve
