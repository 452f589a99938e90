#include "domsolve/report/explain/parcels.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "domsolve/report/explain/objections.hpp"
#include "domsolve/report/explain/refusals.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

double inside_volume(const Carton& carton) { return carton.size_cm[0] * carton.size_cm[1] * carton.size_cm[2]; }

// Whether no carton at all would do, where these are the terms that come nearest.
bool lacks_a_carton(const ItemisedBill& terms) {
  return terms.objection >= Objection::needs_carton && terms.objection <= Objection::misfit;
}

double cost_or_never(const ParcelChoice::Offer& offer) { return offer.bill ? offer.bill->charge.cost : kInfinity; }

}  // namespace

ParcelExplainer::ParcelExplainer(const Batch& batch, const Plan& plan, const ObstacleFinder& finder,
                                 const Shipment& shipment)
    : batch_(batch),
      plan_(plan),
      finder_(finder),
      shipment_(shipment),
      order_(batch.orders[shipment.order]),
      route_(find_route(batch, order_, shipment.store, shipment.day, &carriages_)) {}

const Carriage* ParcelExplainer::carriage_of(std::uint32_t service) const {
  const auto found = std::ranges::find(carriages_, service, &Carriage::service);
  return found == carriages_.end() ? nullptr : &*found;
}

Uses ParcelExplainer::caps_used_by(std::uint32_t service) const {
  Uses uses;
  finder_.usage().add_parcels(batch_.source(shipment_.store, shipment_.day), service, 1, uses);
  return uses;
}

Quote ParcelExplainer::quote_of(std::uint32_t service, const Bill& bill, const Uses& given_back) const {
  const Uses uses = caps_used_by(service);
  Quote quote{bill.charge.cost, step_penalties(batch_, finder_.usage(), uses, given_back),
              finder_.usage().first_full(uses, given_back)};
  add_penalty(quote.penalties, kLateness, bill.charge.penalty);
  return quote;
}

// Without a verdict where it has a bill.
ParcelChoice::Offer ParcelExplainer::offer_of(const Carriage& carriage, const ItemisedBill& terms) const {
  ParcelChoice::Offer offer{.service = carriage.service,
                            .zone = batch_.services[carriage.service].zones[carriage.zone].zone,
                            .days = delivery_days(batch_, route_, carriage),
                            .carton = terms.bill.carton};
  if (terms) {
    offer.bill = terms.bill;
  } else {
    offer.why_not = objection_of(batch_, order_, route_, carriage, terms);
  }
  return offer;
}

ParcelChoice::Offer ParcelExplainer::other_service(std::uint32_t service, std::span<const Content> contents,
                                                   const Quote& present, const Uses& given_back) const {
  const Carriage* carriage = carriage_of(service);
  if (carriage == nullptr) return {.service = service, .why_not = service_refusal(batch_, order_, route_, service)};
  const ItemisedBill terms = itemise_cheapest(batch_, *carriage, contents);
  ParcelChoice::Offer offer = offer_of(*carriage, terms);
  if (lacks_a_carton(terms)) {
    offer.carton = kNone;
    offer.why_not = {Cause::rule, "Of the store's cartons, none that it carries takes this.", "cartons"};
  } else if (terms) {
    const Quote quote = quote_of(service, terms.bill, given_back);
    offer.why_not = verdict_on(batch_, quote, present);
    if (quote.full_cap != kNone && offer.why_not.cause == Cause::saving_not_taken) {
      offer.why_not = finder_.full_cap(quote.full_cap);
    }
  }
  return offer;
}

// Those of the same service that are smaller or would cost no more: the cheapest first, and then the largest.
std::vector<ParcelChoice::Offer> ParcelExplainer::other_cartons(const Carriage& carriage,
                                                                std::span<const Content> contents,
                                                                const Bill& bill) const {
  std::vector<ParcelChoice::Offer> offers;
  for (std::uint32_t carton = 0; bill.carton != kNone && carton < batch_.cartons.size(); ++carton) {
    if (carton == bill.carton || !packing::carries(batch_, batch_.services[carriage.service], carton)) continue;
    const ItemisedBill terms = itemise(batch_, carriage, contents, carton);
    const bool smaller = inside_volume(batch_.cartons[carton]) < inside_volume(batch_.cartons[bill.carton]);
    if (!smaller && (!terms || less_than(bill.charge.cost, terms.bill.charge.cost))) continue;
    ParcelChoice::Offer& offer = offers.emplace_back(offer_of(carriage, terms));
    if (terms) offer.why_not = verdict_on(batch_, {terms.bill.charge.cost}, {bill.charge.cost});
  }
  std::ranges::stable_sort(offers, {}, [this](const ParcelChoice::Offer& offer) {
    return std::pair(cost_or_never(offer), -inside_volume(batch_.cartons[offer.carton]));
  });
  return offers;
}

ParcelChoice ParcelExplainer::explain(const Parcel& parcel) const {
  const auto lines = slice(plan_.parcel_lines, parcel.lines);
  const std::vector<Content> contents = contents_of(lines);
  const Carriage* carriage = carriage_of(parcel.service);
  if (carriage == nullptr) throw std::logic_error("a parcel of a checked plan has no service");
  const Service& service = batch_.services[parcel.service];
  ParcelChoice choice{.lines = {lines.begin(), lines.end()},
                      .service = parcel.service,
                      .zone = service.zones[carriage->zone].zone,
                      .days = delivery_days(batch_, route_, *carriage),
                      .terms = itemise(batch_, *carriage, contents, parcel.carton)};
  if (!choice.terms) throw std::logic_error("a parcel of a checked plan has no price");
  choice.band = service.zone_prices[choice.zone].bands[choice.terms.bill.band];
  if (service.idle_days) choice.working_days = service.zones[carriage->zone].days;

  const Uses own = caps_used_by(parcel.service);
  for (const auto& use : own) choice.caps.push_back(finder_.cap_load(use.first));
  const Quote present = quote_of(parcel.service, choice.terms.bill, own);
  for (std::uint32_t other = 0; other < batch_.services.size(); ++other) {
    if (other != parcel.service) choice.others.push_back(other_service(other, contents, present, own));
  }
  std::ranges::stable_sort(choice.others, {}, cost_or_never);
  choice.other_cartons = other_cartons(*carriage, contents, choice.terms.bill);
  return choice;
}

std::vector<ParcelChoice> ParcelExplainer::parcels() const {
  std::vector<ParcelChoice> choices;
  std::map<std::vector<std::int64_t>, std::size_t> seen;  // by service, carton and contents
  for (const Parcel& parcel : slice(plan_.parcels, shipment_.parcels)) {
    std::vector<std::int64_t> key{parcel.service, parcel.carton};
    for (const ShippedLine& part : slice(plan_.parcel_lines, parcel.lines)) {
      key.insert(key.end(), {std::uint32_t{part.line}, part.quantity});
    }
    const auto [entry, is_new] = seen.try_emplace(std::move(key), choices.size());
    if (is_new) {
      choices.push_back(explain(parcel));
    } else {
      ++choices[entry->second].copies;
    }
  }
  return choices;
}

std::string ParcelExplainer::why_several() const {
  if (shipment_.parcels.size() < 2) return "";
  const std::vector<Content> contents = contents_of(slice(plan_.shipped_lines, shipment_.lines));
  for (const Content& content : contents) {
    const Item& item = batch_.items[batch_.lines[content.line].item];
    if (item.ships_alone) return "Each " + printable(item.id) + " ships alone.";
  }
  Uses own;
  Quote present;
  for (const Parcel& parcel : slice(plan_.parcels, shipment_.parcels)) {
    finder_.usage().add_parcels(batch_.source(shipment_.store, shipment_.day), parcel.service, 1, own);
    present.cost += parcel.cost;
    add_penalty(present.penalties, kLateness, late_penalty_of(carriages_, parcel));
  }
  add_penalties(present.penalties, step_penalties(batch_, finder_.usage(), own, own));

  const auto rank = [](const Quote& quote) { return std::pair(quote.full_cap != kNone, quote.charge().total()); };
  std::optional<Quote> best;
  std::string way;
  for (const Carriage& carriage : carriages_) {
    const ItemisedBill terms = itemise_cheapest(batch_, carriage, contents);
    if (!terms) continue;
    Quote quote = quote_of(carriage.service, terms.bill, own);
    if (best && rank(*best) <= rank(quote)) continue;
    best = std::move(quote);
    way = service_words(batch_, carriage.service) + carton_words(batch_, terms.bill.carton);
  }
  if (!best) return "No service that it may use takes it all in one.";
  return "One would go best by " + way + ". " +
         (best->full_cap == kNone ? verdict_on(batch_, *best, present) : finder_.full_cap(best->full_cap)).text;
}

}  // namespace domsolve
