#include "domsolve/solver/lp/scales.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

// An option that is this many times as dear as the line's cheapest, or a line this many times its item's median, is an
// outlier.
constexpr double kOutlier = 4;

struct LineScale {
  float spread = 0;     // of the line's cost over its options
  float fill_cost = 0;  // of a unit of fill, in a package of its own
  float units = 0;
};

float as_float(double value) { return static_cast<float>(std::min(value, 1e30)); }

LineScale scale_of(const Problem& problem, const Menu& menu, LineIndex line, double revenue_at_stake) {
  const LineShape& shape = problem.lines[line];
  const double units = shape.steps * shape.step_units;
  const auto options = menu.options_of(line);
  if (options.empty()) return {.units = as_float(units)};
  const auto package_of = [&](const Option& option) {
    return menu.sources[option.origin].package_cost + solo_parcel_cost(problem, menu, option.origin, line);
  };
  const auto size_of = [&](const Option& option) { return package_of(option) + std::abs(option.cost) * shape.steps; };
  double cheapest = kInfinity;  // that is not free
  for (const Option& option : options) cheapest = size_of(option) > 0 ? std::min(cheapest, size_of(option)) : cheapest;
  double count = 0;
  double package = 0;
  double mean = 0;
  double least = kInfinity;
  for (const Option& option : options) {
    if (size_of(option) > kOutlier * cheapest) continue;
    ++count;
    package += package_of(option);
    mean += option.cost;
    least = std::min(least, option.cost);
  }
  package /= count;
  mean /= count;
  // A line that may be split may have to ship unit by unit.
  const double piece = problem.is_cost() ? std::max(shape.step_units, std::min(units, 1.0)) : units;
  return {as_float(package + std::max(0.0, mean - least) * shape.steps + revenue_at_stake / 4),
          as_float((package / piece + std::abs(mean) / shape.step_units) / problem.ceiling_weight(line)),
          as_float(units)};
}

// Reorders the values. It is the lower of two in the middle.
double quantile(std::vector<float>& values, double share) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// Of the values above 0, from a sample; 1 if there are none.
double sampled_quantile(const std::vector<LineScale>& lines, float LineScale::*field, double share) {
  std::vector<float> values;
  for (std::size_t line = 0; line < lines.size(); line += 1 + lines.size() / 20000) {
    if (lines[line].*field > 0) values.push_back(lines[line].*field);
  }
  return values.empty() ? 1 : quantile(values, share);
}

double winsorised_mean(std::vector<float>& values) {
  const double most = kOutlier * quantile(values, 0.5);
  double sum = 0;
  for (const float value : values) sum += std::min<double>(value, most);
  return sum / static_cast<double>(values.size());
}

// The penalty of the item's last unit, if all its demand ships from the stock that has the least.
double last_penalty(const Problem& problem, ItemIndex item) {
  std::vector<std::pair<double, Quantity>> supply;
  for (LimitIndex row = problem.items[item].rows.begin; row < problem.items[item].rows.end; ++row) {
    if (problem.batch.stock[Limits::stock_row(row)].later > 0) continue;
    const Limit limit = problem.limits[row];
    supply.emplace_back(0, limit.steps.empty() ? limit.most : limit.steps[0].free);
    for (std::size_t step = 0; step < limit.steps.size(); ++step)
      supply.emplace_back(limit.steps[step].level, limit.end_of(step) - limit.steps[step].free);
  }
  std::ranges::sort(supply);
  Quantity wanted = problem.items[item].demand;
  for (const auto& [level, quantity] : supply) {
    if ((wanted -= quantity) <= 0) return level;
  }
  return supply.empty() ? 0 : supply.back().first;
}

// Adds what its stock's penalties come to, since they never cost fill.
void add_penalties(const Problem& problem, ItemIndex item, std::vector<LineScale>& lines) {
  double penalty = last_penalty(problem, item);
  for (const KitPart& part : problem.batch.parts_of(item))
    penalty += to_units(part.quantity) * last_penalty(problem, part.item);
  for (const LineIndex line : problem.lines_of(item))
    lines[line].fill_cost = as_float(lines[line].fill_cost + penalty / problem.ceiling_weight(line));
}

}  // namespace

Scales::Usual Scales::of(const Problem& problem, LimitIndex limit) const {
  if (!problem.limits.is_stock(limit))
    return problem.limits.capacity(limit).counts() == Counts::units ? Usual{unit, line / unit} : Usual{line, 1};
  const Item& item = items[problem.batch.stock[Limits::stock_row(limit)].item];
  return {item.unit, item.line_units};
}

Scales::Scales(const Problem& problem, const Shortlists& lists) : items(problem.items.size()) {
  std::vector<LineScale> lines(problem.lines.size());
  for_chunks(size32(problem.orders), lists.page_size(), [&](std::uint32_t, Range orders) {
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      const Range range = problem.orders[order].lines;
      const auto revenue = [&](LineIndex index) {
        return problem.is_cost() ? 0
                                 : std::abs(problem.lines[index].weight) * to_units(problem.lines[index].quantity());
      };
      double mean_revenue = 0;
      for (LineIndex index = range.begin; index < range.end; ++index) mean_revenue += revenue(index) / range.size();
      const Menu menu = lists.menu(order);
      for (LineIndex index = range.begin; index < range.end; ++index) {
        lines[index] = scale_of(problem, menu, index, problem.orders[order].whole ? mean_revenue : revenue(index));
      }
    }
  });
  for_chunks(problem.limits.has_steps() ? size32(items) : 0, 256, [&](std::uint32_t, Range run) {
    for (ItemIndex item = run.begin; item < run.end; ++item) add_penalties(problem, item, lines);
  });
  line = sampled_quantile(lines, &LineScale::spread, 0.5);
  unit = line / sampled_quantile(lines, &LineScale::units, 0.75);
  highest_fill_cost = high_fill_cost = sampled_quantile(lines, &LineScale::fill_cost, 0.95);

  for_chunks(size32(items), 256, [&](std::uint32_t, Range run) {
    std::vector<float> spreads;
    std::vector<float> units;
    std::vector<float> fill_costs;
    for (ItemIndex index = run.begin; index < run.end; ++index) {
      if (problem.lines_of(index).empty()) continue;
      spreads.clear();
      units.clear();
      fill_costs.clear();
      for (const LineIndex of_item : problem.lines_of(index)) {
        spreads.push_back(lines[of_item].spread > 0 ? lines[of_item].spread : as_float(line));
        units.push_back(lines[of_item].units);
        fill_costs.push_back(lines[of_item].fill_cost);
      }
      Item& item = items[index];
      item.line_units = winsorised_mean(units);
      item.unit = winsorised_mean(spreads) / item.line_units;
      item.usual_fill_cost = quantile(fill_costs, 0.5);
      item.highest_fill_cost = std::ranges::max(fill_costs);
    }
  });
  // A part that is not ordered on its own takes after a kit.
  for (ItemIndex kit = 0; kit < items.size() && !problem.batch.parts.empty(); ++kit) {
    for (const KitPart& part : problem.batch.parts_of(kit)) {
      if (problem.lines_of(kit).empty() || !problem.lines_of(part.item).empty()) continue;
      items[part.item] = {items[kit].unit / to_units(part.quantity), items[kit].line_units * to_units(part.quantity)};
    }
  }
  for (const Item& item : items) highest_fill_cost = std::max(highest_fill_cost, item.highest_fill_cost);
}

}  // namespace domsolve
