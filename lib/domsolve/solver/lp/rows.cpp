#include "domsolve/solver/lp/rows.hpp"

#include <algorithm>

#include "domsolve/util/parallel.hpp"

namespace domsolve {

Rows::Rows(const Problem& of_problem, const std::vector<ItemCeiling>& of_ceilings, bool is_tightened)
    : problem(of_problem),
      ceilings(of_ceilings),
      tightened(is_tightened),
      stock(problem.batch.stock.size()),
      cuts(problem.items.size()),
      shortage(problem.items.size()),
      packages(problem.batch.stores.size()),
      handling(problem.batch.stores.size()),
      prices(problem) {}

void Rows::restore(Rows&& copy) {
  stock = std::move(copy.stock);
  cuts = std::move(copy.cuts);
  shortage = std::move(copy.shortage);
  packages = std::move(copy.packages);
  handling = std::move(copy.handling);
  fill = copy.fill;
  prices = std::move(copy.prices);
}

void Rows::list_surcharges(ItemIndex item) {
  std::vector<Surcharge>& list = prices.surcharges[item];
  if (list.empty() && cuts[item].empty()) return;
  list.clear();
  for (const CutRow& row : cuts[item]) {
    for (const Cut::Named& named : row.cut.named) list.push_back({named.line, row.stock});
  }
  prices.index_surcharges(problem, item);
  for (CutRow& row : cuts[item]) {
    row.surcharges.clear();
    for (const Cut::Named& named : row.cut.named) {
      std::uint32_t place = prices.surcharge_ranges[named.line].begin;
      while (list[place].stock != row.stock) ++place;
      row.surcharges.push_back(place);
    }
  }
}

void Rows::publish_item(ItemIndex item) {
  const Range rows = problem.batch.items[item].stock;
  const auto sizes = problem.sizes_of(item);
  double* const plain = prices.slot.data() + problem.items[item].first_slot;
  for (std::uint32_t row = 0; row < rows.size(); ++row) plain[row] = stock[rows.begin + row].price;
  for (std::size_t size = 1; size <= sizes.size(); ++size) std::copy_n(plain, rows.size(), plain + size * rows.size());
  for (Surcharge& surcharge : prices.surcharges[item]) surcharge.amount = 0;
  for (const CutRow& row : cuts[item]) {
    if (row.multiplier.price == 0) continue;
    for (std::size_t index = 0; index < row.surcharges.size(); ++index) {
      prices.surcharges[item][row.surcharges[index]].amount += row.multiplier.price * row.cut.named[index].weight;
    }
    const RowSlots slots = problem.slots_of(item, row.stock);
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      prices.slot[slots.of_size(size)] +=
          row.multiplier.price * row.cut.size_weights[size] / to_units(sizes[size].quantity);
    }
  }
  prices.shortage[item] = shortage[item].price;
}

void Rows::publish_store(StoreIndex store) {
  prices.package[store] = packages[store].price;
  prices.handling[store] = handling[store].price;
}

void Rows::publish_all() {
  for_chunks(size32(problem.items), 512, [this](std::uint32_t, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) publish_item(item);
  });
  for (StoreIndex store = 0; store < packages.size(); ++store) publish_store(store);
  prices.fill = fill.price;
}

}  // namespace domsolve
