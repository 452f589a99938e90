#include "domsolve/solver/pricing/problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "domsolve/solver/pricing/cost_range.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 2048;

Quantity capped_sum(Quantity a, Quantity b) { return std::min(a + b, kUnlimited); }

}  // namespace

Problem::Problem(const Batch& of_batch, const Model& of_model)
    : batch(of_batch),
      model(of_model),
      terms(batch.orders.size()),
      lines(batch.lines.size()),
      items(batch.items.size()) {
  for_chunks(size32(batch.orders), kChunk, [this](std::uint32_t, Range orders) {
    for (OrderIndex order = orders.begin; order < orders.end; ++order) shape_lines(order);
  });
  group_lines_by_item();

  std::vector<std::vector<LineSize>> sizes_by_item(items.size());
  for_chunks(size32(items), kChunk, [&](std::uint32_t, Range run) {
    for (ItemIndex item = run.begin; item < run.end; ++item) sizes_by_item[item] = common_sizes(item);
  });
  for (ItemIndex item = 0; item < items.size(); ++item) {
    items[item].sizes = {size32(sizes), size32(sizes) + size32(sizes_by_item[item])};
    sizes.insert(sizes.end(), sizes_by_item[item].begin(), sizes_by_item[item].end());
    items[item].first_slot = slot_count;
    slot_count += std::size_t{batch.items[item].stock.size()} * (items[item].sizes.size() + 1);
  }
  for_chunks(size32(items), kChunk, [this](std::uint32_t, Range run) {
    for (ItemIndex item = run.begin; item < run.end; ++item) assign_slots(item);
  });

  has_capacities = std::any_of(batch.stores.begin(), batch.stores.end(), [](const Store& store) {
    return store.max_packages != kUnlimited || store.max_units != kUnlimited;
  });
  is_contended =
      has_capacities || std::ranges::any_of(batch.stock, [this](const StockRow& row) {
        return items[row.item].lines.size() > 1 && row.available > 0 && row.available < items[row.item].demand;
      });
  measure_weights();
}

void Problem::shape_lines(OrderIndex index) {
  const Order& order = batch.orders[index];
  terms[index] = terms_of(order, model);
  for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
    const Line& source = batch.lines[line];
    LineShape& shape = lines[line];
    shape.step = shape.need = terms[index].split == Split::units ? source.step() : source.quantity;
    const std::int64_t steps = source.quantity / shape.step;
    shape.steps = static_cast<double>(steps);
    shape.step_units = to_units(shape.step);
    shape.weight = is_cost() ? order.priority : source.price;
    shape.item = source.item;
  }
}

void Problem::group_lines_by_item() {
  for (const Line& line : batch.lines) ++items[line.item].lines.end;
  std::uint32_t next = 0;
  for (ItemShape& item : items) {
    const std::uint32_t count = item.lines.end;
    item.lines = {next, next};
    next += count;
  }
  lines_by_item.resize(lines.size());
  for (LineIndex line = 0; line < lines.size(); ++line) lines_by_item[items[batch.lines[line].item].lines.end++] = line;
}

// The sizes that make up most of the item's demand.
std::vector<LineSize> Problem::common_sizes(ItemIndex item) const {
  std::vector<Quantity> quantities;
  for (const LineIndex line : lines_of(item)) {
    if (lines[line].steps == 1) quantities.push_back(lines[line].step);
  }
  std::sort(quantities.begin(), quantities.end());
  std::vector<LineSize> found;
  for (const Quantity quantity : quantities) {
    if (found.empty() || found.back().quantity != quantity) found.push_back({quantity, 0});
    ++found.back().count;
  }
  if (found.size() > kMaxSizes) {
    std::stable_sort(found.begin(), found.end(), [](const LineSize& a, const LineSize& b) {
      return QuantitySum{a.quantity} * a.count > QuantitySum{b.quantity} * b.count;
    });
    found.resize(kMaxSizes);
    std::sort(found.begin(), found.end(), [](const LineSize& a, const LineSize& b) { return a.quantity < b.quantity; });
  }
  return found;
}

void Problem::assign_slots(ItemIndex index) {
  ItemShape& item = items[index];
  const auto item_sizes = sizes_of(index);
  const auto item_lines = lines_of(index);
  for (const LineIndex line : item_lines) {
    LineShape& shape = lines[line];
    const auto size = std::find_if(item_sizes.begin(), item_sizes.end(),
                                   [&shape](const LineSize& s) { return s.quantity == shape.step; });
    const RowSlots slots = slots_of(index, batch.items[index].stock.begin);
    if (shape.steps == 1 && size != item_sizes.end())
      shape.size = static_cast<std::uint32_t>(size - item_sizes.begin());
    // This may wrap below zero; slot() wraps back.
    shape.slot_origin =
        (shape.size == kNone ? slots.plain : slots.of_size(shape.size)) - batch.items[index].stock.begin;
    item.demand = capped_sum(item.demand, batch.lines[line].quantity);
    if (shape.size == kNone) item.loose = capped_sum(item.loose, batch.lines[line].quantity);
  }
  for (std::size_t first = 0, end = 0; first < item_lines.size(); first = end) {
    const OrderIndex order = batch.lines[item_lines[first]].order;
    Quantity together = 0;
    for (; end < item_lines.size() && batch.lines[item_lines[end]].order == order; ++end) {
      together = capped_sum(together, batch.lines[item_lines[end]].quantity);
    }
    if (terms[order].split != Split::none) continue;
    for (const LineIndex line : item_lines.subspan(first, end - first)) lines[line].need = together;
  }
}

void Problem::measure_weights() {
  long double total = 0;
  std::int64_t grain = 0;
  bool has_grain = true;
  for (const LineShape& line : lines) {
    total += static_cast<long double>(line.weight) * line.steps * line.step / kUnit;
    const double thousandths = line.weight * static_cast<double>(line.step);
    has_grain = has_grain && thousandths == std::floor(thousandths) && std::abs(thousandths) < 1e15;
    if (has_grain) grain = std::gcd(grain, static_cast<std::int64_t>(thousandths));
  }
  total_weight = static_cast<double>(total);
  fill_grain = has_grain ? to_units(grain) : 0;

  const CostRange costs = cost_range(batch);
  const double dearest_unit = std::max(costs.dearest_unit, -costs.cheapest_unit);
  double dearest_step = 0;
  double least_fill = kInfinity;
  for (const LineShape& line : lines) {
    dearest_step = std::max(dearest_step, costs.dearest_package + dearest_unit * line.step_units);
    least_fill = std::min(least_fill, line.step_units * line.weight);
  }
  if (is_cost()) prohibitive_fill_price = std::min(1e100, 64 * (dearest_step > 0 ? dearest_step : 1) / least_fill);
}

}  // namespace domsolve
