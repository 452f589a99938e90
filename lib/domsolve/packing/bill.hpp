// What one parcel costs, term by term. docs/format.md defines the keys.
//
//   billed = max(kg + tare, dim weight, the min_kg of each size rule that holds)
//   fees   = the greatest of each group of size rules that hold + the zone's fee + residential_cost
//   parcel = (the band's price + fees) * (1 + surcharge) + both parcel_costs + the carton's cost  (+ its late_penalty)
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "domsolve/model/route.hpp"
#include "domsolve/packing/cartons.hpp"

namespace domsolve {

// One parcel by one service.
struct Bill {
  double kg = 0;           // billed
  std::uint32_t band = 0;  // of its zone's bands
  Charge charge;
  std::uint32_t carton = kNone;  // of Batch::cartons; kNone for a bare unit, and in a batch without cartons
};

// A parcel as its service measures it.
struct Measures {
  std::optional<SidesCm> sides;  // outside, and rounded
  double litres = 0;             // of those sides, or else of the contents
  double kg = 0;                 // with the carton
  double dim_kg = 0;             // 0 where volume is not billed
};

// The first reason why a service does not carry a parcel.
enum class Objection : std::uint8_t {
  none,
  barred,              // a rule keeps an item out of its parcels
  ships_alone,         // such a unit is in a carton, or not alone
  needs_carton,        // only a single unit that no ordinary carton takes goes without, and never by a list of cartons
  carton_not_stocked,  // by the store
  carton_not_carried,  // by the service
  misfit,              // the carton does not take the contents
  size_rule,           // one forbids it
  too_heavy,           // billed at more than the zone's last band
};

// The measures are always set, bill.kg and the size rules from Objection::size_rule on, and the rest without objection.
struct ItemisedBill {
  struct Fee {
    std::uint32_t rule = 0;  // of Service::size_rules
    double amount = 0;
  };

  Objection objection = Objection::none;
  LineIndex line = kNone;  // that is barred, or ships alone
  Misfit misfit = Misfit::none;
  std::uint32_t forbidding_rule = kNone;  // of Service::size_rules

  Measures measures;
  std::uint32_t min_kg_rule = kNone;  // the size rule whose min_kg is billed
  Bill bill;

  // These add up to bill.charge.cost.
  double price = 0;            // of the band
  std::vector<Fee> size_fees;  // the greatest of each group, where that is above 0
  double zone_fee = 0;
  double residential_cost = 0;
  double surcharge = 0;  // on all of those
  double service_parcel_cost = 0;
  double zone_parcel_cost = 0;
  double carton_cost = 0;

  explicit operator bool() const { return objection == Objection::none; }
};

// Of some contents in that carton, or in none for kNone.
ItemisedBill itemise(const Batch& batch, const Carriage& carriage, std::span<const Content> contents,
                     std::uint32_t carton);
// In the carton, or none, that costs least. If all meet an objection, the one that comes nearest to being carried.
ItemisedBill itemise_cheapest(const Batch& batch, const Carriage& carriage, std::span<const Content> contents);

namespace packing {

// `litres` count only without `outer` sides.
Measures measure(const Service& service, const std::optional<SidesCm>& outer, double kg, double litres);
Measures measure(const Batch& batch, const Service& service, std::span<const Content> contents, std::uint32_t carton);

bool holds(const SizeRule& rule, std::uint32_t zone, const Measures& measures);

// What a service's size rules make of a parcel in one zone.
struct SizeCharges {
  double fees = 0;
  double min_kg = 0;
  bool forbidden = false;
};
SizeCharges size_charges(const Service& service, std::uint32_t zone, const Measures& measures,
                         ItemisedBill* terms = nullptr);

// The terms of a carriage that are the same for all its parcels. Every price is worked out here, so all agree exactly.
struct Terms {
  double fees = 0;
  double factor = 1;
  double service_cost = 0;
  double zone_cost = 0;

  static Terms of(const Service& service, const Carriage& carriage) {
    const ZoneRow& row = service.zones[carriage.zone];
    return {row.fee + (carriage.residential ? service.residential_cost : 0), 1 + service.surcharge, service.parcel_cost,
            row.parcel_cost};
  }
  [[nodiscard]] double cost(double price, double size_fees, double carton_cost) const {
    return (price + (size_fees + fees)) * factor + service_cost + zone_cost + carton_cost;
  }
};

// Whatever its contents are. Nothing if it is forbidden or too heavy.
std::optional<Bill> bill_measured(const Batch& batch, const Carriage& carriage, const Measures& measures,
                                  std::uint32_t carton, ItemisedBill* terms = nullptr);

bool carries(const Batch& batch, const Service& service, std::uint32_t carton);

// Whether one unit goes without a carton from a store with that shelf, by services that list none.
bool goes_bare(const Batch& batch, std::uint32_t shelf, const Item& item);

}  // namespace packing
}  // namespace domsolve
