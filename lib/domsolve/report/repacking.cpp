#include "domsolve/report/repacking.hpp"

#include <algorithm>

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

// Adds what the caps make of that way to the quote.
std::optional<std::uint32_t> Repacker::choose_way(SourceIndex source, const Ways& ways, const Shipment* joined,
                                                  const Uses& given_back, FullCaps full_caps, Quote& quote) const {
  Uses unpacked;
  for (const Parcel& parcel : slice(plan_.parcels, joined == nullptr ? Range{} : joined->parcels)) {
    usage_.add_parcels(source, parcel.service, -1, unpacked);
  }
  std::optional<std::uint32_t> best;
  std::pair<double, bool> least;
  Penalties steps;
  for (std::uint32_t index = 0; index < ways.ways.size(); ++index) {
    Uses uses = unpacked;
    for (const auto& [service, parcels] : slice(ways.uses, ways.ways[index].uses)) {
      usage_.add_parcels(source, service, parcels, uses);
    }
    const LimitIndex full = usage_.first_full(uses, given_back);
    if (full != kNone && full_caps == FullCaps::avoided) continue;
    Penalties penalties = step_penalties(batch_, usage_, uses, given_back);
    const std::pair rank(ways.ways[index].total + sum_of(penalties), full != kNone);
    if (best && least <= rank) continue;
    best = index;
    least = rank;
    steps = std::move(penalties);
    quote.full_cap = full;
  }
  add_penalties(quote.penalties, steps);
  return best;
}

std::optional<Quote> Repacker::quote(const Route& route, std::span<const Carriage> carriages,
                                     std::span<const ShippedLine> parts, const Shipment* joined, const Uses& given_back,
                                     FullCaps full_caps) {
  const Order& order = batch_.orders[batch_.lines[parts.front().line].order];
  Quote quote{joined == nullptr ? route.package.cost : 0, penalties_of(batch_, order, route, parts, joined != nullptr)};
  for (const ShippedLine& part : parts) {
    const Line& line = batch_.lines[part.line];
    quote.cost += to_units(part.quantity) *
                  unit_charge(batch_, route, line, row_or_stand_in(batch_, route.store, line.item)).cost;
  }
  if (!route.by_parcels) return quote;

  std::vector<Content> contents = contents_of(parts);
  if (joined != nullptr) contents = contents_of(slice(plan_.shipped_lines, joined->lines), std::move(contents));
  std::optional<std::uint32_t> way = 0;
  if (usage_.limits().has_caps()) {
    way = choose_way(batch_.source(route.store, route.day), packer_.ways(carriages, contents), joined, given_back,
                     full_caps, quote);
  }
  const Packing* packing = way ? packer_.pack(carriages, contents, *way) : nullptr;
  if (packing == nullptr) return std::nullopt;
  Charge parcels = packing->charge;
  for (const Parcel& parcel : slice(plan_.parcels, joined == nullptr ? Range{} : joined->parcels)) {
    parcels += -1 * Charge{parcel.cost, late_penalty_of(carriages, parcel)};
  }
  quote.cost += parcels.cost;
  add_penalty(quote.penalties, kLateness, parcels.penalty);
  return quote;
}

}  // namespace domsolve
