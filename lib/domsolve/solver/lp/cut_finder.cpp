#include "domsolve/solver/lp/cut_finder.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/solver/lp/rent.hpp"

namespace domsolve {
namespace {

constexpr float kLeastShare = 0.02F;
constexpr std::size_t kMostCutsARow = 10;

}  // namespace

void CutFinder::group_by_row(const Problem& problem, ItemIndex item, const std::vector<Habit>& habits) {
  const Range stock = problem.batch.items[item].stock;
  const auto for_each_share = [&](const auto& visit) {
    for (const LineIndex line : problem.lines_of(item)) {
      const std::uint32_t size = problem.lines[line].size;
      if (size == kNone) continue;
      for (const Habit::Entry& entry : habits[line].entries()) {
        if (entry.share >= kLeastShare) visit(entry.stock - stock.begin, LineShare{line, size, entry.share});
      }
    }
  };
  ends_.assign(stock.size() + 1, 0);
  for_each_share([this](std::uint32_t row, const LineShare&) { ++ends_[row + 1]; });
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  shares_.resize(ends_.back());
  for_each_share([this](std::uint32_t row, const LineShare& share) { shares_[ends_[row]++] = share; });
}

double CutFinder::renew(Rows& rows, ItemIndex item, const std::vector<Habit>& habits) {
  const Problem& problem = rows.problem;
  std::vector<CutRow>& cuts = rows.cuts[item];
  std::erase_if(cuts, [](const CutRow& row) { return row.multiplier.price == 0 && row.multiplier.mean <= 0; });
  const std::ptrdiff_t known = std::ssize(cuts);
  const auto sizes = problem.sizes_of(item);
  const Range stock = problem.batch.items[item].stock;
  group_by_row(problem, item, habits);
  for (std::uint32_t row = 0, first = 0; row < stock.size(); first = ends_[row++]) {
    const auto shares = std::span(shares_).subspan(first, ends_[row] - first);
    const Quantity available = problem.batch.stock[stock.begin + row].available;
    Quantity wanted = 0;
    double load = 0;
    for (const LineShare& share : shares) {
      wanted = std::min(wanted + sizes[share.size].quantity, kUnlimited);
      load += share.share * static_cast<double>(sizes[share.size].quantity);
    }
    if (wanted <= available || !RentCalculator::is_exact(problem, stock.begin + row)) continue;
    // The mean may overdraw the row itself, which is no reason for a cut.
    for (LineShare& share : shares) share.share *= std::min(1.0, static_cast<double>(available) / load);
    std::optional<Cut> cut = separator_.find(sizes, available, shares);
    if (!cut) continue;
    const std::span<const CutRow> earlier(cuts.data(), known);
    const std::span old(std::ranges::lower_bound(earlier, stock.begin + row, {}, &CutRow::stock),
                        std::ranges::upper_bound(earlier, stock.begin + row, {}, &CutRow::stock));
    if (old.size() < kMostCutsARow && std::ranges::find(old, *cut, &CutRow::cut) == old.end()) {
      cuts.push_back({stock.begin + row, std::move(*cut)});
    }
  }
  std::inplace_merge(cuts.begin(), cuts.begin() + known, cuts.end(),
                     [](const CutRow& a, const CutRow& b) { return a.stock < b.stock; });
  rows.list_surcharges(item);
  return static_cast<double>(separator_.take_work()) + 40.0 * problem.items[item].lines.size() +
         150 * static_cast<double>(cuts.size());
}

}  // namespace domsolve
