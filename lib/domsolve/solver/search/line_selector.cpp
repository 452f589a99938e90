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
  const bool alone = loose_.size() == 1 && state_.shares_in(order, loose_[0]) == 1 && !state_.shares(first).empty();
  std::int64_t work = 0;
  if ((!loose_.empty() && !alone) || with_unshipped) {
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      const auto shares = state_.shares(line);
      const bool is_loose = std::ranges::any_of(
          shares, [this](const Share& share) { return std::ranges::binary_search(loose_, share.source); });
      const bool wanted = is_loose || (with_unshipped && shares.empty());
      if (wanted && !trial_.touched(line)) lines.push_back(line);
    }
    work = 6 * std::int64_t{menu.lines.size()};
  }
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return work;
}

}  // namespace domsolve
