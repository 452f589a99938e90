#include <algorithm>
#include <functional>

#include "domsolve/report/page/page_tables.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostShelves = 500;

// All that one store has of one item, by the horizon.
struct Shelf {
  const StockRow* row = nullptr;
  Quantity shipped = 0;
  Quantity reserve = 0;  // what it is asked to keep, as far as it has it
  double penalty = 0;
  bool forecast = false;

  [[nodiscard]] Quantity left() const { return std::max<Quantity>(0, row->available - shipped); }
  [[nodiscard]] Quantity kept() const { return std::min(reserve, left()); }
};

// Those that `is_wanted`. A kit's rows are no shelves.
template <class IsWanted>
std::vector<Shelf> shelves_of(const Batch& batch, const Usage& usage, const IsWanted& is_wanted) {
  std::vector<Shelf> shelves;
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) {
    const StockRow& row = batch.stock[stock];
    if (row.later > 0 || row.available == 0 || batch.items[row.item].is_kit()) continue;
    const LimitIndex limit = Limits::of_stock(stock);
    Shelf shelf{.row = &row, .shipped = static_cast<Quantity>(usage.load(limit)), .penalty = usage.penalty(limit)};
    for (const KeepStep& step : batch.keep_of(stock)) {
      if (step.penalty == 0) continue;
      shelf.reserve = std::max(shelf.reserve, std::min(step.units, row.available));
      shelf.forecast = shelf.forecast || step.forecast;
    }
    if (is_wanted(shelf)) shelves.push_back(shelf);
  }
  return shelves;
}

// The first few by `rank`.
template <class Rank>
void list_shelves(JsonLine& json, const Batch& batch, std::vector<Shelf> shelves, const Rank& rank) {
  json.raw("count", number(shelves.size()));
  std::ranges::stable_sort(shelves, std::greater{}, rank);
  shelves.resize(std::min(shelves.size(), kMostShelves));
  for (JsonLine list = json.list("shelves"); const Shelf& shelf : shelves) {
    JsonLine entry = list.object();
    entry.text("store", batch.stores[shelf.row->store].id).text("item", batch.items[shelf.row->item].id);
    entry.raw("shipped", format_quantity(shelf.shipped)).raw("left", format_quantity(shelf.left()));
    entry.raw("safety_stock", format_quantity(shelf.row->held_back)).raw("reserve", format_quantity(shelf.reserve));
    entry.raw("penalty", number(shelf.penalty));
  }
}

void add_emptied(JsonLine json, const Batch& batch, const Usage& usage) {
  std::size_t stocked = 0;
  const auto is_emptied = [&stocked](const Shelf& shelf) {
    ++stocked;
    return shelf.left() == 0;
  };
  list_shelves(json, batch, shelves_of(batch, usage, is_emptied), &Shelf::shipped);
  json.raw("stocked", number(stocked));
}

void add_kept(JsonLine json, const Batch& batch, const Usage& usage) {
  std::vector<Shelf> shelves = shelves_of(batch, usage, [](const Shelf& shelf) { return shelf.reserve > 0; });
  QuantitySum reserve = 0;
  QuantitySum kept = 0;
  for (const Shelf& shelf : shelves) {
    reserve += shelf.reserve;
    kept += shelf.kept();
  }
  json.raw("reserve", number(sum_to_units(reserve))).raw("units", number(sum_to_units(kept)));
  json.raw("forecast", number(std::ranges::count(shelves, true, &Shelf::forecast)));
  list_shelves(json, batch, std::move(shelves),
               [](const Shelf& shelf) { return std::pair(shelf.penalty, shelf.kept()); });
}

}  // namespace

void add_shelves(JsonLine& json, const Batch& batch, const Usage& usage) {
  add_emptied(json.object("emptied"), batch, usage);
  add_kept(json.object("kept"), batch, usage);
}

}  // namespace domsolve
