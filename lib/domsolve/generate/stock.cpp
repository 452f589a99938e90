#include "domsolve/generate/stock.hpp"

#include <algorithm>

namespace domsolve {
namespace {

struct Placement {
  LineIndex line = 0;
  StoreIndex store = 0;
  Quantity quantity = 0;
};

// Chooses stores for the orders with no regard to cost, so that the plan is no hint to a solver.
class Planter {
 public:
  Planter(const Batch& batch, const Network& network, const GenerateSettings& settings, Random& random)
      : batch_(batch), network_(network), settings_(settings), random_(random) {}

  std::vector<Placement> plant() && {
    for (const Order& order : batch_.orders) plant_order(order);
    return std::move(placements_);
  }

 private:
  void plant_order(const Order& order) {
    const OrderTerms terms = terms_of(order, {.split = settings_.plant});
    used_.clear();
    for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
      if (!random_.chance(settings_.cover)) continue;
      const Quantity quantity = batch_.lines[line].quantity;
      const auto units = static_cast<std::uint32_t>(quantity / kUnit);
      const Quantity cut = terms.split == Split::units ? random_.below(units) * kUnit : 0;
      const StoreIndex first = choose_store(order, terms, line);
      const StoreIndex second = cut > 0 ? choose_store(order, terms, line) : first;
      if (first == second) {
        placements_.push_back({line, first, quantity});
      } else {
        placements_.push_back({line, std::min(first, second), cut});
        placements_.push_back({line, std::max(first, second), quantity - cut});
      }
    }
  }

  StoreIndex choose_store(const Order& order, const OrderTerms& terms, LineIndex line) {
    if (std::ssize(used_) >= terms.max_packages) return used_[random_.below(size32(used_))];
    StoreIndex store = terms.split == Split::none ? network_.draw_store(random_)
                                                  : network_.draw_stockist(batch_.lines[line].item, random_);
    while (!batch_.stores[store].enabled || !batch_.admits(order.filter, store)) store = network_.draw_store(random_);
    if (terms.max_packages != kUnlimited && std::ranges::count(used_, store) == 0) used_.push_back(store);
    return store;
  }

  const Batch& batch_;
  const Network& network_;
  const GenerateSettings& settings_;
  Random& random_;
  std::vector<StoreIndex> used_;
  std::vector<Placement> placements_;
};

// Scatters an item's spare stock. The amount varies widely, so some items are thin whatever the cover.
void add_spare(std::vector<StockRow>& rows, ItemIndex item, double demand, std::uint32_t case_size, double cover,
               const Network& network, Random& random) {
  constexpr double kShelfCases = 4;  // on show even where nobody ordered the item
  constexpr std::int64_t kMostLots = 256;
  const double cases = std::max(0.0, cover - 1) * (demand / case_size + kShelfCases) * skewed(random, 1);
  const auto whole_cases = static_cast<std::int64_t>(std::round(std::min(cases, 1e8 / case_size)));
  const std::int64_t lots = std::min(whole_cases, kMostLots);
  for (std::int64_t lot = 0; lot < lots; ++lot) {
    const std::int64_t size = whole_cases / lots + (lot < whole_cases % lots ? 1 : 0);
    rows.push_back({.store = network.draw_stockist(item, random), .item = item, .available = size * case_size * kUnit});
  }
}

void append_merged(Batch& batch, ItemIndex item, std::vector<StockRow>& rows) {
  std::ranges::sort(rows, {}, &StockRow::store);
  const StockIndex begin = size32(batch.stock);
  for (const StockRow& row : rows) {
    if (size32(batch.stock) > begin && batch.stock.back().store == row.store) {
      batch.stock.back().available += row.available;
    } else {
      batch.stock.push_back(row);
    }
  }
  batch.items[item].stock = {begin, size32(batch.stock)};
  batch.items[item].in_inventory = true;
}

}  // namespace

Allocation lay_out_stock(Batch& batch, const Network& network, const std::vector<std::uint32_t>& case_sizes,
                         const GenerateSettings& settings, Random& random) {
  const std::vector<Placement> placements = Planter(batch, network, settings, random).plant();
  std::vector<double> demand(batch.items.size());
  for (const Line& line : batch.lines) demand[line.item] += to_units(line.quantity);
  std::vector<std::vector<StockRow>> rows_by_item(batch.items.size());
  for (const auto& [line, store, quantity] : placements) {
    const ItemIndex item = batch.lines[line].item;
    rows_by_item[item].push_back({.store = store, .item = item, .available = quantity});
  }

  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    std::vector<StockRow> rows = std::move(rows_by_item[item]);
    add_spare(rows, item, demand[item], case_sizes[item], settings.cover, network, random);
    // An empty row makes the item sold out, not unknown.
    if (rows.empty()) rows.push_back({.store = network.draw_stockist(item, random), .item = item});
    append_merged(batch, item, rows);
  }

  Allocation plan;
  plan.reserve(placements.size());
  for (const auto& [line, store, quantity] : placements) {
    plan.push_back({line, batch.find_stock(store, batch.lines[line].item), quantity});
  }
  return plan;
}

}  // namespace domsolve
