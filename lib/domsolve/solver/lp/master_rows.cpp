#include "domsolve/solver/lp/master_rows.hpp"

#include <algorithm>

#include "domsolve/solver/pricing/picks.hpp"

namespace domsolve {

MasterRows::MasterRows(Rows& rows, const Scales& scales) : rows_(rows) {
  const Problem& problem = rows.problem;
  for (LimitIndex limit = 0; limit < problem.limits.size(); ++limit) {
    const Limit row = problem.limits[limit];
    add(rows.limits[limit].price, row.whole(row.load_at(0)), scales.of(problem, limit).money);
    list_.back().soft = row;
  }
  for (ItemIndex item = 0; item < problem.items.size(); ++item) {
    auto cut = rows.cuts[item].begin();
    for (StockIndex stock = problem.items[item].rows.begin; stock < problem.items[item].rows.end; ++stock) {
      const std::uint32_t first = size32(list_);
      for (; cut != rows.cuts[item].end() && cut->stock == stock; ++cut) {
        cuts_[add(cut->multiplier.price, cut->cut.limit, scales.line)] = &cut->cut;
      }
      cuts_of_stock_.push_back({first, size32(list_)});
    }
    const auto most = static_cast<double>(rows.ceilings.items[item].most / kUnit);
    shortage_.push_back(rows.has_shortage_row(item) ? add(rows.shortage[item].price, most, scales.items[item].unit)
                                                    : kNone);
  }
}

std::uint32_t MasterRows::add(double& price, double limit, double scale) {
  list_.push_back({&price, limit, scale});
  cuts_.push_back(nullptr);
  return size32(list_) - 1;
}

void MasterRows::add_cut_entries(const Pick& pick) {
  const LineShape& shape = rows_.problem.lines[pick.line];
  const Range drawn = rows_.problem.limits.drawn_by(pick.stock);
  for (std::uint32_t stock = drawn.begin; stock < drawn.end; ++stock) {
    if (shape.size == kNone || pick.quantity != shape.quantity()) continue;
    for (std::uint32_t row = cuts_of_stock_[stock].begin; row < cuts_of_stock_[stock].end; ++row) {
      double weight = cuts_[row]->size_weights[shape.size];
      for (const Cut::Named& named : cuts_[row]->named) weight += named.line == pick.line ? named.weight : 0;
      if (weight > 0) entries_.push_back({row, weight});
    }
  }
  if (shortage_[shape.item] == kNone) return;
  entries_.push_back({shortage_[shape.item], to_units(pick.quantity) * rows_.problem.ceiling_weight(pick.line)});
}

std::span<const MasterRows::Entry> MasterRows::entries(std::span<const Pick> picks,
                                                       std::span<const CappedParcels> capped) {
  entries_.clear();
  rows_.problem.limits.for_each_use(picks, capped, [this](LimitIndex limit, std::int64_t amount) {
    if (amount > 0) entries_.push_back({limit, list_[limit].soft.whole(amount)});
  });
  for (const Pick& pick : picks) add_cut_entries(pick);

  std::ranges::sort(entries_, {}, [](const Entry& entry) { return std::pair(entry.row, entry.value); });
  std::size_t kept = 0;
  for (const Entry& entry : entries_) {
    if (kept > 0 && entries_[kept - 1].row == entry.row) {
      entries_[kept - 1].value += entry.value;
    } else {
      entries_[kept++] = entry;
    }
  }
  return std::span(entries_).first(kept);
}

}  // namespace domsolve
