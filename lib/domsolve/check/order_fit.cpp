#include "domsolve/check/order_fit.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace domsolve {
namespace {

// Work is counted in stock rows looked at.
constexpr std::int64_t kLeastWork = 4096;
constexpr std::int64_t kWorkPerRow = 4;
constexpr std::int64_t kMostWork = std::int64_t{1} << 22;

}  // namespace

OrderFit::OrderFit(const Batch& batch, const Supply& supply, Reach& reach)
    : batch_(batch), supply_(supply), reach_(reach), taken_(batch.stores.size()) {}

bool OrderFit::fits(const Order& order, const OrderTerms& terms, Level level) {
  level_ = level;
  cut_lines_ = terms.split == Split::units;
  lines_.resize(order.lines.size());
  std::iota(lines_.begin(), lines_.end(), order.lines.begin);
  std::sort(lines_.begin(), lines_.end(), [this](LineIndex a, LineIndex b) {
    return std::tie(batch_.lines[a].item, batch_.lines[b].quantity, a) <
           std::tie(batch_.lines[b].item, batch_.lines[a].quantity, b);
  });

  std::int64_t rows = 0;
  for (const Line& line : slice(batch_.lines, order.lines)) rows += batch_.items[line.item].stock.size();
  work_left_ = terms.max_packages == 1 ? kUnlimited : std::min(kLeastWork + kWorkPerRow * rows, kMostWork);

  const bool capped = terms.max_packages < (cut_lines_ ? rows : order.lines.size());
  return capped ? fits_by_adding_stores(terms.max_packages) : first_misfit(true) == kNone;
}

// Some store must take the first line that is left over, so each that could is tried in turn.
bool OrderFit::fits_by_adding_stores(std::int64_t packages) {
  const LineIndex misfit = first_misfit(false);
  if (misfit == kNone) return true;
  if (packages == 0) return false;

  const Line& line = batch_.lines[misfit];
  const auto candidates = reach_.candidates(line, supply_, level_);
  for (const StockIndex row : std::vector(candidates.begin(), candidates.end())) {
    const StoreIndex store = batch_.stock[row].store;
    if (supply_.of(row, level_) < (cut_lines_ ? line.step() : line.quantity)) break;
    --work_left_;
    if (taken_[store].chosen || !reach_.serves(store, line)) continue;
    chosen_.push_back(store);
    taken_[store].chosen = true;
    const bool found = fits_by_adding_stores(packages - 1);
    taken_[store].chosen = false;
    chosen_.pop_back();
    if (found) return true;
  }
  return false;
}

LineIndex OrderFit::first_misfit(bool any_store) {
  for (const StoreIndex store : touched_) taken_[store] = {.chosen = taken_[store].chosen};
  touched_.clear();
  for (const LineIndex line : lines_) {
    if (work_left_ <= 0) break;
    if (!place(batch_.lines[line], any_store)) return line;
  }
  return kNone;
}

bool OrderFit::place(const Line& line, bool any_store) {
  Quantity wanted = line.quantity;
  if (any_store) {
    for (const StockIndex row : reach_.candidates(line, supply_, level_)) {
      if (wanted == 0 || supply_.of(row, level_) == 0) break;
      wanted -= take(line, row, wanted);
    }
  } else {
    for (auto store = chosen_.begin(); store != chosen_.end() && wanted > 0; ++store) {
      wanted -= take(line, batch_.find_stock(*store, line.item), wanted);
    }
  }
  return wanted == 0;
}

Quantity OrderFit::take(const Line& line, StockIndex row, Quantity wanted) {
  --work_left_;
  if (row == kNone) return 0;
  const StoreIndex store = batch_.stock[row].store;
  Taken& taken = taken_[store];
  const Quantity already = taken.item == line.item ? taken.of_item : 0;
  Quantity most = supply_.of(row, level_) - already;
  if (level_ == Level::open) most = std::min(most, supply_.unit_room(store) - taken.units);
  const Quantity quantity = std::min(wanted, most - most % line.step());
  if (quantity <= 0 || (!cut_lines_ && quantity < wanted) || !reach_.serves(store, line)) return 0;

  if (taken.item == kNone) touched_.push_back(store);
  taken.units = std::min(taken.units + quantity, kUnlimited);
  taken.item = line.item;
  taken.of_item = already + quantity;
  return quantity;
}

}  // namespace domsolve
