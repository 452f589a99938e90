#include "domsolve/nights/ahead/outlook.hpp"

namespace domsolve::nights {

Outlook::Outlook(const Batch& batch, const Sales& sold, const Model& model, std::uint32_t nights_ahead,
                 std::optional<double> lost_sale)
    : tonight(batch),
      sales(sold),
      demand(forecast_demand(batch, sold)),
      destinations(batch, sold, demand.routed, model),
      nights(nights_ahead),
      must_ship(model.objective == Objective::cost),
      uses(batch.items.size()),
      ordered(batch.items.size()),
      capacity{std::vector<float>(batch.stores.size()), std::vector<float>(batch.stores.size())},
      lost_sale_(lost_sale) {
  for (ItemIndex item = 0; item < batch.items.size(); ++item) list_holdings(item);
  views.reserve(holdings.size() * kViews);
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    for (std::uint32_t view = 0; view < kViews; ++view) {
      for (const Holding& holding : holdings_of(item)) views.push_back({holding.units, 0});
    }
  }
  for (std::uint32_t product = 0; product < sales.products.size(); ++product) {
    if (demand.routed.products[product].lines + demand.local.products[product].lines == 0) continue;
    for (const KitPart& part : sales.products[product].parts) {
      uses[part.item].push_back({product, static_cast<float>(to_units(part.quantity))});
    }
  }
  for (const Line& line : batch.lines) {
    for (const KitPart& part : sales.products[line.item].parts) {
      ordered[part.item].push_back(static_cast<float>(to_units(part.drawn_by(line.quantity))));
    }
  }
}

void Outlook::list_holdings(ItemIndex item) {
  const std::uint32_t first = size32(holdings);
  const Range rows = tonight.items[item].is_kit() ? Range{} : tonight.items[item].stock;
  for (StockIndex index = rows.begin; index < rows.end; ++index) {
    const StockRow& row = tonight.stock[index];
    if (row.later > 0) continue;
    holdings.push_back(
        {row.store, index, static_cast<float>(to_units(row.available)), static_cast<float>(row.unit_cost)});
  }
  StoreIndex last = kNone;
  for (const LateStock& late : tonight.items[item].is_kit() ? std::span<LateStock>() : tonight.late_stock_of(item)) {
    if (late.store != last && tonight.find_stock(late.store, item) == kNone) holdings.push_back({late.store});
    last = late.store;
  }
  std::ranges::sort(std::span(holdings).subspan(first), {}, &Holding::store);
  of_item.push_back({first, size32(holdings)});
}

}  // namespace domsolve::nights
