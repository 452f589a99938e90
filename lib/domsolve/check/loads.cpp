#include "domsolve/check/loads.hpp"

#include <algorithm>
#include <map>

namespace domsolve {
namespace {

// Takes the draws on one store's rows of one item from the front of `draws`. A unit that one day lacks may be lacking
// on later days too, so the rows count by their worst.
void check_stock(const Batch& batch, const Model& model, std::span<const Tally::Drawn>& draws, Tally& tally) {
  const StockIndex first = draws.front().row;
  const StockIndex last = first + batch.stock[first].later;
  QuantitySum load = 0;
  QuantitySum excess = 0;
  StockIndex worst = kNone;
  for (StockIndex row = first; row <= last; ++row) {
    for (; !draws.empty() && draws.front().row == row; draws = draws.subspan(1)) load += draws.front().quantity;
    if (load - batch.stock[row].available <= excess) continue;
    excess = load - batch.stock[row].available;
    worst = row;
  }
  for (const KeepStep& step : batch.keep_of(last)) {
    const Quantity spare = std::max<Quantity>(0, batch.stock[last].available - step.units);
    if (load > spare) tally.penalty += step.penalty * sum_to_units(load - spare);
  }

  tally.oversold += excess;
  if (worst == kNone || may_oversell(model)) return;
  const StockRow& row = batch.stock[worst];
  const Day until = row.later > 0 ? static_cast<Day>(batch.stock[worst + 1].day - 1) : batch.horizon_days;
  tally.faults.push_back(store_name(batch, row.store) + ", " + item_name(batch, row.item) + ": ships " +
                         units_text(row.available + excess) + day_text(batch, "by", until) + ", but has " +
                         units_text(row.available) + " in stock" +
                         (row.held_back > 0 ? " above its safety_stock" : ""));
}

void check_sources(const Batch& batch, const Plan& plan, Tally& tally) {
  IndexedVector<SourceIndex, Tally::Sent> sources(batch.source_count());
  for (const Shipment& shipment : plan.shipments) {
    Tally::Sent& sent = sources[batch.source(shipment.store, shipment.day)];
    ++sent.packages;
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) sent.units += part.quantity;
  }
  tally.by_store.assign(batch.stores.size(), {});
  for (SourceIndex source = 0; source < sources.size(); ++source) {
    const auto [packages, units] = sources[source];
    const StoreIndex index = batch.store_of(source);
    const Store& store = batch.stores[index];
    tally.by_store[index].packages += packages;
    tally.by_store[index].units += units;
    const auto fault = [&](const std::string& what) {
      tally.faults.push_back(source_name(batch, index, batch.day_of(source)) + ": sends " + what);
    };
    if (packages > store.max_packages) {
      fault(std::to_string(packages) + " packages, but its max_packages is " + std::to_string(store.max_packages));
    }
    if (store.max_units != kUnlimited && units > store.max_units) {
      fault(units_text(units) + " units, but its max_units is " + units_text(store.max_units));
    }
    for (const PenaltyStep& step : store.overtime) {
      if (packages > step.free) tally.penalty += step.penalty * static_cast<double>(packages - step.free);
    }
  }
}

using ParcelsByStore = std::map<StoreIndex, std::int64_t>;

void check_cap(const Batch& batch, std::uint32_t service, std::uint32_t position, Day day,
               const ParcelsByStore& carried, Tally& tally) {
  const Cap& cap = batch.services[service].caps[position];
  ParcelsByStore counted;  // under kNone for all stores together
  for (const auto& [store, parcels] : carried) {
    if (batch.admits(cap.filter, store)) counted[cap.each_store ? store : StoreIndex{kNone}] += parcels;
  }
  for (const auto& [store, parcels] : counted) {
    if (parcels <= cap.parcels) continue;
    if (cap.penalty) {
      tally.penalty += *cap.penalty * static_cast<double>(parcels - cap.parcels);
    } else {
      tally.faults.push_back(service_name(batch, service) +
                             (store != kNone ? " from " + store_name(batch, store) : "") + day_text(batch, "on", day) +
                             ": carries " + std::to_string(parcels) + " parcels, but its cap " +
                             std::to_string(position + 1) + " allows " + std::to_string(cap.parcels));
    }
  }
}

void check_caps(const Batch& batch, const Plan& plan, Tally& tally) {
  std::map<std::pair<std::uint32_t, Day>, ParcelsByStore> carried;
  for (const Shipment& shipment : plan.shipments) {
    for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
      if (!batch.services[parcel.service].caps.empty()) ++carried[{parcel.service, shipment.day}][shipment.store];
    }
  }
  for (const auto& [key, by_store] : carried) {
    for (std::uint32_t cap = 0; cap < batch.services[key.first].caps.size(); ++cap) {
      check_cap(batch, key.first, cap, key.second, by_store, tally);
    }
  }
}

}  // namespace

void check_loads(const Batch& batch, const Plan& plan, Tally& tally) {
  std::ranges::sort(tally.draws, {}, &Tally::Drawn::row);
  for (std::span<const Tally::Drawn> draws = tally.draws; !draws.empty();) check_stock(batch, plan.model, draws, tally);
  check_sources(batch, plan, tally);
  check_caps(batch, plan, tally);
}

}  // namespace domsolve
