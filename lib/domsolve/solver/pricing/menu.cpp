#include "domsolve/solver/pricing/menu.hpp"

#include <algorithm>
#include <bit>

#include "domsolve/util/parallel.hpp"

namespace domsolve {

void MenuPage::clear() {
  starts_.resize(1);
  line_starts_.resize(1);
  stores_.clear();
  options_.clear();
}

void MenuPage::shrink_to_fit() {
  stores_.shrink_to_fit();
  options_.shrink_to_fit();
}

void MenuPage::append(const Menu& menu, const std::vector<std::uint8_t>& keep, std::vector<std::uint32_t>& scratch) {
  std::vector<std::uint32_t>& new_place = scratch;
  new_place.assign(menu.stores.size(), kNone);
  const std::uint32_t first_store = size32(stores_);
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const Range range = menu.range_of(line);
    for (std::uint32_t index = range.begin; index < range.end; ++index) {
      if (keep[index] == 0) continue;
      const Option& option = menu.options[index];
      if (new_place[option.store] == kNone) {
        new_place[option.store] = size32(stores_) - first_store;
        stores_.push_back(menu.stores[option.store]);
      }
      options_.push_back({option.cost, option.stock, new_place[option.store]});
    }
    line_starts_.push_back(size32(options_));
  }
  end_order();
}

MenuMaker::MenuMaker(const Problem& problem) : problem_(problem), visits_(problem.batch.stores.size()) {}

// The store's place in the menu being made, or kNone if it may not serve the order.
std::uint32_t MenuMaker::place_of(OrderIndex order, StoreIndex store) {
  Visit& visit = visits_[store];
  if (visit.menu == menus_made_) return visit.place;
  visit = {menus_made_, kNone};
  const Batch& batch = problem_.batch;
  if (batch.stores[store].max_packages == 0 || batch.stores[store].max_units < least_package_) return kNone;
  work_ += 30;
  const Route route = find_route(batch, batch.orders[order], store);
  if (!route) return kNone;
  visit.place = size32(routes_);
  routes_.push_back(route);
  page_.stores_.push_back({route.package.cost, store});
  return visit.place;
}

void MenuMaker::add_options(OrderIndex order, LineIndex line) {
  const Batch& batch = problem_.batch;
  const LineShape& shape = problem_.lines[line];
  const std::uint32_t filter = batch.lines[line].filter;
  const Range rows = batch.items[shape.item].stock;
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    const StockRow& row = batch.stock[stock];
    if (row.available < shape.need || !batch.admits(filter, row.store)) continue;
    if (problem_.has_capacities && batch.stores[row.store].max_units < shape.step) continue;
    const std::uint32_t place = place_of(order, row.store);
    if (place == kNone) continue;
    page_.options_.push_back(
        {unit_charge(batch, routes_[place], batch.lines[line], row).cost * shape.step_units, stock, place});
  }
  work_ += 8 * std::int64_t{rows.size()};
}

Menu MenuMaker::make(OrderIndex order) {
  const Range lines = problem_.batch.orders[order].lines;
  const OrderTerms& terms = problem_.terms[order];
  if (++menus_made_ == 0) {
    visits_.assign(visits_.size(), {});
    menus_made_ = 1;
  }
  page_.clear();
  routes_.clear();
  work_ = 0;
  least_package_ = 0;
  for (LineIndex line = lines.begin; line < lines.end && terms.split == Split::none; ++line) {
    least_package_ = std::min(least_package_ + problem_.lines[line].step, kUnlimited);
  }
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    if (terms.max_packages > 0) add_options(order, line);
    page_.line_starts_.push_back(size32(page_.options_));
  }
  page_.end_order();
  const Menu menu = page_.menu(0, lines);
  return terms.whole && lines.size() > 1 ? without_hopeless_options(order, menu) : menu;
}

// A whole order has no options if one of its lines has none, and in one package only those of stores with every line.
Menu MenuMaker::without_hopeless_options(OrderIndex order, const Menu& menu) {
  bool possible = true;
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    possible = possible && !menu.range_of(line).empty();
  }
  if (possible && problem_.terms[order].max_packages > 1) return menu;
  counts_.assign(menu.stores.size(), 0);
  for (const Option& option : page_.options_) ++counts_[option.store];
  keep_.clear();
  for (const Option& option : page_.options_) keep_.push_back(counts_[option.store] == menu.lines.size() ? 1 : 0);
  reduced_.clear();
  reduced_.append(menu, keep_, counts_);
  return reduced_.menu(0, menu.lines);
}

// Pages of a few hundred lines are worth a task each, and still many on a small batch.
std::uint32_t MenuBook::page_size_for(const Problem& problem) {
  const std::size_t orders = problem.batch.orders.size();
  const std::size_t lines_a_page = std::clamp<std::size_t>(problem.lines.size() / 256, 128, 1024);
  const std::size_t orders_a_page = lines_a_page * orders / std::max({problem.lines.size(), orders, std::size_t{1}});
  return std::bit_floor(std::max(1U, static_cast<std::uint32_t>(orders_a_page)));
}

MenuBook::MenuBook(const Problem& problem)
    : page_bits_(std::countr_zero(page_size_for(problem))),
      pages_(chunk_count(size32(problem.batch.orders), page_size())) {}

}  // namespace domsolve
