#include "domsolve/solver/pricing/parceller.hpp"

#include <algorithm>

#include "domsolve/util/random.hpp"

namespace domsolve {

const Parcelling& Parceller::pack(OrderIndex order, std::span<const Pick> picks, const Menu* menu, const Terms& terms) {
  picks_.assign(picks.begin(), picks.end());
  return pack_own(order, menu, terms, {});
}

const Parcelling& Parceller::pack_own(OrderIndex order, const Menu* menu, const Terms& terms,
                                      std::span<const Parcelling::Known> known) {
  result_.cost = 0;
  result_.capped.clear();
  result_.known.clear();
  misfits_.clear();
  if (problem_.orders[order].parcels == Parcels::none) return result_;
  std::ranges::sort(picks_, {}, [](const Pick& pick) { return std::uint64_t{pick.source} << 32 | pick.line; });
  // A rough menu has tables but no ways.
  const bool has_tables =
      menu != nullptr && menu->parcels == Parcels::tabled && (menu->ways != nullptr || !problem_.limits.has_caps());
  const auto listed = has_tables ? menu->sources : std::span<const MenuSource>{};
  for (auto pick = picks_.begin(); pick != picks_.end();) {
    const Pick& first = *pick;
    for (contents_.clear(); pick != picks_.end() && pick->source == first.source; ++pick)
      contents_.push_back({pick->line, pick->quantity});
    const auto origin = std::ranges::find(listed, first.source, &MenuSource::source);
    if (origin == listed.end()) {
      add_untabled(order, first, terms, known);
      continue;
    }
    const std::size_t position = std::size_t{origin->tariff} * menu->width + table_entry(problem_, order, contents_);
    if (const auto ways = menu->ways_at(position); !ways.empty()) {
      add_package(ways, first, terms);
    } else {
      result_.cost += menu->totals[position];
    }
  }
  return result_;
}

bool Parceller::has_service(OrderIndex order, SourceIndex source, std::span<const CapTerms> terms) {
  if (std::ranges::all_of(terms, [](const CapTerms& cap) { return cap.room > 0; })) return true;
  const Batch& batch = problem_.batch;
  carriages_.clear();
  find_route(batch, batch.orders[order], batch.store_of(source), batch.day_of(source), &carriages_);
  return std::ranges::any_of(carriages_, [terms](const Carriage& carriage) {
    const auto cap = std::ranges::find(terms, carriage.service, &CapTerms::service);
    return cap == terms.end() || cap->room > 0;
  });
}

void Parceller::add_untabled(OrderIndex order, const Pick& pick, const Terms& terms,
                             std::span<const Parcelling::Known> known) {
  if (problem_.limits.has_caps() || problem_.orders[order].parcels == Parcels::tabled)
    return add_package(maker_.tariffs().ways(order, pick.source, contents_), pick, terms);
  std::uint64_t hash = pick.source;
  for (const Content& content : contents_) hash = Random(hash + content.line, content.quantity).next();
  if (const auto found = std::ranges::find(known, hash, &Parcelling::Known::hash); found != known.end()) {
    result_.known.push_back(*found);
    result_.cost += found->cost;
    return;
  }
  const auto ways = maker_.tariffs().ways(order, pick.source, contents_);
  if (!ways.empty()) result_.known.push_back({hash, ways.front().total});
  add_package(ways, pick, terms);
}

void Parceller::add_package(std::span<const MenuWay> ways, const Pick& pick, const Terms& terms) {
  if (!ways.empty() && terms) {
    ways = cheapest_way(ways, terms(pick.source, result_)).entries;
  } else if (!ways.empty()) {
    // A package that has lost a line may have fewer ways.
    const auto way = std::min<std::uint32_t>(pick.way, ways.back().way);
    const auto way_in = [](const MenuWay& entry) -> std::uint32_t { return entry.way; };
    ways = {std::ranges::lower_bound(ways, way, {}, way_in), std::ranges::upper_bound(ways, way, {}, way_in)};
  }
  if (ways.empty()) return misfits_.push_back(pick.source);
  result_.cost += ways.front().total;
  for (const MenuWay& entry : ways) {
    if (entry.parcels > 0 || entry.way > 0)
      result_.capped.push_back({pick.source, entry.service, entry.parcels, static_cast<std::uint8_t>(entry.way)});
  }
}

}  // namespace domsolve
