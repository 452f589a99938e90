#include "domsolve/solver/pricing/ways.hpp"

#include <algorithm>

namespace domsolve {

ChosenWay cheapest_way(std::span<const MenuWay> ways, std::span<const CapTerms> terms, double cost_weight) {
  ChosenWay best;
  for (std::size_t first = 0, end = 0; first < ways.size(); first = end) {
    double cost = cost_weight * ways[first].total;
    // Totals rise, and no price is below 0.
    if (cost >= best.cost) break;
    for (; end < ways.size() && ways[end].way == ways[first].way; ++end) {
      for (const CapTerms& cap : terms) {
        if (cap.service != ways[end].service || ways[end].parcels == 0) continue;
        cost += ways[end].parcels > cap.room ? kInfinity : cap.price * ways[end].parcels;
      }
    }
    if (cost < best.cost) best = {cost, ways.subspan(first, end - first)};
  }
  return best;
}

void CapTables::reset(const Problem& problem, const Menu& menu, double cost_weight, bool for_bound) {
  menu_ = menu;
  cost_weight_ = cost_weight;
  for_bound_ = for_bound;
  last_.assign(menu.sources.empty() ? 0 : std::ranges::max(menu.sources, {}, &MenuSource::tariff).tariff + 1, kNone);
  // Where each line is one step, an entry has a bit for each.
  const bool by_bits = menu.width > 4 && std::ranges::all_of(slice(problem.lines, menu.lines),
                                                             [](const LineShape& line) { return line.steps == 1; });
  lines_.assign(menu.sources.size(), by_bits ? 0 : kNone);
  for (LineIndex line = menu.lines.begin; by_bits && line < menu.lines.end; ++line) {
    for (const Option& option : menu.options_of(line)) lines_[option.origin] |= 1U << (line - menu.lines.begin);
  }
  made_.clear();
  terms_.clear();
  tables_.clear();
}

std::uint32_t CapTables::table_for(std::uint32_t origin, std::span<const CapTerms> terms) {
  constexpr int kLooks = 3;
  const std::uint32_t tariff = menu_.sources[origin].tariff;
  const std::uint32_t lines = lines_[origin];
  std::uint32_t table = last_[tariff];
  for (int look = 0; look < kLooks && table != kNone; ++look, table = made_[table].earlier) {
    if ((lines & ~made_[table].lines) == 0 && std::ranges::equal(terms, slice(terms_, made_[table].terms)))
      return table;
  }
  made_.push_back({{size32(terms_), size32(terms_) + size32(terms)}, lines, last_[tariff]});
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  const std::size_t first = std::size_t{tariff} * menu_.width;
  const double* const plain = (for_bound_ ? menu_.floors : menu_.totals) + first;
  tables_.insert(tables_.end(), plain, plain + menu_.width);
  const auto costs = std::span(tables_).last(menu_.width);
  const bool by_floors = for_bound_ && menu_.has_all_ways[tariff] == 0;
  for (std::uint32_t entry = std::min(lines, menu_.width - 1); entry > 0; entry = (entry - 1) & lines) {
    const auto ways = menu_.ways_at(first + entry);
    if (!by_floors && !ways.empty()) {
      costs[entry] = cheapest_way(ways, terms, cost_weight_).cost;
    } else if (costs[entry] < kInfinity) {
      costs[entry] *= cost_weight_;
    }
    work_ += 12;
  }
  work_ += 40 + menu_.width / 4;
  return last_[tariff] = size32(made_) - 1;
}

}  // namespace domsolve
