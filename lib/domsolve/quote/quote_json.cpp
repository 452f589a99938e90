#include "domsolve/formats/json_writer.hpp"
#include "domsolve/quote/quote.hpp"
#include "domsolve/report/fees.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void add_terms(JsonLine& json, const Service& service, std::uint32_t zone, const ItemisedBill& terms) {
  if (terms.measures.sides) {
    JsonLine sides = json.list("sides_cm");
    for (const double side : *terms.measures.sides) sides.raw(format_decimal(side));
  }
  json.raw("litres", format_decimal(terms.measures.litres)).raw("real_kg", format_decimal(terms.measures.kg));
  json.raw("dim_kg", format_decimal(terms.measures.dim_kg)).raw("kg", format_decimal(terms.bill.kg));
  if (terms.min_kg_rule != kNone) json.text("min_kg_rule", size_rule_name(service, terms.min_kg_rule));
  json.raw("max_kg", format_decimal(service.zone_prices[zone].bands[terms.bill.band].max_kg));
  json.raw("price", format_decimal(terms.price));
  {
    JsonLine fees = json.list("size_fees");
    for (const auto [rule, amount] : terms.size_fees) {
      fees.object().text("rule", size_rule_name(service, rule)).raw("fee", format_decimal(amount));
    }
  }
  json.raw("zone_fee", format_decimal(terms.zone_fee)).raw("residential_cost", format_decimal(terms.residential_cost));
  json.raw("surcharge", format_decimal(terms.surcharge));
  json.raw("service_parcel_cost", format_decimal(terms.service_parcel_cost));
  json.raw("zone_parcel_cost", format_decimal(terms.zone_parcel_cost));
  json.raw("carton_cost", format_decimal(terms.carton_cost)).raw("cost", format_decimal(terms.bill.charge.cost));
}

void add_quoted_parcels(JsonOutline& outline, const PackageQuote& quote, const PackageQuote::OfService& own) {
  const Batch& batch = quote.batch;
  outline.raw("cost", format_decimal(own.cost));
  outline.list("parcels", size32(own.parcels), [&](std::uint32_t index, std::string& out) {
    const PackageQuote::Parcel& parcel = own.parcels[index];
    const Service& service = batch.services[parcel.service];
    JsonLine json(out);
    json.text("service", batch.methods[service.name]).raw("copies", std::to_string(parcel.copies));
    if (parcel.terms.bill.carton != kNone) json.text("carton", batch.cartons[parcel.terms.bill.carton].id);
    if (!quote.is_packed) {
      JsonLine items = json.list("items");
      for (const auto [line, quantity] : parcel.contents) {
        items.object().text("item", batch.items[batch.lines[line].item].id).raw("quantity", format_quantity(quantity));
      }
    }
    add_terms(json, service, quote.services[parcel.service].zone, parcel.terms);
  });
}

}  // namespace

void write_quote_json(std::ostream& out, const PackageQuote& quote) {
  const Batch& batch = quote.batch;
  JsonOutline::write(out, [&](JsonOutline& json) {
    json.text("from", batch.stores[quote.store].id);
    json.text("to", batch.address(quote.order().address).postcode);
    json.raw("residential", quote.order().residential ? "true" : "false");
    if (quote.km) json.raw("km", format_decimal(*quote.km, 3));
    json.raw("day", std::to_string(quote.day));
    json.outlines("services", size32(quote.services), [&](std::uint32_t index, JsonOutline& entry) {
      const PackageQuote::OfService& own = quote.services[index];
      entry.text("service", batch.methods[batch.services[index].name]);
      if (own.zone != kNone) {
        entry.text("zone", batch.services[index].zone_prices[own.zone].name);
        entry.raw("days", format_decimal(own.days));
      }
      if (own.refusal.empty()) {
        add_quoted_parcels(entry, quote, own);
      } else {
        entry.text("refusal", own.refusal);
      }
    });
    if (quote.mixed.parcels.empty()) return;
    json.outline("mixed", [&](JsonOutline& entry) { add_quoted_parcels(entry, quote, quote.mixed); });
  });
}

}  // namespace domsolve
