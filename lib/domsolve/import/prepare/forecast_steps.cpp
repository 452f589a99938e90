#include "domsolve/import/prepare/forecast_steps.hpp"

#include <unordered_map>
#include <utility>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/formats/json_writer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// The stock row that the reader made of an inventory row.
class StockFinder {
 public:
  explicit StockFinder(const Batch& batch) : batch_(batch) {
    for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
      stores_.emplace(batch.stores[store].id, store);
      const auto [entry, is_new] = folded_stores_.emplace(fold_case(batch.stores[store].id), store);
      if (!is_new) entry->second = kNone;
    }
    for (ItemIndex item = 0; item < batch.items.size(); ++item) items_.emplace(batch.items[item].id, item);
  }

  [[nodiscard]] StockIndex find(const BatchSites::Row& row) const {
    StoreIndex store = kNone;
    if (const auto exact = stores_.find(row.store); exact != stores_.end()) {
      store = exact->second;
    } else if (const auto folded = folded_stores_.find(fold_case(row.store)); folded != folded_stores_.end()) {
      store = folded->second;
    }
    const auto item = items_.find(row.item);
    return store == kNone || item == items_.end() ? StockIndex{kNone} : batch_.find_stock(store, item->second);
  }

 private:
  const Batch& batch_;
  std::unordered_map<std::string_view, StoreIndex> stores_;
  std::unordered_map<std::string, StoreIndex> folded_stores_;
  std::unordered_map<std::string_view, ItemIndex> items_;
};

std::string steps_text(std::span<const KeepStep> steps) {
  std::string text;
  for (const KeepStep& step : steps) {
    if (!text.empty()) text += ", ";
    JsonLine(text)
        .raw("units", format_quantity(step.units))
        .raw("penalty", format_decimal(step.penalty))
        .flag("forecast", true);
  }
  return text;
}

}  // namespace

void replace_forecast_steps(const Batch& batch, const BatchSites& sites, const ForecastSteps& steps,
                            BatchEdits& edits) {
  IndexedVector<StockIndex, std::span<const KeepStep>> unwritten(batch.stock.size());
  for (const auto& [row, of_row] : steps) unwritten[row] = of_row;
  const StockFinder finder(batch);
  for (std::uint32_t index = 0; index < sites.inventory.size(); ++index) {
    const BatchSites::Row& row = sites.inventory[index];
    const StockIndex stock = finder.find(row);
    const auto added = stock == kNone ? std::span<const KeepStep>() : std::exchange(unwritten[stock], {});
    if (added.empty() && row.forecast_steps.empty()) continue;
    if (!added.empty() &&
        std::ranges::count(batch.keep_of(stock), false, &KeepStep::forecast) + added.size() > kMaxSteps) {
      throw InputError("inventory[" + std::to_string(index) + "].keep: no room for the forecast within the limit of " +
                       std::to_string(kMaxSteps) + " steps");
    }
    edits.keeps.emplace_hint(
        edits.keeps.end(), index,
        BatchEdits::Keep{row.forecast_steps, row.steps > row.forecast_steps.size(), steps_text(added)});
  }
}

}  // namespace domsolve
