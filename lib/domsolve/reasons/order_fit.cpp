#include "domsolve/reasons/order_fit.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace domsolve {
namespace {

// Work is counted in stock rows looked at, once for each day.
constexpr std::int64_t kLeastWork = 4096;
constexpr std::int64_t kWorkPerRow = 4;
constexpr std::int64_t kMostWork = std::int64_t{1} << 22;

}  // namespace

OrderFit::OrderFit(const Batch& batch, const Supply& supply, ServingStores& serving)
    : batch_(batch), supply_(supply), serving_(serving), units_taken_(batch.source_count()) {}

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
  rows *= batch_.day_count();
  work_left_ = terms.max_packages == 1 ? kUnlimited : std::min(kLeastWork + kWorkPerRow * rows, kMostWork);

  const bool capped = terms.max_packages < (cut_lines_ ? rows : order.lines.size());
  return capped ? fits_by_adding_sources(terms.max_packages) : first_misfit(true) == kNone;
}

// Some source must take the first line that is left over, so each that could is tried in turn.
bool OrderFit::fits_by_adding_sources(std::int64_t packages) {
  const LineIndex misfit = first_misfit(false);
  if (misfit == kNone) return true;
  if (packages == 0) return false;

  const Line& line = batch_.lines[misfit];
  const auto candidates = serving_.candidates(line, supply_, level_);
  const Quantity need = cut_lines_ ? line.step() : line.quantity;
  for (const Holding& holding : std::vector(candidates.begin(), candidates.end())) {
    if (holding.most < need) break;
    --work_left_;
    for (Days days = serving_.days(holding.store, line); days != 0; days = but_first(days)) {
      const SourceIndex source = batch_.source(holding.store, first_of(days));
      if (supply_.stock_on(holding, first_of(days), level_) < need) continue;
      if (std::find(chosen_.begin(), chosen_.end(), source) != chosen_.end()) continue;
      chosen_.push_back(source);
      const bool found = fits_by_adding_sources(packages - 1);
      chosen_.pop_back();
      if (found) return true;
    }
  }
  return false;
}

LineIndex OrderFit::first_misfit(bool any_source) {
  for (const SourceIndex source : touched_) units_taken_[source] = 0;
  taken_.clear();
  touched_.clear();
  for (const LineIndex line : lines_) {
    if (work_left_ <= 0) break;
    if (!place(batch_.lines[line], any_source)) return line;
  }
  return kNone;
}

bool OrderFit::place(const Line& line, bool any_source) {
  Quantity wanted = line.quantity;
  if (any_source) {
    for (const Holding& holding : serving_.candidates(line, supply_, level_)) {
      if (wanted == 0) break;
      wanted -= take(line, holding, ~Days{0}, wanted);
    }
  } else {
    for (auto source = chosen_.begin(); source != chosen_.end() && wanted > 0; ++source) {
      wanted -= take(line, supply_.holding(batch_.store_of(*source), line.item, level_), only(batch_.day_of(*source)),
                     wanted);
    }
  }
  return wanted == 0;
}

Quantity OrderFit::take(const Line& line, const Holding& holding, Days days, Quantity wanted) {
  --work_left_;
  if (holding.most < (cut_lines_ ? line.step() : wanted)) return 0;
  const auto taken = [&](ItemIndex item) {
    const auto entry = taken_.find({holding.store, item});
    return entry != taken_.end() ? entry->second : 0;
  };
  Quantity found = 0;
  for (days &= serving_.days(holding.store, line); days != 0 && found < wanted; days = but_first(days)) {
    const SourceIndex source = batch_.source(holding.store, first_of(days));
    Quantity most = supply_.stock_on(holding, first_of(days), level_, taken);
    if (level_ == Level::open) most = std::min(most, supply_.room(source, true) - units_taken_[source]);
    const Quantity quantity = std::min(wanted - found, most - most % line.step());
    if (quantity <= 0 || (!cut_lines_ && quantity < wanted)) continue;

    if (units_taken_[source] == 0) touched_.push_back(source);
    units_taken_[source] = std::min(units_taken_[source] + quantity, kUnlimited);
    taken_[{holding.store, line.item}] += quantity;
    for (const KitPart& part : batch_.parts_of(line.item))
      taken_[{holding.store, part.item}] += part.drawn_by(quantity);
    found += quantity;
  }
  return found;
}

}  // namespace domsolve
