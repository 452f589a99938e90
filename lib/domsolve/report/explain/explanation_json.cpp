#include "domsolve/report/explain/explanation_json.hpp"

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/report/fees.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void add_known(JsonLine& json, std::string_view key, const std::optional<double>& value,
               int decimals = kMoneyDecimals) {
  if (value) json.raw(key, format_decimal(*value, decimals));
}

void add_line(JsonLine& json, const Batch& batch, LineIndex line, Quantity quantity) {
  json.text("line", batch.line_id(line)).text("item", batch.items[batch.lines[line].item].id);
  json.raw("quantity", format_quantity(quantity));
  const auto parts = batch.parts_of(batch.lines[line].item);
  if (parts.empty()) return;
  for (JsonLine list = json.list("parts"); const KitPart& part : parts) {
    list.object().text("item", batch.items[part.item].id).raw("quantity", format_quantity(part.drawn_by(quantity)));
  }
}

void list_penalties(JsonLine list, const Batch& batch, const Penalties& penalties) {
  for (const auto& [source, amount] : penalties) {
    JsonLine json = list.object();
    json.text("rule", source.key());
    if (source.rule != kNone) json.text("name", rule_name(batch, source.rule));
    if (source.service != kNone) json.text("service", batch.methods[batch.services[source.service].name]);
    if (source.keeps_stock()) json.flag("forecast", source.kind == PenaltySource::Kind::forecast);
    json.raw("penalty", format_decimal(amount));
  }
}

void add_obstacle(JsonLine json, const Batch& batch, const Obstacle& obstacle) {
  json.text("cause", kCauseNames[static_cast<std::size_t>(obstacle.cause)]).text("text", obstacle.text);
  if (!obstacle.rule.empty()) json.text("rule", obstacle.rule);
  if (obstacle.forbidding_rule != kNone) json.text("name", rule_name(batch, obstacle.forbidding_rule));
  if (const std::optional<Range>& days = obstacle.days) {
    json.raw("first_day", std::to_string(days->begin)).raw("last_day", std::to_string(days->end - 1));
  }
  if (!obstacle.penalties.empty()) list_penalties(json.list("penalties"), batch, obstacle.penalties);
  add_known(json, "price", obstacle.price);
  if (!obstacle.items.empty()) {
    JsonLine items = json.list("items");
    for (const ItemIndex item : obstacle.items) items.text(batch.items[item].id);
  }
  if (obstacle.cause != Cause::stock_taken) return;
  json.raw("more_orders", std::to_string(obstacle.more_takers));
  JsonLine orders = json.list("orders");
  for (const Obstacle::Taker& taker : obstacle.takers) {
    orders.object().text("order", batch.orders[taker.order].id).raw("quantity", format_quantity(taker.quantity));
  }
}

void add_obstacles(JsonLine list, const Batch& batch, std::span<const Obstacle> obstacles) {
  for (const Obstacle& obstacle : obstacles) add_obstacle(list.object(), batch, obstacle);
}

void add_charge(JsonLine& json, const Batch& batch, const Charge& charge) {
  json.raw("cost", format_decimal(charge.cost));
  if (batch.version > 1) json.raw("penalty", format_decimal(charge.penalty));
}

void add_stores(JsonLine list, const Batch& batch, const std::vector<Alternative>& stores, bool compared) {
  for (const Alternative& store : stores) {
    JsonLine json = list.object();
    json.text("store", batch.stores[store.store].id);
    add_known(json, "km", store.km, 3);
    if (store.charge) add_charge(json, batch, *store.charge);
    if (store.charge && batch.version > 1) json.raw("day", std::to_string(store.day));
    if (compared) json.flag("nearer", store.nearer).flag("cheaper", store.cheaper);
    if (compared && batch.version > 1) json.flag("assigned", store.assigned);
    add_obstacles(json.list("why_not"), batch, store.obstacles);
  }
}

void add_carriage(JsonLine& json, const Batch& batch, std::uint32_t index, std::uint32_t zone, double days) {
  const Service& service = batch.services[index];
  json.text("service", batch.methods[service.name]);
  if (zone != kNone) json.text("zone", service.zone_prices[zone].name).raw("days", format_decimal(days));
}

void add_offers(JsonLine list, const Batch& batch, const std::vector<ParcelChoice::Offer>& offers) {
  for (const ParcelChoice::Offer& offer : offers) {
    JsonLine other = list.object();
    add_carriage(other, batch, offer.service, offer.zone, offer.days);
    if (offer.carton != kNone) other.text("carton", batch.cartons[offer.carton].id);
    if (offer.bill) add_charge(other.raw("kg", format_decimal(offer.bill->kg)), batch, offer.bill->charge);
    add_obstacles(other.list("why_not"), batch, {&offer.why_not, 1});
  }
}

void add_carton_fees_and_caps(JsonLine& json, const Batch& batch, const ParcelChoice& parcel) {
  const ItemisedBill& terms = parcel.terms;
  if (terms.bill.carton != kNone) {
    json.text("carton", batch.cartons[terms.bill.carton].id).raw("carton_cost", format_decimal(terms.carton_cost));
  }
  add_offers(json.list("other_cartons"), batch, parcel.other_cartons);
  for (JsonLine fees = json.list("fees"); const ParcelFee& fee : fees_of(terms)) {
    JsonLine entry = fees.object();
    entry.text("rule", ParcelFee::kKeys[static_cast<std::size_t>(fee.kind)]);
    if (fee.rule != kNone) entry.text("name", size_rule_name(batch.services[parcel.service], fee.rule));
    entry.raw("fee", format_decimal(fee.amount));
  }
  for (JsonLine caps = json.list("caps"); const CapLoad& cap : parcel.caps) {
    JsonLine entry = caps.object();
    entry.raw("cap", std::to_string(cap.cap + 1)).raw("parcels", std::to_string(cap.most));
    entry.raw("used", std::to_string(cap.parcels)).text("text", cap.text);
    add_known(entry, "price", cap.price);
  }
}

void add_kept_stock(JsonLine json, const Batch& batch, const Explanation::Kept& kept) {
  json.text("store", batch.stores[kept.store].id)
      .raw("cost", format_decimal(kept.cost))
      .flag("forecast", kept.forecast);
  for (JsonLine items = json.list("items"); const ItemIndex item : kept.items) items.text(batch.items[item].id);
}

void add_parcel(JsonLine json, const Batch& batch, const ParcelChoice& parcel) {
  add_carriage(json, batch, parcel.service, parcel.zone, parcel.days);
  json.raw("copies", std::to_string(parcel.copies)).raw("kg", format_decimal(parcel.terms.bill.kg));
  json.raw("weight_kg", format_decimal(parcel.terms.measures.kg))
      .raw("volume_l", format_decimal(parcel.terms.measures.litres));
  json.object("band").raw("max_kg", format_decimal(parcel.band.max_kg)).raw("cost", format_decimal(parcel.band.cost));
  add_charge(json, batch, parcel.terms.bill.charge);
  if (batch.version > 2) add_carton_fees_and_caps(json, batch, parcel);
  for (JsonLine lines = json.list("lines"); const ShippedLine& part : parcel.lines) {
    JsonLine line = lines.object();
    add_line(line, batch, part.line, part.quantity);
  }
  add_offers(json.list("passed_over"), batch, parcel.others);
}

void add_days_and_parcels(JsonLine& json, const Batch& batch, const Explanation::Package& package) {
  json.raw("day", std::to_string(package.day));
  add_obstacles(json.list("why_not_sooner"), batch, package.why_not_sooner);
  json.raw("penalty", format_decimal(sum_of(package.penalties)));
  list_penalties(json.list("penalties"), batch, package.penalties);
  if (!package.why_several_parcels.empty()) json.text("why_several_parcels", package.why_several_parcels);
  for (JsonLine parcels = json.list("parcels"); const ParcelChoice& parcel : package.parcels) {
    add_parcel(parcels.object(), batch, parcel);
  }
}

void add_package(JsonLine json, const Batch& batch, const Explanation::Package& package) {
  json.text("store", batch.stores[package.store].id).raw("cost", format_decimal(package.cost));
  json.raw("package_cost", format_decimal(package.package_cost));
  if (package.method != kNone) json.text("method", batch.methods[package.method]);
  add_known(json, "days", package.days);
  add_known(json, "km", package.km, 3);
  {
    JsonLine lines = json.list("lines");
    for (const Explanation::Part& part : package.parts) {
      JsonLine line = lines.object();
      add_line(line, batch, part.line, part.quantity);
      line.raw("cost", format_decimal(part.cost));
    }
  }
  if (batch.version > 1) add_days_and_parcels(json, batch, package);
  add_stores(json.list("passed_over"), batch, package.passed_over, true);
}

void add_missing(JsonLine json, const Batch& batch, const Explanation::Missing& missing) {
  add_line(json, batch, missing.entry.line, missing.entry.quantity);
  json.text("reason", kReasonNames[static_cast<std::size_t>(missing.entry.reason)]).text("text", missing.text);
  if (batch.version > 1) json.raw("penalty", format_decimal(missing.penalty));
  add_stores(json.list("stores"), batch, missing.stores, false);
}

}  // namespace

void write_explanation_json(std::ostream& out, const Batch& batch, const Explanation& explanation) {
  JsonOutline::write(out, [&](JsonOutline& json) {
    json.text("order", batch.orders[explanation.order].id);
    json.text("status", explanation.unfulfilled.empty() ? "complete" : "partial");
    json.raw("cost", format_decimal(explanation.cost));
    if (batch.version > 1) json.raw("penalty", format_decimal(explanation.penalty));
    json.raw("revenue", format_decimal(explanation.revenue));
    if (explanation.stores_compared) json.raw("stores_compared", std::to_string(*explanation.stores_compared));
    json.list("shipments", size32(explanation.packages), [&](std::uint32_t index, std::string& text) {
      add_package(JsonLine(text), batch, explanation.packages[index]);
    });
    if (const auto& split = explanation.split) {
      json.line("split", [&](JsonLine& line) {
        add_stores(line.text("text", split->text).list("stores"), batch, split->stores, false);
      });
    }
    json.list("unfulfilled", size32(explanation.unfulfilled), [&](std::uint32_t index, std::string& text) {
      add_missing(JsonLine(text), batch, explanation.unfulfilled[index]);
    });
    if (batch.version < 3) return;
    json.list("kept_for_later", size32(explanation.kept), [&](std::uint32_t index, std::string& text) {
      add_kept_stock(JsonLine(text), batch, explanation.kept[index]);
    });
  });
}

}  // namespace domsolve
