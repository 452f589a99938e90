#include "domsolve/solver/pricing/problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "domsolve/solver/pricing/tuning.hpp"
#include "domsolve/util/large_vector.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 1024;

Quantity capped_sum(Quantity a, Quantity b) { return std::min(a + b, kUnlimited); }

// The power of two that makes a priority such as 2.5 whole, or infinity for one such as 0.1.
double denominator_of(double priority) {
  for (int denominator = 1; denominator <= 1024; denominator *= 2) {
    if (priority * denominator == std::floor(priority * denominator)) return denominator;
  }
  return kInfinity;
}

double table_entries(std::span<const LineShape> lines) {
  double entries = 1;
  for (const LineShape& line : lines) entries *= line.steps + 1;
  return entries;
}

Parcels parcels_of(const Batch& batch, const Order& order, std::span<const LineShape> lines) {
  if (batch.services.empty() || order.lanes) return Parcels::none;
  double pairs = 1;
  for (const LineShape& line : lines) pairs *= (line.steps + 1) * (line.steps + 2) / 2;
  const bool fits = pairs <= kPricing.most_table_pairs &&
                    (table_entries(lines) <= kPricing.most_packed_entries || packs_exactly(batch, order));
  return fits ? Parcels::tabled : Parcels::linear;
}

}  // namespace

// What a run of orders or items adds to the facts about the whole batch.
struct Problem::Survey {
  Fill fill = 0;
  std::int64_t grain = 0;
  double options = 0;
  double denominator = 1;  // of all priorities
  bool odd_step = false;
  bool forfeits = false;
  bool contended = false;

  Survey& operator+=(const Survey& other) {
    fill += other.fill;
    grain = std::gcd(grain, other.grain);
    options += other.options;
    denominator = std::max(denominator, other.denominator);
    odd_step |= other.odd_step;
    forfeits |= other.forfeits;
    contended |= other.contended;
    return *this;
  }
};

Problem::Problem(const Batch& of_batch, const Model& of_model)
    : batch(of_batch),
      model(of_model),
      limits(batch),
      orders(large<decltype(orders)>(batch.orders.size())),
      lines(large<decltype(lines)>(batch.lines.size())),
      items(large<decltype(items)>(batch.items.size())) {
  Survey survey = sum_chunks<Survey>(size32(orders), kChunk, [this](Range run) { return shape_orders(run); });
  group_lines_by_item();
  IndexedVector<ItemIndex, std::vector<LineSize>> sizes_by_item(items.size());
  for_chunks(size32(items), kChunk / 8, [&](std::uint32_t, Range run) {
    for (ItemIndex item = run.begin; item < run.end; ++item) sizes_by_item[item] = common_sizes(item);
  });
  for (ItemIndex index = 0; index < items.size(); ++index) {
    ItemShape& item = items[index];
    item.sizes = {size32(sizes), size32(sizes) + size32(sizes_by_item[index])};
    sizes.insert(sizes.end(), sizes_by_item[index].begin(), sizes_by_item[index].end());
    item.rows = batch.items[index].stock;
    item.first_slot = slot_count;
    slot_count += std::size_t{item.rows.size()} * (item.sizes.size() + 1);
    most_rows = std::max(most_rows, item.rows.size());
    most_parts = std::max(most_parts, batch.items[index].parts.size());
  }
  for (const Service& service : batch.services) cap_count += size32(service.caps);
  survey += sum_chunks<Survey>(size32(items), kChunk / 8, [this](Range run) { return assign_slots(run); });
  option_count = survey.options * batch.day_count();
  add_demand_for_parts();
  if (!batch.services.empty()) choose_kept_tables();
  has_forfeits = survey.forfeits;
  is_contended = survey.contended || limits.has_capacities() || limits.has_steps() || !batch.parts.empty();
  fill_is_exact = survey.denominator < kInfinity && survey.fill * survey.denominator < 0x1p63L;
  fill_grain = survey.odd_step ? 0 : static_cast<Fill>(survey.grain);
  if (option_count >= kPricing.least_options_to_screen && batch.rules.empty() && RouteFloors::cover(batch))
    prepare_screening();
}

// The orders with the largest tables, as far as a fixed amount of memory goes.
void Problem::choose_kept_tables() {
  constexpr double kMostEntries = 1e6;  // at one tariff, of ten or twenty
  const auto entries_of = [this](const OrderShape& order) {
    return order.parcels == Parcels::tabled   ? table_entries(slice(lines, order.lines)) + 8
           : order.parcels == Parcels::linear ? 3.0 * order.lines.size() + 16
                                              : 0;
  };
  double least = 8;
  for (double total = kInfinity; total > kMostEntries / (limits.has_caps() ? 2 : 1);) {
    total = 0;
    least *= 1.5;
    for (OrderShape& order : orders) {
      order.keeps_tables = entries_of(order) >= least;
      total += order.keeps_tables ? entries_of(order) : 0;
    }
  }
  kept_tables.resize(orders.size());
}

void Problem::add_demand_for_parts() {
  for (ItemIndex kit = 0; kit < items.size() && !batch.parts.empty(); ++kit) {
    for (const KitPart& part : batch.parts_of(kit)) {
      ItemShape& item = items[part.item];
      for (const LineIndex line : lines_of(kit)) {
        // A line's draws are rounded one by one.
        const Quantity step = part.drawn_by(lines[line].step) + (draws_exactly(part, lines[line].step) ? 0 : 1);
        const auto drawn = static_cast<Quantity>(
            std::min<QuantitySum>(QuantitySum{step} * static_cast<std::int64_t>(lines[line].steps), kUnlimited));
        item.demand = capped_sum(item.demand, drawn);
        item.loose = capped_sum(item.loose, drawn);
        item.is_part = true;
      }
    }
  }
}

void Problem::prepare_screening() {
  floors.emplace(batch);
  row_floors = large<decltype(row_floors)>(batch.stock.size());
  for_chunks(size32(row_floors), 8 * kChunk, [this](std::uint32_t, Range rows) {
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      const StockRow& row = batch.stock[stock];
      // Rounding keeps the order of two quantities, or makes them equal.
      row_floors[stock] = {row.store, static_cast<float>(row.available),
                           static_cast<float>(row.unit_cost * (1 - 2.0 * RouteFloors::kMargin))};
    }
  });
}

bool Problem::is_better(const Score& a, const Score& b) const {
  if (!reaches(a.fill, b.fill) || !reaches(b.fill, a.fill)) return a.fill > b.fill;
  return a.value < b.value - 1e-15 * std::abs(b.value);
}

Problem::Survey Problem::shape_orders(Range run) {
  Survey survey;
  for (OrderIndex index = run.begin; index < run.end; ++index) {
    const Order& order = batch.orders[index];
    const OrderTerms terms = terms_of(order, model);
    survey.denominator = std::max(survey.denominator, denominator_of(order.priority));
    double options = 0;
    for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
      const Line& given = batch.lines[line];
      const Quantity step = terms.split == Split::units ? given.step() : given.quantity;
      const std::int64_t steps = step == given.quantity ? 1 : given.quantity / step;
      lines[line] = {.step = step,
                     .steps = static_cast<double>(steps),
                     .step_units = to_units(step),
                     .weight = is_cost() ? order.priority : given.price,
                     .item = given.item};
      const double step_fill = order.priority * static_cast<double>(step);
      survey.fill += Fill{order.priority} * given.quantity;
      survey.odd_step |= step_fill != std::floor(step_fill) || step_fill >= 0x1p53;
      if (!survey.odd_step) survey.grain = std::gcd(survey.grain, static_cast<std::int64_t>(step_fill));
      survey.forfeits |= unshipped_penalty(batch, given) > 0;
      options += std::min(batch.items[given.item].stock.size(), order.lanes ? order.lanes->size() : kNone);
    }
    orders[index] = {order.lines, terms.max_packages, terms.split, terms.whole,
                     parcels_of(batch, order, slice(lines, order.lines))};
    double packages = orders[index].parcels == Parcels::tabled ? 0.5 / std::max(1U, order.lines.size()) : 0;
    for (const LineShape& line : slice(lines, order.lines)) packages *= line.steps + 1;
    survey.options += options * std::max(1.0, packages);
  }
  return survey;
}

void Problem::group_lines_by_item() {
  std::vector<std::uint32_t> next(items.size() + 1);
  for (const LineShape& line : lines) ++next[line.item + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (ItemIndex item = 0; item < items.size(); ++item) items[item].lines = {next[item], next[item + 1]};
  lines_by_item.resize(lines.size());
  for (LineIndex line = 0; line < lines.size(); ++line) lines_by_item[next[lines[line].item]++] = line;
}

// The sizes that make up most of the item's demand.
std::vector<LineSize> Problem::common_sizes(ItemIndex item) const {
  std::vector<Quantity> quantities;
  quantities.reserve(items[item].lines.size());
  for (const LineIndex line : lines_of(item)) quantities.push_back(lines[line].quantity());
  std::ranges::sort(quantities);
  std::vector<LineSize> found;
  for (const Quantity quantity : quantities) {
    if (found.empty() || found.back().quantity != quantity) found.push_back({quantity, 0});
    ++found.back().count;
  }
  if (found.size() > kMaxSizes) {
    std::ranges::stable_sort(found, std::greater{},
                             [](const LineSize& size) { return QuantitySum{size.quantity} * size.count; });
    found.resize(kMaxSizes);
    std::ranges::sort(found, {}, &LineSize::quantity);
  }
  return found;
}

Problem::Survey Problem::assign_slots(Range run) {
  Survey survey;
  for (ItemIndex index = run.begin; index < run.end; ++index) {
    ItemShape& item = items[index];
    const auto item_sizes = sizes_of(index);
    const RowSlots slots = slots_of(index, item.rows.begin);
    for (const LineIndex line : lines_of(index)) {
      LineShape& shape = lines[line];
      const auto size = std::ranges::find(item_sizes, shape.quantity(), &LineSize::quantity);
      if (size != item_sizes.end()) shape.size = static_cast<std::uint32_t>(size - item_sizes.begin());
      // This may wrap below zero; slot() wraps back.
      shape.slot_base = (shape.size == kNone ? slots.plain : slots.of_size(shape.size)) - item.rows.begin;
      item.demand = capped_sum(item.demand, shape.quantity());
      if (shape.size == kNone || shape.steps > 1) item.loose = capped_sum(item.loose, shape.quantity());
    }
    for (const StockRow& row : slice(batch.stock, item.rows)) {
      survey.contended |= (item.lines.size() > 1 || row.later > 0) && row.available > 0 && row.available < item.demand;
    }
  }
  return survey;
}

}  // namespace domsolve
