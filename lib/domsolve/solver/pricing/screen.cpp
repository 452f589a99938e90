#include "domsolve/solver/pricing/screen.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/prefetch.hpp"
#include "domsolve/util/random.hpp"
#include "domsolve/util/simd.hpp"

namespace domsolve {
namespace {

constexpr float kNever = std::numeric_limits<float>::infinity();
constexpr float kMargin = RouteFloors::kMargin;
// Each line takes from a slack three times, and the margin covers so many roundings.
constexpr std::uint32_t kMostLines = 32;
constexpr std::uint32_t kNoiseOffsets = 256;

// Raises a line's value by that share of what the slacks and its ceiling allow.
DOMSOLVE_FOR_EACH_VECTOR_WIDTH float raise(const float* costs, float* slack, std::size_t count, float value,
                                           float ceiling, float share) {
  Floats tight = Floats{} + ceiling;
  for (std::size_t at = 0; at < count; at += kSimdWidth) {
    const Floats cost = *floats_at(costs + at);
    const Floats here = (cost > value ? cost : Floats{} + value) + (share > 0 ? *floats_at(slack + at) : Floats{});
    tight = here < tight ? here : tight;
  }
  for (std::uint32_t at = 0; at < kSimdWidth; ++at) ceiling = std::min(ceiling, tight[at]);
  if (share == 0) return ceiling;
  if (ceiling <= value || ceiling == kNever) return value;
  const float raised = value + share * (ceiling - value);
  for (std::size_t at = 0; at < count; at += kSimdWidth) {
    const Floats cost = *floats_at(costs + at);
    const Floats taken = raised - (cost > value ? cost : Floats{} + value);
    const Floats left = *floats_at(slack + at) - (taken > 0 ? taken : Floats{});
    *floats_at(slack + at) = left > 0 ? left : Floats{};
  }
  return raised;
}

DOMSOLVE_FOR_EACH_VECTOR_WIDTH void find_keys(const float* costs, const float* slack, const float* noise,
                                              std::size_t count, float value, float jitter, float* keys) {
  for (std::size_t at = 0; at < count; at += kSimdWidth) {
    const Floats above = *floats_at(costs + at) - value;
    *floats_at(keys + at) = *floats_at(slack + at) + (above > 0 ? above : Floats{}) + jitter * *floats_at(noise + at);
  }
}

DOMSOLVE_FOR_EACH_VECTOR_WIDTH std::uint32_t count_below(const float* keys, std::size_t count, float limit) {
  Ints below{};
  for (std::size_t at = 0; at < count; at += kSimdWidth) below -= *floats_at(keys + at) < limit;
  std::uint32_t total = 0;
  for (std::uint32_t at = 0; at < kSimdWidth; ++at) total += below[at];
  return total;
}

}  // namespace

bool Screen::suits(OrderIndex index, const Terms& terms) const {
  const OrderShape& order = problem_.orders[index];
  const Order& given = problem_.batch.orders[index];
  if (!problem_.floors || order.lines.size() > kMostLines || !RouteFloors::cover(given) || given.move_penalty > 0 ||
      terms.prices.cost_weight != 1 || (order.max_packages < 2 && order.lines.size() > 1)) {
    return false;
  }
  std::size_t rows = 0;
  for (const LineShape& line : slice(problem_.lines, order.lines)) {
    if (line.steps > 1) return false;
    rows += problem_.items[line.item].rows.size();
  }
  // It looks at every store for every line.
  return rows >
         order.lines.size() * std::max<std::size_t>(3 * terms.options_a_line / 2, problem_.batch.stores.size() / 32);
}

void Screen::prefetch_rows(OrderIndex order, const Terms& terms) const {
  const Range lines = problem_.orders[order].lines;
  for (const LineShape& line : slice(problem_.lines, lines)) {
    const Range rows = problem_.items[line.item].rows;
    prefetch(&problem_.batch.items[line.item]);
    if (problem_.floors && rows.size() > terms.options_a_line) {
      prefetch(problem_.row_floors.data() + rows.begin, rows.size());
    } else {
      prefetch(problem_.batch.stock.data() + rows.begin, rows.size());
    }
    if (terms.free != nullptr) prefetch(terms.free + rows.begin, rows.size());
    if (terms.price_share > 0) prefetch(terms.prices.slot.data() + line.slot(rows.begin), rows.size());
  }
  for (LineIndex line = lines.end; line < std::min(lines.end + 4, size32(problem_.lines)); ++line) {
    prefetch(&problem_.items[problem_.lines[line].item].rows);
  }
}

void Screen::add_capacities(const Terms& terms) {
  const Limits& limits = problem_.limits;
  const double share = terms.price_share * (1 - 2 * kMargin);
  for (LimitIndex index = limits.first_capacity(); index < limits.size(); ++index) {
    const Limits::Capacity& limit = limits.capacity(index);
    if (limit.is_cap()) continue;
    float& charge = (limit.counts() == Counts::packages ? charges_.package : charges_.unit)[limit.source];
    const bool full = (terms.free != nullptr ? terms.free[index] : limit.most) <= 0;
    charge += full ? kNever : static_cast<float>(share * terms.prices.capacity[index - limits.first_capacity()]);
  }
}

void Screen::add_line(LineIndex line, const Terms& terms, float* costs) {
  const LineShape shape = problem_.lines[line];
  const Range rows = problem_.items[shape.item].rows;
  const Prices& prices = terms.prices;
  const auto units = static_cast<float>(shape.step_units);
  const auto kg = static_cast<float>(problem_.batch.items[shape.item].weight_kg);
  const auto need = static_cast<float>(shape.step);
  const double share = terms.price_share * (1 - 2 * kMargin);
  // A plan pays the price of the item's ceiling with each unit, where the Pricer takes it off what the unit is worth.
  const double shortage = terms.free != nullptr ? prices.shortage[shape.item] * problem_.ceiling_weight(line) : 0;
  const float* const unit = charges_.unit.data();
  const float* const per_kg = charges_.kg.data();
  const double* const slot = prices.slot.data();
  const std::int64_t* const free = terms.free;
  const RowFloor* const floors = problem_.row_floors.data();
  for (std::uint32_t stock = rows.begin; stock < rows.end; ++stock) {
    const RowFloor row = floors[stock];
    const float price = share > 0 ? static_cast<float>(share * (slot[shape.slot(stock)] + shortage)) : 0;
    const bool enough = free != nullptr ? free[stock] >= shape.step : row.available >= need;
    static constexpr std::array<float, 2> kUnless{kNever, 0};
    costs[row.store] =
        units * (unit[row.store] + kg * per_kg[row.store] + row.unit_cost + price) + kUnless[enough ? 1 : 0];
  }
  const double worth = terms.free != nullptr ? shape.weight : prices.worth(problem_, shape);
  const double skip = terms.fill_first ? kInfinity : worth * shape.step_units;
  ceilings_.push_back(terms.fill_first ? kNever
                                       : static_cast<float>(std::clamp(skip - kMargin * std::abs(skip), -1e29, 1e29)));
  work_ += 2 * std::int64_t{rows.size()};
}

// Returns a key that no option which it leaves out is below.
float Screen::keep_best(LineIndex line, const float* costs, float value, float jitter, std::uint32_t count) {
  const std::size_t width = keys_.size();
  find_keys(costs, charges_.package.data(), noise_.data() + line % kNoiseOffsets, width, value, jitter, keys_.data());
  float low = 0;
  float high = kNever;
  float limit = std::max(0.3F * std::abs(value), 1e-20F);
  for (int tries = count_below(keys_.data(), width, kNever) > count + count / 4 ? 32 : 0; tries > 0; --tries) {
    const std::uint32_t below = count_below(keys_.data(), width, limit);
    (below < count ? low : high) = limit;
    if (below >= count && below <= count + count / 4) break;
    limit = high == kNever ? 3 * low : low + (high - low) / (low == 0 ? 4.0F : 2.0F);
  }
  const Range rows = problem_.items[problem_.lines[line].item].rows;
  std::size_t kept = 0;
  kept_.resize(std::max<std::size_t>(kept_.size(), rows.size()));
  for (std::uint32_t stock = rows.begin; stock < rows.end; ++stock) {
    kept_[kept] = stock;
    kept += keys_[problem_.row_floors[stock].store] < high ? 1 : 0;
  }
  for (const std::uint32_t stock : std::span(kept_).first(kept)) {
    picks_.push_back({{stock, problem_.row_floors[stock].store, problem_.lines[line].step}, line});
    prefetch(&problem_.batch.stock[stock].available);
  }
  if (kept == 0) ceilings_[line - problem_.orders[problem_.batch.lines[line].order].lines.begin] = -kNever;
  return high;
}

bool Screen::narrow(OrderIndex order, const Terms& terms) {
  if (!problem_.floors || !suits(order, terms)) return false;
  const Range lines = problem_.orders[order].lines;
  problem_.floors->find(problem_.batch.orders[order], charges_);
  add_capacities(terms);
  const std::size_t width = charges_.package.size();
  keys_.resize(width);
  least_package_ = terms.fill_first && terms.free == nullptr
                       ? (1 - kMargin) * raise(charges_.package.data(), nullptr, width, 0, kNever, 0)
                       : 0;
  for (Random random(noise_.size()); noise_.size() < width + kNoiseOffsets;)
    noise_.push_back(static_cast<float>(random.uniform()));
  costs_.assign(lines.size() * width, kNever);
  ceilings_.clear();
  values_.clear();
  const auto costs_of = [&](std::uint32_t position) { return costs_.data() + position * width; };
  for (std::uint32_t position = 0; position < lines.size(); ++position) {
    add_line(lines.begin + position, terms, costs_of(position));
    // A line that turns out to have no option counts for 0.
    const float cheapest = raise(costs_of(position), nullptr, width, 0, kNever, 0);
    if (cheapest == kNever) ceilings_.back() = 0;
    values_.push_back(std::min(cheapest, ceilings_.back()));
  }
  // Lines rise by turns, so that they share the slack of a store that suits them all.
  for (int round = lines.size() > 1 ? 0 : 2; round < 3; ++round) {
    for (std::uint32_t position = 0; position < lines.size(); ++position) {
      const float share = round == 0 ? 1 / static_cast<float>(lines.size() - position + 1) : round == 1 ? 0.5F : 1;
      values_[position] =
          raise(costs_of(position), charges_.package.data(), width, values_[position], ceilings_[position], share);
    }
  }

  double sum = 0;
  double size = 0;
  for (const float value : values_) {
    sum += value;
    size += std::abs(value);
  }
  // Equal options fall differently for each line, or equal stores would all be left to the same few.
  const auto jitter = static_cast<float>(kMargin * size);
  float least_left_out = kNever;
  picks_.clear();
  for (std::uint32_t position = 0; position < lines.size(); ++position) {
    least_left_out = std::min(least_left_out, keep_best(lines.begin + position, costs_of(position), values_[position],
                                                        jitter, terms.options_a_line));
  }
  floor_ = sum + (1 - kMargin) * double{least_left_out} - 2 * kMargin * size;
  margins_ = 6 * kMargin * size;
  work_ += tally_.add(Method::screen, 100 + static_cast<std::int64_t>(width * (1 + lines.size())));
  return true;
}

}  // namespace domsolve
