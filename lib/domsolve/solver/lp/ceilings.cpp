#include "domsolve/solver/lp/ceilings.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kLargestSum = 2048;
using Sums = std::bitset<kLargestSum>;

// The totals, in multiples of `grain`, that some of the item's lines add up to.
Sums reachable_sums(const Problem& problem, ItemIndex item, Quantity grain) {
  Sums sums{1};
  if (problem.items[item].loose > 0) return sums.set();
  for (const LineSize& size : problem.sizes_of(item)) {
    const Quantity length = size.quantity / grain;
    std::int64_t left = std::min(size.count, Quantity{kLargestSum} / length);
    for (std::int64_t copies = 1; left > 0; left -= copies, copies *= 2) {
      copies = std::min(copies, left);
      sums |= sums << static_cast<std::size_t>(copies * length);
    }
  }
  return sums;
}

struct Supply {
  Quantity total = 0;
  Quantity largest_row = 0;
};

// The item's stock, less what no mix of its lines can take from a row.
Supply usable_supply(const Problem& problem, ItemIndex item) {
  Quantity grain = 0;
  for (const LineIndex line : problem.lines_of(item)) grain = std::gcd(grain, problem.lines[line].step);
  const Sums sums = reachable_sums(problem, item, grain);
  Supply supply;
  for (const StockRow& row : slice(problem.batch.stock, problem.batch.items[item].stock)) {
    if (!problem.batch.stores[row.store].enabled) continue;
    Quantity grains = std::min(row.available, problem.items[item].demand) / grain;
    while (grains < Quantity{kLargestSum} && !sums[static_cast<std::size_t>(grains)]) --grains;
    supply.total = std::min(supply.total + grains * grain, kUnlimited);
    supply.largest_row = std::max(supply.largest_row, row.available);
  }
  return supply;
}

ItemCeiling ceiling_of(const Problem& problem, ItemIndex item, std::vector<LineIndex>& lines) {
  ItemCeiling ceiling;
  Supply supply = usable_supply(problem, item);
  // A sum that hit its cap says nothing.
  const bool endless = supply.total == kUnlimited;
  lines.assign(problem.lines_of(item).begin(), problem.lines_of(item).end());
  if (problem.items[item].demand > supply.total) {
    std::stable_sort(lines.begin(), lines.end(),
                     [&](LineIndex a, LineIndex b) { return problem.lines[a].weight > problem.lines[b].weight; });
  }
  long double ordered = 0;
  long double most = 0;
  for (const LineIndex line : lines) {
    const Quantity quantity = problem.batch.lines[line].quantity;
    const long double weight = problem.shortage_weight(line);
    ordered += weight * quantity;
    if (problem.lines[line].need > supply.largest_row) continue;
    const Quantity taken = endless ? quantity : std::min(quantity, supply.total);
    most += weight * taken;
    supply.total -= endless ? 0 : taken;
    if (taken < quantity && !ceiling.is_short) {
      ceiling.is_short = true;
      ceiling.marginal_price = problem.batch.lines[line].price;
    }
  }
  ceiling.ordered = static_cast<double>(ordered / kUnit);
  ceiling.most = static_cast<double>(most / kUnit);
  return ceiling;
}

}  // namespace

std::vector<ItemCeiling> item_ceilings(const Problem& problem) {
  std::vector<ItemCeiling> ceilings(problem.items.size());
  for_chunks(size32(ceilings), 256, [&](std::uint32_t, Range items) {
    std::vector<LineIndex> lines;
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      if (!problem.lines_of(item).empty()) ceilings[item] = ceiling_of(problem, item, lines);
    }
  });
  return ceilings;
}

}  // namespace domsolve
