#include "domsolve/generate/stock.hpp"

#include <algorithm>
#include <numeric>

namespace domsolve {
namespace {

// Chooses stores for the orders with no regard to cost, so that the plan is no hint to a solver.
class Planter {
 public:
  Planter(const Batch& batch, const Network& network, const GenerateSettings& settings, Random& random)
      : batch_(batch), network_(network), settings_(settings), random_(random) {}

  PlantedPlan plant() && {
    placements_.reserve(batch_.lines.size());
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
        placements_.emplace_back(line, first, quantity);
      } else {
        placements_.emplace_back(line, std::min(first, second), cut);
        placements_.emplace_back(line, std::max(first, second), quantity - cut);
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
  PlantedPlan placements_;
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

// Rows must come in order.
void append_merged(Batch& batch, const StockRow& row) {
  if (!batch.stock.empty() && batch.stock.back().item == row.item && batch.stock.back().store == row.store) {
    batch.stock.back().available += row.available;
  } else {
    batch.stock.push_back(row);
  }
}

// Positions in a plan, in a run for each item.
class PlacementsByItem {
 public:
  PlacementsByItem(const Batch& batch, const PlantedPlan& plan)
      : starts_(batch.items.size() + 1), positions_(plan.size()) {
    for (const Placement& part : plan) ++starts_[batch.lines[part.line].item];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t position = 0; position < plan.size(); ++position) {
      positions_[--starts_[batch.lines[plan[position].line].item]] = position;
    }
  }

  [[nodiscard]] std::span<const std::uint32_t> of(ItemIndex item) const {
    return slice(positions_, {starts_[item], starts_[item + 1]});
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> positions_;
};

}  // namespace

PlantedPlan lay_out_stock(Batch& batch, const Network& network, const std::vector<std::uint32_t>& case_sizes,
                          const GenerateSettings& settings, Random& random) {
  PlantedPlan plan = Planter(batch, network, settings, random).plant();
  const PlacementsByItem planted(batch, plan);
  std::vector<double> demand(batch.items.size());
  for (const Line& line : batch.lines) demand[line.item] += to_units(line.quantity);

  std::vector<StockRow> rows;
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    rows.clear();
    for (const std::uint32_t position : planted.of(item)) {
      rows.push_back({.store = plan[position].store, .item = item, .available = plan[position].quantity()});
    }
    add_spare(rows, item, demand[item], case_sizes[item], settings.cover, network, random);
    // An empty row makes the item sold out, not unknown.
    if (rows.empty()) rows.push_back({.store = network.draw_stockist(item, random), .item = item});
    std::ranges::sort(rows, {}, &StockRow::store);
    for (const StockRow& row : rows) append_merged(batch, row);
  }
  index_stock(batch);
  return plan;
}

void add_stock(Batch& batch, std::vector<StockRow> rows) {
  const auto place = [](const StockRow& row) { return std::pair(row.item, row.store); };
  std::ranges::sort(rows, {}, place);
  std::vector<StockRow> merged(batch.stock.size() + rows.size());
  // An old row comes first, so it keeps its cost and safety stock.
  std::ranges::merge(batch.stock, rows, merged.begin(), {}, place, place);
  batch.stock.clear();
  for (const StockRow& row : merged) append_merged(batch, row);
  index_stock(batch);
}

void index_stock(Batch& batch) {
  std::uint32_t end = 0;
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    const std::uint32_t begin = end;
    while (end < batch.stock.size() && batch.stock[end].item == item) ++end;
    batch.items[item].stock = {begin, end};
    batch.items[item].in_inventory = true;
  }
}

std::vector<std::int64_t> busiest_days(const Batch& batch, const PlantedPlan& plan) {
  std::vector<std::uint32_t> packages(batch.source_count());
  std::vector<std::int64_t> most(batch.stores.size());
  std::vector<OrderIndex> last_order(batch.stores.size(), kNone);
  for (const Placement& part : plan) {
    const OrderIndex order = batch.lines[part.line].order;
    if (last_order[part.store] == order) continue;
    last_order[part.store] = order;
    most[part.store] = std::max<std::int64_t>(most[part.store], ++packages[batch.source(part.store, part.day)]);
  }
  return most;
}

}  // namespace domsolve
