#include "domsolve/solver/lp/cut_finder.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/solver/lp/row_revenue.hpp"

#include "domsolve/solver/lp/tuning.hpp"

namespace domsolve {

namespace {

// Adds up the shares that one line has through several earlier rows, which are neighbours.
std::span<LineShare> merged(std::span<LineShare> shares) {
  std::size_t kept = 0;
  for (const LineShare& share : shares) {
    if (kept > 0 && shares[kept - 1].line == share.line) {
      shares[kept - 1].share += share.share;
    } else {
      shares[kept++] = share;
    }
  }
  return shares.first(kept);
}

}  // namespace

void CutFinder::group_by_row(const Problem& problem, ItemIndex item, const std::vector<MeanShares>& means) {
  const Range stock = problem.batch.items[item].stock;
  const auto for_each_share = [&](const auto& visit) {
    for (const LineIndex line : problem.lines_of(item)) {
      const std::uint32_t size = problem.lines[line].size;
      if (size == kNone) continue;
      for (const MeanShares::Entry& entry : means[line].entries()) {
        if (entry.share < kCuts.least_share) continue;
        // A line that may be split cannot have shipped whole from a row that is too small.
        if (problem.lines[line].steps > 1 &&
            problem.batch.stock[entry.stock].available < problem.lines[line].quantity())
          continue;
        const Range drawn = problem.limits.drawn_by(entry.stock);
        for (std::uint32_t row = drawn.begin; row < drawn.end; ++row)
          visit(row - stock.begin, LineShare{line, size, entry.share});
      }
    }
  };
  ends_.assign(stock.size() + 1, 0);
  for_each_share([this](std::uint32_t row, const LineShare&) { ++ends_[row + 1]; });
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  shares_.resize(ends_.back());
  for_each_share([this](std::uint32_t row, const LineShare& share) { shares_[ends_[row]++] = share; });
}

double CutFinder::renew(Rows& rows, ItemIndex item, const std::vector<MeanShares>& means) {
  const Problem& problem = rows.problem;
  std::vector<CutRow>& cuts = rows.cuts[item];
  const auto is_slack = [](const CutRow& row) { return row.multiplier.price == 0 && row.multiplier.mean <= 0; };
  for (const CutRow& row : cuts) {
    if (is_slack(row)) rows.publish_row(item, row.stock);
  }
  const bool dropped = std::erase_if(cuts, is_slack) > 0;
  const std::ptrdiff_t known = std::ssize(cuts);
  const auto sizes = problem.sizes_of(item);
  const Range stock = problem.batch.items[item].stock;
  group_by_row(problem, item, means);
  for (std::uint32_t row = 0, first = 0; row < stock.size(); first = ends_[row++]) {
    auto shares = std::span(shares_).subspan(first, ends_[row] - first);
    if (shares.size() < 2) continue;
    if (!problem.limits.draws_one_row()) shares = merged(shares);
    const Quantity available = problem.batch.stock[stock.begin + row].available;
    Quantity wanted = 0;
    double load = 0;
    for (const LineShare& share : shares) {
      wanted = std::min(wanted + sizes[share.size].quantity, kUnlimited);
      load += share.share * static_cast<double>(sizes[share.size].quantity);
    }
    if (wanted <= available || !RowRevenue::is_exact(problem, stock.begin + row)) continue;
    // The mean may overdraw the row itself, which is no reason for a cut.
    for (LineShare& share : shares) share.share *= std::min(1.0, static_cast<double>(available) / load);
    std::optional<Cut> cut = separator_.find(sizes, available, shares);
    if (!cut) continue;
    const std::span<const CutRow> earlier(cuts.data(), known);
    const std::span old(std::ranges::lower_bound(earlier, stock.begin + row, {}, &CutRow::stock),
                        std::ranges::upper_bound(earlier, stock.begin + row, {}, &CutRow::stock));
    if (old.size() < kCuts.most_a_row && std::ranges::find(old, *cut, &CutRow::cut) == old.end()) {
      cuts.push_back({stock.begin + row, std::move(*cut)});
    }
  }
  std::inplace_merge(cuts.begin(), cuts.begin() + known, cuts.end(),
                     [](const CutRow& a, const CutRow& b) { return a.stock < b.stock; });
  if (dropped || std::ssize(cuts) > known) rows.list_premiums(item);
  return static_cast<double>(separator_.take_work()) + 25.0 * problem.items[item].lines.size() +
         50 * static_cast<double>(cuts.size());
}

}  // namespace domsolve
