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
    return menu.sources[option.place].package_cost + solo_parcel_cost(problem, menu, option.place, line);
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
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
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

}  // namespace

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
  for (const Item& item : items) highest_fill_cost = std::max(highest_fill_cost, item.highest_fill_cost);
}

}  // namespace domsolve
