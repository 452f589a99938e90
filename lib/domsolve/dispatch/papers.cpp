#include "domsolve/dispatch/papers.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "domsolve/model/route.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::optional<double> real_kg(const Batch& batch, std::span<const ShippedLine> lines, const Carton* carton) {
  double kg = carton == nullptr ? 0 : carton->tare_kg;
  for (const ShippedLine& part : lines) {
    const Item& item = batch.items[batch.lines[part.line].item];
    if (item.weight_kg == 0) return std::nullopt;
    kg += item.weight_kg * to_units(part.quantity);
  }
  return kg;
}

std::optional<SidesCm> outer_sides(const Batch& batch, std::span<const ShippedLine> lines, const Carton* carton) {
  if (carton != nullptr) return carton->outer_cm;
  if (lines.size() != 1 || lines[0].quantity != kUnit) return std::nullopt;
  const Item& item = batch.items[batch.lines[lines[0].line].item];
  return item.ships_alone || !batch.cartons.empty() ? item.size_cm : std::nullopt;
}

// Sorts "A9" before "A10": each run of digits is preceded by its length.
std::string walking_key(std::string_view label) {
  const std::string text = fold_case(label);
  std::string key;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", at), text.size());
    if (end == at) {
      key += text[at++];
      continue;
    }
    at = std::min(text.find_first_not_of('0', at), end);
    key += '0';
    key += static_cast<char>(std::min<std::size_t>(end - at, 100));
    key.append(text, at, end - at);
    at = end;
  }
  return key;
}

}  // namespace

std::span<const Shipment> Papers::packages_with(const Shipment& package) const {
  return {std::ranges::lower_bound(plan.shipments, package.order, {}, &Shipment::order),
          std::ranges::upper_bound(plan.shipments, package.order, {}, &Shipment::order)};
}

std::string Papers::package_id(const Shipment& package) const {
  return batch.orders[package.order].id + '-' + std::to_string(&package - packages_with(package).data() + 1);
}

std::vector<LabelledParcel> Papers::parcels_of(const Shipment& package) const {
  std::vector<LabelledParcel> parcels;
  for (const Parcel& parcel : slice(plan.parcels, package.parcels)) {
    parcels.push_back({.service = batch.methods[batch.services[parcel.service].name],
                       .carton = parcel.carton == kNone ? nullptr : &batch.cartons[parcel.carton],
                       .lines = slice(plan.parcel_lines, parcel.lines)});
  }
  if (parcels.empty()) {
    const Order& order = batch.orders[package.order];
    const std::uint32_t rate = find_route(batch, order, package.store, package.day).rate;
    const std::uint32_t method = rate == kNone ? order.method : batch.rates[rate].method;
    parcels.push_back({.service = method == kNone ? std::string_view() : batch.methods[method],
                       .lines = slice(plan.shipped_lines, package.lines)});
  }
  for (LabelledParcel& parcel : parcels) {
    parcel.kg = real_kg(batch, parcel.lines, parcel.carton);
    parcel.sides = outer_sides(batch, parcel.lines, parcel.carton);
  }
  return parcels;
}

OrderExport::Cells Papers::order_cells(const Shipment& package) const {
  return orders.cells(origins[plan.shipped_lines[package.lines.begin].line].row);
}

std::vector<ItemToPick> items_to_pick(const Papers& papers, const StoreWork& work) {
  const Batch& batch = papers.batch;
  std::map<std::uint32_t, Quantity> totals;
  for (const Shipment* package : work.packages) {
    for (const ShippedLine& shipped : slice(papers.plan.shipped_lines, package->lines)) {
      const ItemIndex item = batch.lines[shipped.line].item;
      if (!batch.items[item].is_kit()) totals[item] += shipped.quantity;
      for (const KitPart& part : batch.parts_of(item)) totals[part.item] += part.drawn_by(shipped.quantity);
    }
  }
  std::map<std::tuple<bool, std::string, std::string, std::uint32_t>, ItemToPick> walk;
  for (const auto& [item, quantity] : totals) {
    const std::string bins = papers.shelves.bins(work.store, item);
    walk[{bins.empty(), walking_key(bins), walking_key(batch.items[item].id), item}] = {item, quantity, bins};
  }
  std::vector<ItemToPick> picks;
  picks.reserve(walk.size());
  for (auto& entry : walk) picks.push_back(std::move(entry.second));
  return picks;
}

}  // namespace domsolve
