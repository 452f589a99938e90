#include "domsolve/builder/kit_stock.hpp"

#include <cmath>
#include <utility>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/files/read_limits.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// The greatest quantity whose KitPart::drawn_by is within `available`.
Quantity kits_from(const KitPart& part, Quantity available) {
  const QuantitySum most = (QuantitySum{available} * kUnit + kUnit / 2 - 1) / part.quantity;
  return static_cast<Quantity>(std::min<QuantitySum>(most, kUnlimited));
}

template <class Row>
std::span<const Row> at_store(std::span<const Row> rows, StoreIndex store) {
  return {std::ranges::lower_bound(rows, store, {}, &Row::store),
          std::ranges::upper_bound(rows, store, {}, &Row::store)};
}

// Appends one kit's rows to those of the items before it.
class KitRows {
 public:
  KitRows(const Batch& batch, std::vector<StockRow>& stock, std::vector<LateStock>& late_stock)
      : batch_(batch), stock_(stock), late_stock_(late_stock) {}

  void add(ItemIndex kit) {
    kit_ = kit;
    parts_.clear();
    for (const KitPart& part : batch_.parts_of(kit)) {
      parts_.push_back({part, slice(batch_.stock, batch_.items[part.item].stock), batch_.late_stock_of(part.item)});
    }
    // No store but those of any one part can make it.
    const Part rarest =
        std::ranges::min(parts_, {}, [](const Part& part) { return part.all_rows.size() + part.all_late.size(); });
    std::vector<StoreIndex> stores;
    for (const StockRow& row : rarest.all_rows) stores.push_back(row.store);
    for (const LateStock& late : rarest.all_late) stores.push_back(late.store);
    std::ranges::sort(stores);
    stores.erase(std::unique(stores.begin(), stores.end()), stores.end());
    for (const StoreIndex store : stores) add_at(store);
  }

 private:
  struct Part {
    KitPart part;
    std::span<const StockRow> all_rows;
    std::span<const LateStock> all_late;
    // At the store at hand.
    std::span<const StockRow> rows;  // that are still to come
    std::span<const LateStock> late;
    std::optional<Quantity> available;  // once it has had a row
    double unit_cost = 0;

    [[nodiscard]] std::uint32_t next_day() const {
      return !rows.empty() ? rows.front().day : !late.empty() ? late.front().day : kNone;
    }

    void take_next() {
      if (rows.empty()) {
        available = std::min(available.value_or(0) + late.front().quantity, kUnlimited);
        late = late.subspan(1);
      } else {
        available = rows.front().available;
        unit_cost = rows.front().unit_cost;
        rows = rows.subspan(1);
      }
    }
  };

  void add_at(StoreIndex store) {
    for (Part& part : parts_) {
      part.rows = at_store(part.all_rows, store);
      part.late = at_store(part.all_late, store);
      part.available.reset();
      if (part.next_day() == kNone) return;
    }
    const std::size_t first = stock_.size();
    Quantity before = 0;
    for (std::uint32_t day = take_next_day(); day != kNone; day = take_next_day()) {
      const std::optional<Quantity> kits = kits_now();
      if (!kits) continue;
      if (day <= batch_.horizon_days) {
        stock_.push_back({.store = store,
                          .item = kit_,
                          .available = *kits,
                          .unit_cost = unit_cost(store),
                          .day = static_cast<Day>(day)});
      } else if (*kits > before) {
        late_stock_.push_back({kit_, store, *kits - before, day});
      }
      before = *kits;
      if (++count_ > kMaxKitRows) {
        throw InputError(
            "kits, counted for each store that has all their parts and each day on which one arrives, pass the limit "
            "of " +
            std::to_string(kMaxKitRows));
      }
    }
    for (std::size_t row = first; row < stock_.size(); ++row)
      stock_[row].later = static_cast<std::uint8_t>(stock_.size() - 1 - row);
  }

  // Moves on to the next day on which any part has a row, or returns kNone.
  std::uint32_t take_next_day() {
    std::uint32_t day = kNone;
    for (const Part& part : parts_) day = std::min(day, part.next_day());
    for (Part& part : parts_) {
      if (day != kNone && part.next_day() == day) part.take_next();
    }
    return day;
  }

  [[nodiscard]] std::optional<Quantity> kits_now() const {
    Quantity kits = kUnlimited;
    for (const Part& part : parts_) {
      if (!part.available) return std::nullopt;
      kits = std::min(kits, kits_from(part.part, *part.available));
    }
    return kits;
  }

  [[nodiscard]] double unit_cost(StoreIndex store) const {
    double sum = 0;
    for (const Part& part : parts_) sum += part.unit_cost * to_units(part.part.quantity);
    if (std::abs(sum) <= kMaxMoney) return sum;
    throw InputError("kit " + in_quotes(batch_.items[kit_].id) + " at store " + in_quotes(batch_.stores[store].id) +
                     ": the unit_cost of its parts adds up to more than the limit of " + format_exact(kMaxMoney));
  }

  const Batch& batch_;
  std::vector<StockRow>& stock_;
  std::vector<LateStock>& late_stock_;
  ItemIndex kit_ = 0;
  std::vector<Part> parts_;
  std::size_t count_ = 0;
};

void require_room_for_parts(const Batch& batch) {
  std::size_t rows = 0;
  for (const KitPart& part : batch.parts)
    rows += batch.items[part.item].stock.size() + batch.late_stock_of(part.item).size();
  if (rows <= kMaxPartRows) return;
  throw InputError("the inventory rows of each kit's parts come to " + std::to_string(rows) +
                   " over all kits, which is above the limit of " + std::to_string(kMaxPartRows));
}

}  // namespace

void derive_kit_stock(Batch& batch) {
  if (batch.parts.empty()) return;
  require_room_for_parts(batch);
  IndexedVector<StockIndex, StockRow> stock;
  stock.reserve(batch.stock.size());
  std::vector<LateStock> late_stock;
  std::vector<Range> ranges;
  KitRows kits(batch, stock, late_stock);
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    const std::uint32_t begin = size32(stock);
    if (batch.items[item].is_kit()) {
      kits.add(item);
    } else {
      std::ranges::copy(slice(batch.stock, batch.items[item].stock), std::back_inserter(stock));
      std::ranges::copy(batch.late_stock_of(item), std::back_inserter(late_stock));
    }
    ranges.push_back({begin, size32(stock)});
  }
  for (ItemIndex item = 0; item < batch.items.size(); ++item) batch.items[item].stock = ranges[item];
  batch.stock = std::move(stock);
  batch.late_stock = std::move(late_stock);
}

}  // namespace domsolve
