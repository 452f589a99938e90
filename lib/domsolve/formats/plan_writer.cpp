#include "domsolve/formats/plan_writer.hpp"

#include <cmath>

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/util/prefetch.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr int kKmDecimals = 3;
constexpr int kGapDecimals = 9;

template <class Names, class Enum>
std::string_view name_in(const Names& names, Enum value) {
  return names[static_cast<std::size_t>(value)];
}

// One object a line, filled by members(entry, object).
template <class Entry, class Members>
void write_list(JsonOutline& parent, std::string_view key, const std::vector<Entry>& entries, const Members& members) {
  parent.list(key, size32(entries), [&](std::uint32_t index, std::string& out) {
    JsonLine object(out);
    members(entries[index], object);
  });
}

void write_model(JsonLine& json, const Model& model) {
  json.text("objective", name_in(kObjectiveNames, model.objective))
      .text("split", name_in(kSplitNames, model.split))
      .flag("whole_orders", model.whole_orders)
      .text("algorithm", name_in(kAlgorithmNames, model.algorithm))
      .raw("seed", std::to_string(model.seed));
}

void write_paper_report(JsonOutline& json, const PaperReport& paper) {
  json.text("rounding", paper.rounding);
  json.raw("lp_value", format_decimal(paper.lp_value));
  json.raw("lp_optimal", paper.lp_optimal ? "true" : "false");
  json.raw("worst_load_ratio", format_decimal(paper.worst_load_ratio));
  json.raw("assumption_holds", paper.assumption_holds ? "true" : "false");
  json.text("assumption", paper.assumption);
  if (paper.allowance_factor) json.raw("allowance_factor", format_decimal(*paper.allowance_factor));
}

void write_store_load(JsonLine& json, const Store& store, const StoreLoad& load) {
  json.text("store", store.id).raw("packages", std::to_string(load.packages));
  if (store.max_packages != kUnlimited) json.raw("max_packages", std::to_string(store.max_packages));
  json.raw("units", format_decimal(load.units));
  if (store.max_units != kUnlimited) json.raw("max_units", format_quantity(store.max_units));
}

void write_assignments(JsonOutline& json, const Batch& batch, const AssignmentReport& report) {
  json.raw("lines", std::to_string(report.lines));
  json.raw("lines_moved", std::to_string(report.lines_moved));
  write_list(json, "invalid", report.invalid, [&](const AssignmentReport::Invalid& invalid, JsonLine& entry) {
    const Line& line = batch.lines[invalid.line];
    entry.text("order", batch.orders[line.order].id)
        .text("line", batch.line_id(invalid.line))
        .text("store", batch.stores[line.assigned_store].id)
        .text("cause", name_in(AssignmentReport::kCauseNames, invalid.cause));
  });
}

// In a batch that costs next to nothing, rounding the bound shows in the gap, which then follows the written bound.
double written_gap(const Plan& plan, double gap) {
  if (!plan.metrics.bound || plan.metrics.units_oversold > 0) return gap;
  const double bound = parse_number(format_decimal(*plan.metrics.bound)).value_or(0);
  const bool reached = plan.model.objective == Objective::cost ? plan.value() <= bound : plan.value() >= bound;
  const bool both_zero = bound == 0 && std::abs(plan.value()) < 1e-14;
  const double to_written = reached || both_zero ? 0 : relative_gap(plan.value(), bound);
  return std::abs(to_written - gap) > 5e-6 ? to_written : gap;
}

// Each bound is rounded to the nearest, as is the figure that it bounds. That keeps their order: no plan's written
// cost is below the written bound.
void write_metrics(JsonOutline& json, const Batch& batch, const Plan& plan) {
  const Metrics& metrics = plan.metrics;
  json.raw("cost", format_decimal(metrics.cost));
  json.raw("revenue", format_decimal(metrics.revenue));
  json.raw("profit", format_decimal(metrics.profit));
  if (plan.version > 1) {
    json.raw("penalty", format_decimal(metrics.penalty));
    json.raw("objective", format_decimal(plan.value()));
  }
  json.raw("packages", std::to_string(metrics.packages));
  if (plan.version > 1) json.raw("parcels", std::to_string(metrics.parcels));
  json.raw("units_ordered", format_decimal(metrics.units_ordered));
  json.raw("units_shipped", format_decimal(metrics.units_shipped));
  json.raw("units_oversold", format_decimal(metrics.units_oversold));
  json.raw("fill", format_decimal(metrics.fill));
  if (metrics.fill_bound) json.raw("fill_bound", format_decimal(*metrics.fill_bound));
  if (metrics.bound) json.raw("bound", format_decimal(*metrics.bound));
  if (metrics.gap) json.raw("gap", format_decimal(written_gap(plan, *metrics.gap), kGapDecimals));
  if (metrics.stopped_by) json.text("stopped_by", name_in(kStopReasonNames, *metrics.stopped_by));
  if (metrics.paper) json.outline("paper", [&](JsonOutline& paper) { write_paper_report(paper, *metrics.paper); });
  if (metrics.assignments) {
    json.outline("assignments", [&](JsonOutline& report) { write_assignments(report, batch, *metrics.assignments); });
  }
  write_list(json, "stages", metrics.stages, [&](const Stage& stage, JsonLine& entry) {
    entry.text("stage", stage.name)
        .raw("objective", format_decimal(stage.objective))
        .raw("fill", format_decimal(stage.fill))
        .raw("units_oversold", format_decimal(stage.units_oversold));
    if (plan.version > 1) entry.raw("penalty", format_decimal(stage.penalty));
    if (stage.units_shipped) entry.raw("units_shipped", format_decimal(*stage.units_shipped));
  });
  write_list(json, "store_loads", metrics.store_loads,
             [&](const StoreLoad& load, JsonLine& entry) { write_store_load(entry, batch.stores[load.store], load); });
}

void write_line(JsonLine& json, const Batch& batch, LineIndex line, Quantity quantity) {
  json.text("line", batch.line_id(line))
      .text("item", batch.items[batch.lines[line].item].id)
      .raw("quantity", format_quantity(quantity));
}

void write_lines(JsonLine&& list, const Batch& batch, std::span<const ShippedLine> lines) {
  for (const ShippedLine& shipped : lines) {
    JsonLine entry = list.object();
    write_line(entry, batch, shipped.line, shipped.quantity);
  }
}

void write_parcel(JsonLine&& json, const Batch& batch, const Plan& plan, const Parcel& parcel) {
  const Service& service = batch.services[parcel.service];
  json.text("service", batch.methods[service.name]).text("zone", service.zone_prices[parcel.zone].name);
  if (parcel.carton != kNone) json.text("carton", batch.cartons[parcel.carton].id);
  json.raw("kg", format_decimal(parcel.kg))
      .raw("days", format_decimal(parcel.days))
      .raw("cost", format_decimal(parcel.cost));
  JsonLine lines = json.list("lines");
  for (const ShippedLine& packed : slice(plan.parcel_lines, parcel.lines)) {
    lines.object().text("line", batch.line_id(packed.line)).raw("quantity", format_quantity(packed.quantity));
  }
}

// Items lie far apart in memory, and waiting for each would take as long as the formatting.
void prefetch_later_items(const Batch& batch, const Plan& plan, Range lines) {
  constexpr std::size_t kAhead = 8;
  for (std::size_t at = lines.begin + kAhead; at < std::min(lines.end + kAhead, plan.shipped_lines.size()); ++at) {
    prefetch_one(&batch.items[batch.lines[plan.shipped_lines[at].line].item]);
  }
}

void write_shipment(JsonLine& json, const Batch& batch, const Plan& plan, const Shipment& shipment) {
  prefetch_later_items(batch, plan, shipment.lines);
  const Order& order = batch.orders[shipment.order];
  json.text("order", order.id).text("store", batch.stores[shipment.store].id);
  if (plan.version > 1) json.raw("day", std::to_string(shipment.day));
  json.raw("cost", format_decimal(shipment.cost));
  // Parcels say their own service and days.
  const Route route = shipment.parcels.empty() ? find_route(batch, order, shipment.store, shipment.day)
                                               : Route{.km = km_between(batch.stores[shipment.store], order)};
  if (route.rate != kNone && batch.rates[route.rate].method != kNone) {
    json.text("method", batch.methods[batch.rates[route.rate].method]);
  }
  if (const auto days = delivery_days(batch, route)) json.raw("days", format_decimal(*days));
  if (route.km) json.raw("km", format_decimal(*route.km, kKmDecimals));
  write_lines(json.list("lines"), batch, slice(plan.shipped_lines, shipment.lines));
  if (shipment.parcels.empty()) return;
  JsonLine parcels = json.list("parcels");
  for (const Parcel& parcel : slice(plan.parcels, shipment.parcels))
    write_parcel(parcels.object(), batch, plan, parcel);
}

void write_unfulfilled(JsonLine& json, const Batch& batch, const Unfulfilled& missing) {
  json.text("order", batch.orders[batch.lines[missing.line].order].id);
  write_line(json, batch, missing.line, missing.quantity);
  json.text("reason", name_in(kReasonNames, missing.reason));
}

void write_surcharges(JsonLine&& list, const PriceList::Stock& price) {
  for (const PriceList::Surcharge& surcharge : price.surcharges) {
    list.object().raw("quantity", format_quantity(surcharge.quantity)).raw("amount", format_exact(surcharge.amount));
  }
}

void write_line_surcharges(JsonLine&& list, const Batch& batch, const PriceList::Stock& price) {
  for (const PriceList::LineSurcharge& surcharge : price.line_surcharges) {
    list.object()
        .text("order", batch.orders[batch.lines[surcharge.line].order].id)
        .text("line", batch.line_id(surcharge.line))
        .raw("amount", format_exact(surcharge.amount));
  }
}

void write_stock_price(JsonLine& json, const Batch& batch, const PriceList::Stock& price) {
  const StockRow& row = batch.stock[price.stock];
  json.text("store", batch.stores[row.store].id).text("item", batch.items[row.item].id);
  if (batch.version > 1) json.raw("day", std::to_string(row.day));
  json.raw("price", format_exact(price.price));
  if (!price.surcharges.empty()) write_surcharges(json.list("surcharges"), price);
  if (!price.line_surcharges.empty()) write_line_surcharges(json.list("line_surcharges"), batch, price);
}

// Prices are multiplied by whole stocks, so they are written in full: the bound then follows from them exactly.
void write_prices(JsonOutline& json, const Batch& batch, const PriceList& prices) {
  json.raw("fill_price", format_exact(prices.fill_price));
  write_list(json, "stock", prices.stock,
             [&](const PriceList::Stock& price, JsonLine& entry) { write_stock_price(entry, batch, price); });
  write_list(json, "capacity", prices.capacity, [&](const PriceList::Capacity& price, JsonLine& entry) {
    entry.text("store", batch.stores[price.store].id);
    if (batch.version > 1) entry.raw("day", std::to_string(price.day));
    for (std::size_t kind = 0; kind < kCapacityKinds.size(); ++kind) {
      entry.raw(kCapacityKinds[kind].price_key, format_exact(price.prices[kind]));
    }
  });
  if (batch.version > 2) {
    write_list(json, "caps", prices.caps, [&](const PriceList::CapPrice& price, JsonLine& entry) {
      entry.text("service", batch.methods[batch.services[price.service].name])
          .raw("cap", std::to_string(price.cap + 1));
      if (price.store != kNone) entry.text("store", batch.stores[price.store].id);
      entry.raw("day", std::to_string(price.day)).raw("price", format_exact(price.price));
    });
  }
  write_list(json, "shortage", prices.shortage, [&](const PriceList::Shortage& price, JsonLine& entry) {
    entry.text("item", batch.items[price.item].id).raw("price", format_exact(price.price));
  });
}

}  // namespace

void write_plan(std::ostream& output, const Batch& batch, const Plan& plan) {
  JsonOutline::write(output, [&](JsonOutline& json) {
    json.raw("version", std::to_string(plan.version));
    json.text("status", plan.complete() ? "complete" : "partial");
    json.line("model", [&](JsonLine& model) { write_model(model, plan.model); });
    json.outline("metrics", [&](JsonOutline& metrics) { write_metrics(metrics, batch, plan); });
    write_list(json, "shipments", plan.shipments,
               [&](const Shipment& shipment, JsonLine& entry) { write_shipment(entry, batch, plan, shipment); });
    write_list(json, "unfulfilled", plan.unfulfilled,
               [&](const Unfulfilled& missing, JsonLine& entry) { write_unfulfilled(entry, batch, missing); });
    json.list("warnings", size32(plan.warnings),
              [&](std::uint32_t index, std::string& out) { append_json_string(out, plan.warnings[index]); });
    if (plan.prices) json.outline("prices", [&](JsonOutline& prices) { write_prices(prices, batch, *plan.prices); });
  });
}

}  // namespace domsolve
