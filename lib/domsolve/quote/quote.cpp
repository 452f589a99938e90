#include "domsolve/quote/quote.hpp"

#include "domsolve/model/errors.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/report/fees.hpp"
#include "domsolve/report/penalties.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

template <class Records>
std::uint32_t position_of(const Records& records, std::string_view id, const std::string& kind) {
  std::vector<std::string_view> ids;
  for (const auto& record : records) ids.push_back(record.id);
  const auto found = std::ranges::find(ids, trim(id));
  if (found != ids.end()) return static_cast<std::uint32_t>(found - ids.begin());
  throw InputError("the batch has no " + kind + " " + in_quotes(id) +
                   (ids.empty() ? "" : "; the nearest is " + in_quotes(nearest_word(id, ids))));
}

// Makes the package the batch's last order, and lifts what would keep the store from serving it.
void add_order(const QuoteRequest& request, PackageQuote& quote) {
  Batch& batch = quote.batch;
  Order order{.lines = {size32(batch.lines), size32(batch.lines)},
              .place = request.place,
              .address = size32(batch.addresses),
              .residential = request.residential};
  const auto add_line = [&](ItemIndex item, Quantity quantity) {
    batch.lines.push_back({.order = size32(batch.orders), .item = item, .quantity = quantity});
    ++order.lines.end;
  };
  for (const auto& [item, quantity] : request.goods) add_line(position_of(batch.items, item, "item"), quantity);
  if (request.kg) {
    const SidesCm size = request.size_cm.value_or(SidesCm{});
    add_line(size32(batch.items), kUnit);
    batch.items.push_back(
        {.weight_kg = *request.kg, .volume_l = size[0] * size[1] * size[2] / 1000, .size_cm = request.size_cm});
  }
  batch.addresses.push_back(request.to);
  batch.orders.push_back(order);

  Store& store = batch.stores[quote.store];
  store.enabled = true;
  store.max_km = kInfinity;
  batch.horizon_days = kLongestHorizon;
  for (Rule& rule : batch.rules) rule.forbid &= rule.services.has_value();
  for (quote.day = request.day; store.is_closed_on(quote.day); ++quote.day) {
    if (quote.day == kLongestHorizon)
      throw InputError("store " + in_quotes(store.id) + " is closed on every day from then on");
  }
  quote.km = km_between(store, order);
  index_routes(batch);
}

// "The rule ... forbids it", if one does.
std::string forbidding_rule(const PackageQuote& quote, std::uint32_t service, const Item* item) {
  const Batch& batch = quote.batch;
  const auto rule = std::ranges::find_if(batch.rules, [&](const Rule& candidate) {
    return rule_forbids_service(batch, candidate, quote.order(), quote.store, quote.km, service, item);
  });
  if (rule == batch.rules.end()) return {};
  return "the rule " + in_quotes(rule_name(batch, static_cast<std::uint32_t>(rule - batch.rules.begin()))) +
         " forbids it";
}

std::string why_no_route(const PackageQuote& quote, std::uint32_t index) {
  const Service& service = quote.batch.services[index];
  if (!quote.batch.admits(service.filter, quote.store)) return "it does not collect at this store";
  if (std::string rule = forbidding_rule(quote, index, nullptr); !rule.empty()) return rule;
  const bool needs_km = std::ranges::any_of(service.zones, [](const ZoneRow& row) { return row.max_km < kInfinity; });
  return std::string("no row of its zones holds") + (needs_km && !quote.km ? ", and the distance is unknown" : "");
}

std::string why_not_carried(const PackageQuote& quote, const Carriage& carriage, LineIndex line) {
  const Batch& batch = quote.batch;
  const Service& service = batch.services[carriage.service];
  const Item& item = batch.items[batch.lines[line].item];
  const Content piece{line, batch.lines[line].step()};
  const ItemisedBill terms = itemise_cheapest(batch, carriage, {&piece, 1});
  const std::string subject = quote.is_packed ? "the parcel" : in_quotes(item.id);
  const std::vector<Band>& bands = service.zone_prices[service.zones[carriage.zone].zone].bands;
  switch (terms.objection) {
    case Objection::barred:
      return forbidding_rule(quote, carriage.service, &item) + " to carry " + subject;
    case Objection::size_rule:
      return "the size rule " + in_quotes(size_rule_name(service, terms.forbidding_rule)) + " forbids " + subject;
    case Objection::too_heavy:
      if (bands.empty()) return "its zone has no prices";
      return subject + " is billed at " + kg_words(terms.bill.kg) + ", and its prices end at " +
             kg_words(bands.back().max_kg);
    default:
      if (item.ships_alone)
        return subject + " ships alone, " +
               (piece.quantity == kUnit ? "and it carries only its own cartons" : "so only in whole units");
      return "no carton that it carries from this store takes " + subject;
  }
}

void add_parcels(const Batch& batch, std::span<const Carriage> carriages, const Packing& packing,
                 PackageQuote::OfService& to) {
  to.cost = packing.charge.cost;
  for (const Packing::Parcel& parcel : packing.parcels) {
    const auto contents = slice(packing.contents, parcel.contents);
    const Carriage& carriage = carriages[parcel.carriage];
    to.parcels.push_back({carriage.service,
                          parcel.copies,
                          {contents.begin(), contents.end()},
                          itemise(batch, carriage, contents, parcel.bill.carton)});
  }
}

}  // namespace

void complete_address(const Batch& batch, QuoteRequest& request) {
  Address& to = request.to;
  const std::string postcode = fold_case(to.postcode);
  std::vector<bool> is_same;
  for (const Address& address : batch.addresses) {
    is_same.push_back(fold_case(address.postcode) == postcode &&
                      (to.country.empty() || fold_case(address.country) == fold_case(to.country)));
  }
  const auto borrow = [&](const auto& site) {
    if (site.address == kNone || !is_same[site.address]) return;
    if (to.country.empty()) to.country = batch.addresses[site.address].country;
    if (to.region.empty()) to.region = batch.addresses[site.address].region;
    if (!request.place) request.place = site.place;
  };
  std::ranges::for_each(batch.orders, borrow);
  std::ranges::for_each(batch.stores, borrow);
}

PackageQuote quote_package(Batch source, const QuoteRequest& request) {
  if (source.services.empty()) throw InputError("the batch has no services, so there is no parcel to quote");
  PackageQuote quote{.batch = std::move(source), .is_packed = request.kg.has_value()};
  Batch& batch = quote.batch;
  quote.store = position_of(batch.stores, request.store, "store");
  add_order(request, quote);
  std::vector<Content> contents;
  for (LineIndex line = quote.order().lines.begin; line < quote.order().lines.end; ++line) {
    contents.push_back({line, batch.lines[line].quantity});
  }
  std::vector<Carriage> carriages;
  const Route route = find_route(batch, quote.order(), quote.store, quote.day, &carriages);

  double least = kInfinity;
  for (std::uint32_t service = 0; service < batch.services.size(); ++service) {
    PackageQuote::OfService& own = quote.services.emplace_back();
    const auto carriage = std::ranges::find(carriages, service, &Carriage::service);
    if (carriage == carriages.end()) {
      own.refusal = why_no_route(quote, service);
      continue;
    }
    own.zone = batch.services[service].zones[carriage->zone].zone;
    own.days = delivery_days(batch, route, *carriage);
    if (quote.is_packed) batch.items.back().ships_alone = !batch.services[service].cartons;
    const std::span<const Carriage> alone(&*carriage, 1);
    Packer packer(batch);
    if (const Packing* packing = packer.pack(alone, contents)) {
      add_parcels(batch, alone, *packing, own);
      least = std::min(least, own.cost);
      continue;
    }
    const auto refused = std::ranges::find_if(
        contents, [&](const Content& content) { return !can_carry(batch, alone, batch.lines[content.line]); });
    own.refusal = why_not_carried(quote, *carriage, refused == contents.end() ? contents[0].line : refused->line);
  }
  if (quote.is_packed) return quote;
  Packer packer(batch);
  const Packing* packing = packer.pack(carriages, contents);
  if (packing != nullptr && (least == kInfinity || less_than(packing->charge.cost, least)))
    add_parcels(batch, carriages, *packing, quote.mixed);
  return quote;
}

}  // namespace domsolve
