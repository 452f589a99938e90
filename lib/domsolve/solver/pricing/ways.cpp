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

void CapTables::reset(const Menu& menu, double cost_weight, bool for_bound) {
  menu_ = menu;
  cost_weight_ = cost_weight;
  for_bound_ = for_bound;
  last_.assign(menu.sources.size(), kNone);
  made_.clear();
  terms_.clear();
  tables_.clear();
}

std::uint32_t CapTables::table_for(std::uint32_t tariff, std::span<const CapTerms> terms) {
  constexpr int kLooks = 3;
  std::uint32_t table = last_[tariff];
  for (int look = 0; look < kLooks && table != kNone; ++look, table = made_[table].earlier) {
    if (std::ranges::equal(terms, slice(terms_, made_[table].terms))) return table;
  }
  made_.push_back({{size32(terms_), size32(terms_) + size32(terms)}, last_[tariff]});
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  const bool by_floors = for_bound_ && menu_.has_all_ways[tariff] == 0;
  for (std::uint32_t entry = 0; entry < menu_.width; ++entry) {
    const std::size_t position = std::size_t{tariff} * menu_.width + entry;
    const auto ways = menu_.ways_at(position);
    const double plain = (for_bound_ ? menu_.floors : menu_.totals)[position];
    tables_.push_back(!by_floors && !ways.empty() ? cheapest_way(ways, terms, cost_weight_).cost
                      : plain == kInfinity        ? plain
                                                  : cost_weight_ * plain);
  }
  work_ += 10 + 6 * std::int64_t{menu_.width};
  return last_[tariff] = size32(made_) - 1;
}

}  // namespace domsolve
