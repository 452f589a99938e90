#include "domsolve/builder/stock_rows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using InventoryRow = BatchDraft::InventoryRow;

Spot spot_of(const InventoryRow& row) { return {.record = Record::inventory, .index = row.index}; }

Quantity clamp_stock(QuantitySum sum) { return static_cast<Quantity>(std::clamp<QuantitySum>(sum, 0, kUnlimited)); }

// The rows of each item, in the order that they came in.
struct RowsByItem {
  std::vector<std::uint32_t> starts;
  std::vector<std::uint32_t> rows;
};

// A counting sort, since there are far more rows than items.
RowsByItem sort_by_item(BatchDraft& draft, const std::vector<StoreIndex>& stores, const std::vector<ItemIndex>& items) {
  RowsByItem sorted{std::vector<std::uint32_t>(draft.batch.items.size() + 1)};
  for (InventoryRow& row : draft.inventory) {
    row.store = stores[row.store];
    row.item = items[row.item];
    if (row.store != kNone) ++sorted.starts[row.item];
  }
  std::partial_sum(sorted.starts.begin(), sorted.starts.end(), sorted.starts.begin());
  set_capacity(sorted.rows, sorted.starts.back());
  sorted.rows.resize(sorted.starts.back());
  for (std::uint32_t row = size32(draft.inventory); row-- > 0;) {
    if (draft.inventory[row].store != kNone) sorted.rows[--sorted.starts[draft.inventory[row].item]] = row;
  }
  return sorted;
}

// The stock of a run of items. Runs are made in parallel, so what they have to report waits here.
struct alignas(64) StockRun {
  Range rows;  // of Batch::stock
  std::vector<LateStock> late_stock;
  std::vector<Spot> negative_totals;
  std::optional<std::pair<InventoryRow, InventoryRow>> differing_costs;

  double common_unit_cost(std::span<const InventoryRow> given) {
    const InventoryRow* costed = nullptr;
    for (const InventoryRow& row : given) {
      if (!row.has_unit_cost) continue;
      if (costed == nullptr) costed = &row;
      if (costed->unit_cost != row.unit_cost && !differing_costs) differing_costs.emplace(*costed, row);
    }
    return costed == nullptr ? 0 : costed->unit_cost;
  }

  // Takes the rows of one store and item, sorted by day.
  void add_up(Batch& batch, std::span<const InventoryRow> given) {
    const double unit_cost = common_unit_cost(given);
    const std::uint32_t first = rows.end;
    QuantitySum quantity = 0;
    QuantitySum safety_stock = 0;
    Quantity available = 0;
    for (std::size_t at = 0; at < given.size(); ++at) {
      const InventoryRow& row = given[at];
      quantity += row.quantity;
      safety_stock += row.safety_stock;
      if (at + 1 < given.size() && given[at + 1].day == row.day) continue;
      const Quantity before = std::exchange(available, clamp_stock(quantity - safety_stock));
      if (row.day > 0 && available == before) continue;
      if (row.day > batch.horizon_days) {
        late_stock.push_back({row.item, row.store, available - before, row.day});
        continue;
      }
      batch.stock[rows.end++] = {.store = row.store,
                                 .item = row.item,
                                 .available = available,
                                 .held_back = clamp_stock(std::min(quantity, safety_stock)),
                                 .unit_cost = unit_cost,
                                 .day = static_cast<Day>(row.day)};
    }
    // Though all stock comes past the horizon, its `keep` and its cost need a row, for the nights that follow.
    if (rows.end == first && batch.version > 2 &&
        (unit_cost != 0 || std::ranges::any_of(given, &InventoryRow::has_keep))) {
      batch.stock[rows.end++] = {.store = given.front().store, .item = given.front().item, .unit_cost = unit_cost};
    }
    for (StockIndex row = first; row < rows.end; ++row) {
      batch.stock[row].later = static_cast<std::uint8_t>(rows.end - 1 - row);
    }
    // A debt that arrivals pay off is what the rows mean, and nothing was tidied.
    if (quantity < 0) negative_totals.push_back(spot_of(given.front()));
  }
};

// It starts where it would if no rows were added together, so runs cannot overlap.
StockRun make_run(BatchDraft& draft, const RowsByItem& sorted, Range items) {
  const std::uint32_t start = sorted.starts[items.begin];
  StockRun run{.rows = {start, start}};
  std::vector<InventoryRow> rows;
  rows.reserve(sorted.starts[items.end] - start);
  for (const std::uint32_t row : slice(sorted.rows, {start, sorted.starts[items.end]}))
    rows.push_back(draft.inventory[row]);
  const auto rank = [](const InventoryRow& row) {
    return std::pair(std::uint64_t{row.store} << 32 | row.day, row.index);
  };
  for (ItemIndex item = items.begin; item < items.end; ++item) {
    const std::span of_item =
        std::span(rows).subspan(sorted.starts[item] - start, sorted.starts[item + 1] - sorted.starts[item]);
    if (!std::ranges::is_sorted(of_item, {}, rank)) std::ranges::sort(of_item, {}, rank);
    draft.batch.items[item].stock.begin = run.rows.end;
    for (auto first = of_item.begin(), last = first; first != of_item.end(); first = last) {
      while (last != of_item.end() && last->store == first->store) ++last;
      run.add_up(draft.batch, {first, last});
    }
    draft.batch.items[item].stock.end = run.rows.end;
  }
  return run;
}

void report(BatchDraft& draft, const StockRun& run) {
  if (run.differing_costs) {
    const auto& [first, other] = *run.differing_costs;
    draft.fail(spot_of(other).at(Key::unit_cost), format_exact(other.unit_cost) + " differs from the " +
                                                      format_exact(first.unit_cost) + " of " +
                                                      draft.name(spot_of(first)) + ", for the same store and item");
  }
  for (const Spot& spot : run.negative_totals)
    draft.warnings.add(Warning::negative_stock, [&] { return draft.name(spot); });
}

// Joins the lists of each store and item, on its last row.
void link_keeps(BatchDraft& draft) {
  Batch& batch = draft.batch;
  std::vector<std::pair<StockIndex, std::uint32_t>> by_row;
  for (std::uint32_t keep = 0; keep < draft.keeps.size(); ++keep) {
    const InventoryRow& given = draft.inventory[draft.keeps[keep].row];
    if (given.store != kNone) by_row.emplace_back(batch.find_stock(given.store, given.item), keep);
  }
  std::ranges::sort(by_row);
  for (const auto& [row, keep] : by_row) {
    if (batch.stock[row].keep == kNone) {
      batch.stock[row].keep = size32(batch.keeps);
      batch.keeps.push_back({size32(batch.keep_steps), size32(batch.keep_steps)});
    }
    if (batch.keeps.back().size() == kMaxSteps) {
      draft.fail(spot_of(draft.inventory[draft.keeps[keep].row]).at(Key::keep),
                 "one store and item is limited to " + std::to_string(kMaxSteps) + " steps");
    }
    batch.keep_steps.push_back(draft.keeps[keep].step);
    ++batch.keeps.back().end;
  }
}

}  // namespace

void link_stock(BatchDraft& draft, const std::vector<StoreIndex>& stores, const std::vector<ItemIndex>& items) {
  constexpr std::uint32_t kRunItems = 128;
  Batch& batch = draft.batch;
  const RowsByItem sorted = sort_by_item(draft, stores, items);
  set_capacity(batch.stock, sorted.rows.size());
  batch.stock.resize(sorted.rows.size());
  std::vector<StockRun> runs(chunk_count(size32(batch.items), kRunItems));
  for_chunks(size32(batch.items), kRunItems,
             [&](std::uint32_t chunk, Range run) { runs[chunk] = make_run(draft, sorted, run); });

  // Close the gaps between the runs.
  std::uint32_t kept = 0;
  ItemIndex item = 0;
  for (const StockRun& run : runs) {
    report(draft, run);
    batch.late_stock.insert(batch.late_stock.end(), run.late_stock.begin(), run.late_stock.end());
    const std::uint32_t gap = run.rows.begin - kept;
    if (gap > 0) std::ranges::copy(slice(batch.stock, run.rows), batch.stock.begin() + kept);
    for (const std::uint32_t end = std::min(item + kRunItems, size32(batch.items)); item < end; ++item) {
      Range& rows = batch.items[item].stock;
      rows = {rows.begin - gap, rows.end - gap};
    }
    kept += run.rows.size();
  }
  batch.stock.resize(kept);
  link_keeps(draft);
  draft.inventory = std::vector<InventoryRow>();
}

}  // namespace domsolve
