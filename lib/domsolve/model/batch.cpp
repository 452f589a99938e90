#include "domsolve/model/batch.hpp"

namespace domsolve {

std::string Batch::line_id(LineIndex line) const {
  return lines[line].name == kNone ? std::to_string(lines[line].position) : line_names[lines[line].name];
}

StockIndex Batch::find_stock(StoreIndex store, ItemIndex item) const {
  const auto rows = slice(stock, items[item].stock);
  const auto found =
      std::partition_point(rows.begin(), rows.end(), [store](const StockRow& row) { return row.store < store; });
  if (found == rows.end() || found->store != store) return kNone;
  return items[item].stock.begin + static_cast<StockIndex>(found - rows.begin());
}

OrderTerms terms_of(const Order& order, const Model& model) {
  const Split split = std::min(order.split, model.split);
  const bool unsplit = split == Split::none;
  return {split, unsplit || model.whole_orders || order.whole,
          unsplit ? std::min<std::int64_t>(1, order.max_packages) : order.max_packages};
}

}  // namespace domsolve
