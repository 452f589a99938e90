#include "domsolve/report/explain/parcels.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "domsolve/report/explain/quotes.hpp"
#include "domsolve/report/explain/refusals.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

struct Bulk {
  double kg = 0;
  double litres = 0;
};

Bulk bulk_of(const Batch& batch, std::span<const ShippedLine> parts) {
  Bulk bulk;
  for (const ShippedLine& part : parts) {
    const Item& item = batch.items[batch.lines[part.line].item];
    bulk.kg += to_units(part.quantity) * item.weight_kg;
    bulk.litres += to_units(part.quantity) * item.volume_l;
  }
  return bulk;
}

Quote quote_of(const Charge& parcels) {
  Quote quote{parcels};
  add_penalty(quote.penalties, kLateness, parcels.penalty);
  return quote;
}

// The services of one shipment.
class Services {
 public:
  Services(const Batch& batch, const Shipment& shipment) : batch_(batch), order_(batch.orders[shipment.order]) {
    route_ = find_route(batch, order_, shipment.store, shipment.day, &carriages_);
  }

  [[nodiscard]] const std::vector<Carriage>& carriages() const { return carriages_; }

  // Without a verdict where it has a bill.
  [[nodiscard]] ParcelChoice::Offer offer(std::uint32_t service, const Bulk& bulk) const {
    const auto carriage = std::ranges::find(carriages_, service, &Carriage::service);
    if (carriage == carriages_.end())
      return {.service = service, .why_not = service_refusal(batch_, order_, route_, service)};
    ParcelChoice::Offer offer{service, batch_.services[service].zones[carriage->zone].zone,
                              delivery_days(batch_, route_, *carriage),
                              bill_parcel(batch_, *carriage, bulk.kg, bulk.litres)};
    if (!offer.bill) offer.why_not = too_heavy(batch_.services[service].zone_prices[offer.zone].bands, bulk);
    return offer;
  }

 private:
  static Obstacle too_heavy(const std::vector<Band>& bands, const Bulk& bulk) {
    if (bands.empty()) return {Cause::rule, "It has no prices for that zone.", "prices"};
    const double most = bands.back().max_kg;
    return {
        Cause::rule,
        "It takes at most " + kg_words(most) + (bulk.kg > most + kKgSlack ? "." : ", and bills more for this volume."),
        "max_kg"};
  }

  const Batch& batch_;
  const Order& order_;
  Route route_;
  std::vector<Carriage> carriages_;
};

ParcelChoice explain_parcel(const Batch& batch, const Services& services, const Parcel& parcel,
                            std::span<const ShippedLine> lines) {
  const Bulk bulk = bulk_of(batch, lines);
  ParcelChoice choice{
      .lines = {lines.begin(), lines.end()}, .kg = bulk.kg, .litres = bulk.litres, .service = parcel.service};
  const ParcelChoice::Offer chosen = services.offer(parcel.service, bulk);
  if (!chosen.bill) throw std::logic_error("a parcel of a checked plan has no price");
  choice.zone = chosen.zone;
  choice.days = chosen.days;
  choice.bill = *chosen.bill;
  choice.band = batch.services[parcel.service].zone_prices[choice.zone].bands[choice.bill.band];
  for (std::uint32_t service = 0; service < batch.services.size(); ++service) {
    if (service == parcel.service) continue;
    ParcelChoice::Offer& other = choice.others.emplace_back(services.offer(service, bulk));
    if (other.bill) other.why_not = verdict_on(batch, quote_of(other.bill->charge), quote_of(choice.bill.charge));
  }
  std::ranges::stable_sort(choice.others, {}, [](const ParcelChoice::Offer& other) {
    return other.bill ? other.bill->charge.cost : kInfinity;
  });
  return choice;
}

}  // namespace

std::vector<ParcelChoice> explain_parcels(const Batch& batch, const Plan& plan, const Shipment& shipment) {
  const Services services(batch, shipment);
  std::vector<ParcelChoice> choices;
  std::map<std::vector<std::int64_t>, std::size_t> seen;  // by service and contents
  for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
    const auto lines = slice(plan.parcel_lines, parcel.lines);
    std::vector<std::int64_t> key{parcel.service};
    for (const ShippedLine& part : lines) key.insert(key.end(), {std::uint32_t{part.line}, part.quantity});
    const auto [entry, is_new] = seen.try_emplace(std::move(key), choices.size());
    if (is_new) {
      choices.push_back(explain_parcel(batch, services, parcel, lines));
    } else {
      ++choices[entry->second].copies;
    }
  }
  return choices;
}

std::string why_several_parcels(const Batch& batch, const Shipment& shipment, std::span<const ParcelChoice> parcels) {
  if (shipment.parcels.size() < 2) return "";
  Bulk bulk;
  Charge present;
  for (const ParcelChoice& parcel : parcels) {
    const auto copies = static_cast<double>(parcel.copies);
    bulk = {bulk.kg + copies * parcel.kg, bulk.litres + copies * parcel.litres};
    present += copies * parcel.bill.charge;
  }
  const Services services(batch, shipment);
  std::optional<Charge> least;
  std::uint32_t service = 0;
  for (const Carriage& carriage : services.carriages()) {
    const std::optional<Bill> bill = bill_parcel(batch, carriage, bulk.kg, bulk.litres);
    if (!bill || (least && least->total() <= bill->charge.total())) continue;
    least = bill->charge;
    service = carriage.service;
  }
  if (!least) return "No service that it may use takes it all in one.";
  return "One would go best by " + printable(batch.methods[batch.services[service].name]) + ". " +
         verdict_on(batch, quote_of(*least), quote_of(present)).text;
}

}  // namespace domsolve
