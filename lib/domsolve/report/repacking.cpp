#include "domsolve/report/repacking.hpp"

#include <algorithm>

#include "domsolve/report/usage.hpp"

namespace domsolve {

std::vector<Content> contents_of(std::span<const ShippedLine> parts, std::vector<Content> more) {
  for (const ShippedLine& part : parts) more.push_back({part.line, part.quantity});
  std::ranges::sort(more, {}, &Content::line);
  std::vector<Content> contents;
  for (const Content& content : more) {
    if (contents.empty() || contents.back().line != content.line) contents.push_back({content.line, 0});
    contents.back().quantity += content.quantity;
  }
  return contents;
}

std::optional<Addition> price_addition(const Batch& batch, const Plan& plan, const Route& route,
                                       std::span<const Carriage> carriages, std::span<const ShippedLine> parts,
                                       const Shipment* joined, Packer& packer) {
  Charge charge = joined == nullptr ? route.package : Charge{};
  for (const ShippedLine& part : parts) {
    const Line& line = batch.lines[part.line];
    charge += to_units(part.quantity) * unit_charge(batch, route, line, row_or_stand_in(batch, route.store, line.item));
  }
  if (!route.by_parcels) return Addition{charge};

  std::vector<Content> contents = contents_of(parts);
  if (joined != nullptr) contents = contents_of(slice(plan.shipped_lines, joined->lines), std::move(contents));
  const Packing* packing = packer.pack(carriages, contents);
  if (packing == nullptr) return std::nullopt;
  Charge parcels = packing->charge;
  for (const Parcel& parcel : slice(plan.parcels, joined == nullptr ? Range{} : joined->parcels)) {
    const auto carriage = std::ranges::find(carriages, parcel.service, &Carriage::service);
    parcels += -1 * Charge{parcel.cost, carriage == carriages.end() ? 0 : carriage->late_penalty};
  }
  charge += parcels;
  return Addition{charge, parcels.penalty};
}

}  // namespace domsolve
