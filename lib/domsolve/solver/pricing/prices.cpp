#include "domsolve/solver/pricing/prices.hpp"

#include <algorithm>
#include <tuple>

namespace domsolve {

void Prices::index_surcharges(const Problem& problem, ItemIndex item) {
  for (const LineIndex line : problem.lines_of(item)) surcharge_ranges[line] = {};
  std::vector<Surcharge>& list = surcharges[item];
  std::ranges::sort(list, {}, [](const Surcharge& entry) { return std::tuple(entry.line, entry.stock, entry.amount); });
  std::uint32_t kept = 0;
  for (const Surcharge& entry : list) {
    Range& range = surcharge_ranges[entry.line];
    if (range.empty()) range.begin = kept;
    if (range.end > range.begin && list[kept - 1].stock == entry.stock) {
      list[kept - 1].amount += entry.amount;
    } else {
      list[kept] = entry;
      range.end = ++kept;
    }
  }
  list.resize(kept);
}

}  // namespace domsolve
