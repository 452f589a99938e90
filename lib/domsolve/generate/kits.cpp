#include "domsolve/generate/kits.hpp"

#include <tuple>
#include <utility>

#include "domsolve/builder/item_extras.hpp"
#include "domsolve/builder/kit_stock.hpp"
#include "domsolve/generate/stock.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kItemsToAKit = 10;

bool is_made_a_kit(ItemIndex item) { return item % kItemsToAKit == kItemsToAKit / 2; }

// Parts are about as popular as their kit, so that they are in demand on their own too.
void draw_parts(Batch& batch, ItemIndex kit, Random& random) {
  const std::uint32_t first = size32(batch.parts);
  const std::uint32_t end = std::min(kit + kItemsToAKit / 2, size32(batch.items));
  if (random.chance(0.7)) {
    for (ItemIndex item = kit - kItemsToAKit / 2; item < end; ++item) {
      if (item != kit && random.chance(0.3)) batch.parts.push_back({item, random.chance(0.25) ? 2 * kUnit : kUnit});
    }
  }
  if (batch.parts.size() == first) batch.parts.push_back({kit - 1 - random.below(kItemsToAKit / 2), 0});
  if (batch.parts.size() == first + 1) batch.parts.back().quantity = (2 + random.below(5)) * kUnit;
  batch.items[kit].parts = {first, size32(batch.parts)};
}

// It keeps its own measures where its parts' would be too much for a parcel.
void follow_parts(Batch& batch, Item& kit) {
  constexpr double kMostKg = 15;
  constexpr double kMostLitres = 70;
  for (const KitPart& part : slice(batch.parts, kit.parts)) {
    if (kit.tags == kNone) kit.tags = batch.items[part.item].tags;
  }
  const Item loose{.parts = kit.parts};
  if (implied_weight_kg(batch, loose) > kMostKg || implied_volume_l(batch, loose) > kMostLitres) return;
  kit.size_cm.reset();
  kit.weight_kg = implied_weight_kg(batch, kit);
  kit.volume_l = implied_volume_l(batch, kit);
}

// What each row adds to the one before, with a kit's as its parts. An item's own rows come first.
std::vector<StockRow> arrivals_of_parts(const Batch& batch) {
  std::vector<StockRow> own;
  std::vector<StockRow> from_kits;
  Quantity before = 0;
  for (StockRow row : batch.stock) {
    row.available -= std::exchange(before, row.later > 0 ? row.available : 0);
    if (!batch.items[row.item].is_kit()) own.push_back(row);
    for (const KitPart& part : batch.parts_of(row.item)) {
      from_kits.push_back(
          {.store = row.store, .item = part.item, .available = part.drawn_by(row.available), .day = row.day});
    }
  }
  own.insert(own.end(), from_kits.begin(), from_kits.end());
  std::ranges::stable_sort(own, {}, [](const StockRow& row) { return std::tuple(row.item, row.store, row.day); });
  return own;
}

// Takes the arrivals of one store and item.
void add_up_arrivals(Batch& batch, std::span<const StockRow> arrivals) {
  StockRow total{.store = arrivals.front().store, .item = arrivals.front().item};
  for (const StockRow& row : arrivals) {
    total.held_back = std::max(total.held_back, row.held_back);
    if (row.unit_cost != 0) total.unit_cost = row.unit_cost;
  }
  const std::size_t first = batch.stock.size();
  for (const StockRow& row : arrivals) {
    if (batch.stock.size() > first && row.day == total.day) batch.stock.pop_back();
    total.available += row.available;
    total.day = row.day;
    batch.stock.push_back(total);
  }
  for (StockIndex row = size32(batch.stock); row-- > first;)
    batch.stock[row].later = static_cast<std::uint8_t>(batch.stock.size() - 1 - row);
}

}  // namespace

void add_kits(Batch& batch, Random random) {
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    if (!is_made_a_kit(item)) continue;
    draw_parts(batch, item, random);
    follow_parts(batch, batch.items[item]);
  }
  const std::vector<StockRow> arrivals = arrivals_of_parts(batch);
  batch.stock.clear();
  for (auto first = arrivals.begin(), last = first; first != arrivals.end(); first = last) {
    while (last != arrivals.end() && last->item == first->item && last->store == first->store) ++last;
    add_up_arrivals(batch, {first, last});
  }
  index_stock(batch);
  derive_kit_stock(batch);
}

}  // namespace domsolve
