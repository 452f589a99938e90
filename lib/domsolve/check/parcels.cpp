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

void gather(const Batch& batch, const Plan& plan, const Parcel& parcel, audit::Goods& goods) {
  goods.clear();
  for (const ShippedLine& part : slice(plan.parcel_lines, parcel.lines)) {
    goods.add(batch.items[batch.lines[part.line].item], part.quantity);
  }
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

  const Order& order = batch_.orders[shipment.order];
  gather(batch_, plan_, parcel, goods_);
  if (const std::string refused = refusal(order, route, parcel); !refused.empty()) {
    fault(refused);
    return parcel.cost;
  }
  const Service& service = batch_.services[parcel.service];
  const Carriage* carriage = carriage_of(carriages, parcel);
  const ZoneRow* zone = carriage != nullptr ? &service.zones[carriage->zone] : nullptr;
  const double days = zone != nullptr ? audit::arrival(batch_.stores[route.store], route.day, service, *zone) : 0;
  const bool late = days - order.max_days > kDaySlack;
  if (zone == nullptr || (late && order.late_penalty == kInfinity)) {
    fault(service_name(batch_, parcel.service) + " does not go there by the order's method and within its max_days");
    return parcel.cost;
  }
  if (parcel.zone != zone->zone) {
    fault("zone is " + in_quotes(service.zone_prices[parcel.zone].name) + ", but should be " +
          in_quotes(service.zone_prices[zone->zone].name));
  }
  if (!(std::abs(parcel.days - days) <= kStatedSlack)) fault(misstated("days", parcel.days, days));

  const audit::Billed bill = audit::bill(service, *zone, order, audit::outside_of(batch_, goods_, parcel.carton));
  if (bill.forbidden_by != nullptr) {
    const std::string& name = bill.forbidden_by->name;
    fault((name.empty() ? "a size rule" : "size rule " + in_quotes(name)) + " of " +
          service_name(batch_, parcel.service) + " forbids it");
    return parcel.cost;
  }
  if (bill.cost == kInfinity) {
    fault("too heavy for " + service_name(batch_, parcel.service));
    return parcel.cost;
  }
  if (!(std::abs(parcel.kg - bill.kg) <= kStatedSlack) && !agrees(parcel.kg, bill.kg)) {
    fault(misstated("kg", parcel.kg, bill.kg));
  }
  if (!agrees(parcel.cost, bill.cost)) fault(misstated("cost", parcel.cost, bill.cost));
  if (late) tally_.penalty += (days - order.max_days) * order.late_penalty;
  return bill.cost;
}

std::string ParcelChecker::refusal(const Order& order, const Route& route, const Parcel& parcel) const {
  const auto service = [&] { return service_name(batch_, parcel.service); };
  for (const ShippedLine& part : slice(plan_.parcel_lines, parcel.lines)) {
    const ItemIndex item = batch_.lines[part.line].item;
    if (const Rule* rule = rules_.forbidding(parcel.service, order, route.store, route.km, batch_.items[item])) {
      return (rule->name.empty() ? "a rule" : "rule " + in_quotes(rule->name)) + " keeps " + item_name(batch_, item) +
             " off " + service();
    }
    if (batch_.items[item].ships_alone && (goods_.unit == nullptr || parcel.carton != kNone)) {
      return item_name(batch_, item) + " ships alone: one unit to a parcel, and in no carton";
    }
  }
  if (!audit::carries(batch_, batch_.services[parcel.service], parcel.carton)) {
    return service() + (parcel.carton == kNone ? " carries only its own cartons"
                                               : " does not carry " + carton_name(batch_, parcel.carton));
  }
  if (parcel.carton == kNone) {
    if (audit::may_go_bare(batch_, route.store, goods_)) return {};
    return "it names no carton, but only one unit that no carton takes may go bare";
  }
  const Carton& carton = batch_.cartons[parcel.carton];
  if (!batch_.admits(carton.filter, route.store)) return "the store has no " + carton_name(batch_, parcel.carton);
  return audit::takes(carton, goods_) ? "" : carton_name(batch_, parcel.carton) + " does not take its contents";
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
