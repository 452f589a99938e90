#include "domsolve/solver/lp/master_rows.hpp"

#include <algorithm>

namespace domsolve {

MasterRows::MasterRows(Rows& rows, const Scales& scales) : rows_(rows) {
  const Batch& batch = rows.problem.batch;
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    auto cut = rows.cuts[item].begin();
    for (StockIndex stock = batch.items[item].stock.begin; stock < batch.items[item].stock.end; ++stock) {
      const double available = to_units(batch.stock[stock].available);
      const std::uint32_t first = add(rows.stock[stock].price, available, scales.item[item]);
      for (; cut != rows.cuts[item].end() && cut->stock == stock; ++cut) {
        cuts_[add(cut->multiplier.price, cut->cut.limit, scales.line)] = &cut->cut;
      }
      of_stock_.push_back({first, size32(list_)});
    }
    const bool has_row = rows.has_shortage_row(item);
    shortage_.push_back(has_row ? add(rows.shortage[item].price, rows.ceilings[item].most, scales.item[item]) : kNone);
  }
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    const std::int64_t packages = batch.stores[store].max_packages;
    const Quantity units = batch.stores[store].max_units;
    packages_.push_back(
        packages == kUnlimited ? kNone : add(rows.packages[store].price, static_cast<double>(packages), scales.line));
    handling_.push_back(units == kUnlimited ? kNone : add(rows.handling[store].price, to_units(units), scales.unit));
  }
}

std::uint32_t MasterRows::add(double& price, double limit, double scale) {
  list_.push_back({&price, limit, scale});
  cuts_.push_back(nullptr);
  return size32(list_) - 1;
}

std::span<const MasterRows::Entry> MasterRows::entries(std::span<const Pick> picks) {
  const Problem& problem = rows_.problem;
  entries_.clear();
  stores_.clear();
  for (const Pick& pick : picks) {
    const StockRow& stock = problem.batch.stock[pick.stock];
    const double units = to_units(pick.quantity);
    const Range own = of_stock_[pick.stock];
    entries_.push_back({own.begin, units});
    const std::uint32_t size = problem.lines[pick.line].size;
    for (std::uint32_t row = own.begin + 1; row < own.end && size != kNone; ++row) {
      double weight = cuts_[row]->size_weights[size];
      for (const Cut::Named& named : cuts_[row]->named) weight += named.line == pick.line ? named.weight : 0;
      if (weight > 0) entries_.push_back({row, weight});
    }
    if (shortage_[stock.item] != kNone)
      entries_.push_back({shortage_[stock.item], units * problem.shortage_weight(pick.line)});
    if (handling_[stock.store] != kNone) entries_.push_back({handling_[stock.store], units});
    if (packages_[stock.store] != kNone) stores_.push_back(packages_[stock.store]);
  }
  std::ranges::sort(stores_);
  stores_.erase(std::unique(stores_.begin(), stores_.end()), stores_.end());
  for (const std::uint32_t row : stores_) entries_.push_back({row, 1});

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
