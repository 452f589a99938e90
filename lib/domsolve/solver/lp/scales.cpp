#include "domsolve/solver/lp/scales.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

struct LineScale {
  float spread = 0;     // of the line's cost over its options
  float fill_cost = 0;  // of a unit of fill, in a package of its own
  float highest_fill_cost = 0;
};

LineScale scale_of(const Problem& problem, const Menu& menu, LineIndex line, double revenue_at_stake) {
  const Range range = menu.range_of(line);
  if (range.empty()) return {};
  const LineShape& shape = problem.lines[line];
  double package = 0;
  double mean = 0;
  double least = kInfinity;
  double dearest = 0;
  for (const Option& option : std::span(menu.options + range.begin, range.size())) {
    package += menu.stores[option.store].package_cost / range.size();
    mean += option.cost / range.size();
    least = std::min(least, option.cost);
    dearest = std::max(dearest, menu.stores[option.store].package_cost + std::abs(option.cost));
  }
  const double spread = package + (mean - least) * shape.steps + revenue_at_stake / 4;
  if (!problem.is_cost()) {
    const double units = shape.steps * shape.step_units;
    return {static_cast<float>(spread), static_cast<float>(package / units + std::abs(mean) / shape.step_units), 0};
  }
  const double piece = std::max(shape.step_units, std::min(shape.steps * shape.step_units, 1.0));
  const auto as_float = [](double value) { return static_cast<float>(std::min(value, 1e30)); };
  return {as_float(spread), as_float((package / piece + std::abs(mean) / shape.step_units) / shape.weight),
          as_float(dearest / (shape.step_units * shape.weight))};
}

// Of the values above 0, from a sample; 1 if there are none.
double quantile(const std::vector<LineScale>& lines, float LineScale::*field, double share) {
  std::vector<float> values;
  for (std::size_t line = 0; line < lines.size(); line += 1 + lines.size() / 20000) {
    if (lines[line].*field > 0) values.push_back(lines[line].*field);
  }
  if (values.empty()) return 1;
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

}  // namespace

Scales::Scales(const Problem& problem, const MenuBook& book) : item(problem.items.size()) {
  const Batch& batch = problem.batch;
  std::vector<LineScale> lines(batch.lines.size());
  for_chunks(size32(batch.orders), book.page_size(), [&](std::uint32_t, Range orders) {
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      const Range range = batch.orders[order].lines;
      const auto revenue = [&](LineIndex index) {
        return problem.is_cost() ? 0 : std::abs(batch.lines[index].price) * to_units(batch.lines[index].quantity);
      };
      double mean_revenue = 0;
      for (LineIndex index = range.begin; index < range.end; ++index) mean_revenue += revenue(index) / range.size();
      const Menu menu = book.menu(order, range);
      for (LineIndex index = range.begin; index < range.end; ++index) {
        lines[index] = scale_of(problem, menu, index, problem.terms[order].whole ? mean_revenue : revenue(index));
      }
    }
  });
  line = quantile(lines, &LineScale::spread, 0.5);
  usual_fill_cost = quantile(lines, &LineScale::fill_cost, 0.5);
  high_fill_cost = quantile(lines, &LineScale::fill_cost, 0.95);
  highest_fill_cost = high_fill_cost;
  double units = 0;
  for (LineIndex index = 0; index < lines.size(); ++index) {
    highest_fill_cost = std::max<double>(highest_fill_cost, lines[index].highest_fill_cost);
    units += to_units(batch.lines[index].quantity);
  }
  if (units > 0) unit = line * static_cast<double>(lines.size()) / units;

  for_chunks(size32(item), 1024, [&](std::uint32_t, Range items) {
    for (ItemIndex index = items.begin; index < items.end; ++index) {
      double spread = 0;
      for (const LineIndex of_item : problem.lines_of(index)) {
        spread += lines[of_item].spread > 0 ? lines[of_item].spread : line;
      }
      item[index] = spread / to_units(std::max<Quantity>(1, problem.items[index].demand));
    }
  });
}

}  // namespace domsolve
