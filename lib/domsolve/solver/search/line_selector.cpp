#include "domsolve/solver/search/line_selector.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/solver/search/tuning.hpp"

namespace domsolve {

// Takes the line's own package if it has no more than `room` lines, then others at random while they fit.
void LineSelector::loosen_packages(OrderIndex order, LineIndex line, double room, Random& random) {
  loose_.clear();
  for (const Share& share : state_.shares(line)) {
    room -= state_.shares_in(order, share.source);
    if (room < 0) return;
    loose_.push_back(share.source);
  }
  const auto packages = state_.packages(order);
  for (int misses = 0; misses < 2 && !packages.empty() && room >= 1;) {
    const Package& package = packages[random.below(size32(packages))];
    if (package.shares > room) {
      ++misses;
      continue;
    }
    room -= package.shares;
    loose_.push_back(package.source);
  }
  std::ranges::sort(loose_);
}

// Whether, at the prices, the line would rather ship from that store than as it does.
bool LineSelector::is_drawn_to(const Menu& menu, LineIndex line, std::uint32_t origin) const {
  const LineShape& shape = problem_.lines[line];
  for (const Option& option : menu.options_of(line)) {
    if (option.origin != origin) continue;
    const double there = option.cost / shape.step_units + prices_.slot[shape.slot(option.stock)];
    return std::ranges::any_of(state_.shares(line), [&](const Share& share) {
      return there < share.cost / to_units(share.quantity) + prices_.slot[shape.slot(share.stock)];
    });
  }
  return false;
}

std::int64_t LineSelector::widen(OrderIndex order, const Menu& menu, bool is_seed, Random& random,
                                 std::vector<LineIndex>& lines) {
  const OrderShape& terms = problem_.orders[order];
  const double room = (is_seed ? 2 : 1) / (1 - random.uniform());
  if (menu.lines.size() <= std::max(kChain.short_order, room) || terms.split == Split::none ||
      terms.parcels == Parcels::tabled || (terms.whole && trial_.package_count(order) == 0)) {
    lines.resize(menu.lines.size());
    std::iota(lines.begin(), lines.end(), menu.lines.begin);
    return 0;
  }
  const LineIndex first = lines.front();
  loosen_packages(order, first, room, random);
  const bool with_unshipped = is_seed && state_.missing(first) > 0;
  const Range options = menu.range_of(first);
  const bool attract = is_seed && !options.empty() && random.chance(kChain.chance_to_try_a_new_source);
  const std::uint32_t new_origin = attract ? menu.options[options.begin + random.below(options.size())].origin : kNone;
  const bool alone = loose_.size() == 1 && state_.shares_in(order, loose_[0]) == 1 && !state_.shares(first).empty();
  std::int64_t work = 0;
  if ((!loose_.empty() && !alone) || with_unshipped || attract) {
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      const auto shares = state_.shares(line);
      const bool is_loose = std::ranges::any_of(
          shares, [this](const Share& share) { return std::ranges::binary_search(loose_, share.source); });
      const bool wanted =
          is_loose || (with_unshipped && shares.empty()) || (attract && is_drawn_to(menu, line, new_origin));
      if (wanted && !trial_.touched(line)) lines.push_back(line);
    }
    work = (attract ? 25 : 6) * std::int64_t{menu.lines.size()};
  }
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return work;
}

}  // namespace domsolve
