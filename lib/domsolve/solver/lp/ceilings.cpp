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

// The item's stock, less what no mix of its lines can take from a store.
Quantity usable_supply(const Problem& problem, ItemIndex item) {
  Quantity total = 0;
  for_each_usable(problem, item, [&](StockIndex stock, Quantity usable) {
    const StockRow& row = problem.batch.stock[stock];
    if (row.later == 0 && problem.batch.stores[row.store].enabled) total = std::min(total + usable, kUnlimited);
  });
  return total;
}

// Of the lines that have an option.
ItemCeiling ceiling_of(const Problem& problem, ItemIndex item, std::vector<LineIndex>& lines) {
  ItemCeiling ceiling;
  Quantity supply = usable_supply(problem, item);
  // A sum that hit its cap says nothing.
  const bool endless = supply == kUnlimited;
  if (problem.items[item].demand > supply) {
    std::ranges::stable_sort(lines, std::greater{}, [&](LineIndex line) { return problem.lines[line].weight; });
  }
  for (const LineIndex line : lines) {
    const Quantity quantity = problem.lines[line].quantity();
    const Quantity taken = endless ? quantity : std::min(quantity, supply);
    ceiling.ordered += Fill{problem.ceiling_weight(line)} * quantity;
    ceiling.most += Fill{problem.ceiling_weight(line)} * taken;
    supply -= endless ? 0 : taken;
    if (taken < quantity && !ceiling.is_short) {
      ceiling.is_short = true;
      ceiling.marginal_price = problem.batch.lines[line].price;
      ceiling.marginal_weight = problem.ceiling_weight(line);
    }
  }
  return ceiling;
}

}  // namespace

void for_each_usable(const Problem& problem, ItemIndex item, const std::function<void(StockIndex, Quantity)>& visit) {
  Quantity grain = 0;
  for (const LineIndex line : problem.lines_of(item)) {
    if (grain != problem.lines[line].step) grain = std::gcd(grain, problem.lines[line].step);
  }
  if (grain == 0) return;
  const Sums sums = reachable_sums(problem, item, grain);
  for (StockIndex stock = problem.items[item].rows.begin; stock < problem.items[item].rows.end; ++stock) {
    Quantity grains = std::min(problem.batch.stock[stock].available, problem.items[item].demand) / grain;
    while (grains < Quantity{kLargestSum} && !sums[static_cast<std::size_t>(grains)]) --grains;
    visit(stock, grains * grain);
  }
}

void Ceilings::measure(const Problem& problem) {
  total = sum_chunks<Fill>(size32(items), 256, [&](Range run) {
    std::vector<LineIndex> lines;
    Fill most = 0;
    for (ItemIndex item = run.begin; item < run.end; ++item) {
      lines.clear();
      std::ranges::copy_if(problem.lines_of(item), std::back_inserter(lines),
                           [this](LineIndex line) { return has_option[line] != 0; });
      items[item] = lines.empty() ? ItemCeiling{} : ceiling_of(problem, item, lines);
      most += items[item].most;
    }
    return problem.is_cost() ? most : 0;
  });
}

}  // namespace domsolve
