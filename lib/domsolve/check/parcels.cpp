#include "domsolve/check/parcels.hpp"

#include <algorithm>
#include <utility>

namespace domsolve {
namespace {

constexpr double kStatedSlack = 1e-3;  // of a weight or a count of days, which a plan may round

}  // namespace

const Carriage* carriage_of(std::span<const Carriage> carriages, const Parcel& parcel) {
  const auto found = std::ranges::find(carriages, parcel.service, &Carriage::service);
  return found == carriages.end() ? nullptr : &*found;
}

std::optional<Bill> bill_of(const Batch& batch, const Plan& plan, const Carriage& carriage, const Parcel& parcel) {
  double kg = 0;
  double litres = 0;
  for (const ShippedLine& part : slice(plan.parcel_lines, parcel.lines)) {
    const Item& item = batch.items[batch.lines[part.line].item];
    kg += item.weight_kg * to_units(part.quantity);
    litres += item.volume_l * to_units(part.quantity);
  }
  return bill_parcel(batch, carriage, kg, litres);
}

CompensatedSum ParcelChecker::check(const Shipment& shipment, const Route& route, std::span<const Carriage> carriages) {
  CompensatedSum cost;
  if (route.by_parcels) {
    for (std::uint32_t index = 0; index < shipment.parcels.size(); ++index) {
      cost += check_parcel(shipment, index, route, carriages);
    }
    check_contents(shipment);
  } else if (!shipment.parcels.empty()) {
    tally_.faults.push_back(shipment_name(batch_, shipment) + ": it has parcels, but goes by no service");
  }
  return cost;
}

double ParcelChecker::check_parcel(const Shipment& shipment, std::uint32_t index, const Route& route,
                                   std::span<const Carriage> carriages) {
  const Parcel& parcel = plan_.parcels[shipment.parcels.begin + index];
  const auto fault = [&](const std::string& what) {
    tally_.faults.push_back(shipment_name(batch_, shipment) + ", parcel " + std::to_string(index + 1) + ": " + what);
  };
  if (parcel.lines.empty()) fault("the parcel is empty");
  for (const auto [line, quantity] : slice(plan_.parcel_lines, parcel.lines)) {
    if (quantity > 0 && quantity % batch_.lines[line].step() == 0) continue;
    fault("quantity " + units_text(quantity) + " of line " + in_quotes(batch_.line_id(line)) +
          (quantity > 0 ? " cuts a whole unit" : " is not above 0"));
  }

  const Carriage* carriage = carriage_of(carriages, parcel);
  if (carriage == nullptr) {
    fault(service_name(batch_, parcel.service) + " does not go there by the order's method and within its max_days");
    return parcel.cost;
  }
  const Service& service = batch_.services[parcel.service];
  if (const std::uint32_t zone = service.zones[carriage->zone].zone; parcel.zone != zone) {
    fault("zone is " + in_quotes(service.zone_prices[parcel.zone].name) + ", but should be " +
          in_quotes(service.zone_prices[zone].name));
  }
  const double days = delivery_days(batch_, route, *carriage);
  if (!(std::abs(parcel.days - days) <= kStatedSlack)) fault(misstated("days", parcel.days, days));

  const std::optional<Bill> bill = bill_of(batch_, plan_, *carriage, parcel);
  if (!bill) {
    fault("too heavy for " + service_name(batch_, parcel.service));
    return parcel.cost;
  }
  if (!(std::abs(parcel.kg - bill->kg) <= kStatedSlack) && !agrees(parcel.kg, bill->kg)) {
    fault(misstated("kg", parcel.kg, bill->kg));
  }
  if (!agrees(parcel.cost, bill->charge.cost)) fault(misstated("cost", parcel.cost, bill->charge.cost));
  tally_.penalty += bill->charge.penalty;
  return bill->charge.cost;
}

void ParcelChecker::check_contents(const Shipment& shipment) {
  const Range lines = batch_.orders[shipment.order].lines;
  if (unpacked_.size() < lines.size()) unpacked_.resize(lines.size());
  const auto for_each_part = [&](const auto& visit) {
    for (const ShippedLine& part : slice(plan_.shipped_lines, shipment.lines)) visit(part.line, part.quantity);
    for (const Parcel& parcel : slice(plan_.parcels, shipment.parcels)) {
      for (const ShippedLine& part : slice(plan_.parcel_lines, parcel.lines)) visit(part.line, -part.quantity);
    }
  };
  for_each_part([&](LineIndex line, Quantity quantity) { unpacked_[line - lines.begin] += quantity; });
  for_each_part([&](LineIndex line, Quantity) {
    const QuantitySum unpacked = std::exchange(unpacked_[line - lines.begin], 0);
    if (unpacked == 0) return;
    tally_.faults.push_back(shipment_name(batch_, shipment) + ": its parcels hold " +
                            units_text(unpacked > 0 ? unpacked : -unpacked) + (unpacked > 0 ? " less" : " more") +
                            " of line " + in_quotes(batch_.line_id(line)) + " than it ships");
  });
}

}  // namespace domsolve
