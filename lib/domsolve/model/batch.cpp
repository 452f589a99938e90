#include "domsolve/model/batch.hpp"

namespace domsolve {

std::string Batch::line_id(LineIndex line) const {
  return lines[line].name == kNone ? std::to_string(lines[line].position) : line_names[lines[line].name];
}

StockIndex Batch::find_stock(StoreIndex store, ItemIndex item, Day day) const {
  const auto rows = slice(stock, items[item].stock);
  const auto after = std::partition_point(rows.begin(), rows.end(), [store, day](const StockRow& row) {
    return row.store < store || (row.store == store && row.day <= day);
  });
  if (after == rows.begin() || after[-1].store != store) return kNone;
  return items[item].stock.begin + static_cast<std::uint32_t>(after - rows.begin()) - 1;
}

std::span<const LateStock> Batch::late_stock_of(ItemIndex item) const {
  return {std::ranges::lower_bound(late_stock, item, {}, &LateStock::item),
          std::ranges::upper_bound(late_stock, item, {}, &LateStock::item)};
}

const Address& Batch::address(std::uint32_t position) const {
  static const Address none;
  return position == kNone ? none : addresses[position];
}

bool Batch::share_a_tag(std::uint32_t one, std::uint32_t other) const {
  if (one == kNone || other == kNone) return false;
  if (tag_sets[one].size() > tag_sets[other].size()) std::swap(one, other);
  return std::ranges::any_of(tag_sets[one],
                             [&](std::uint32_t tag) { return std::ranges::binary_search(tag_sets[other], tag); });
}

OrderTerms terms_of(const Order& order, const Model& model) {
  const Split split = std::min(order.split, model.split);
  const bool unsplit = split == Split::none;
  return {split, unsplit || model.whole_orders || order.whole,
          unsplit ? std::min<std::int64_t>(1, order.max_packages) : order.max_packages};
}

}  // namespace domsolve
