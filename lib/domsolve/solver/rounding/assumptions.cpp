#include "domsolve/solver/rounding/assumptions.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/model/route.hpp"
#include "domsolve/solver/rounding/columns.hpp"
#include "domsolve/util/maths.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

bool ships_in_full_at_no_gain(const Batch& batch, const FractionalPlan& plan, OrderIndex index) {
  const Order& order = batch.orders[index];
  QuantitySum ordered = 0;
  for (const Line& line : slice(batch.lines, order.lines)) ordered += line.quantity;
  double complete_share = 0;
  for (const FractionalPlan::Column& column : slice(plan.columns, plan.orders[index])) {
    QuantitySum shipped = 0;
    for (const Pick& pick : slice(plan.picks, column.picks)) {
      const StockRow& row = batch.stock[pick.stock];
      const Route route = find_route(batch, order, row.store);
      if (unit_charge(batch, route, batch.lines[pick.line], row).total() < 0) return false;
      shipped += pick.quantity;
    }
    if (shipped == ordered) complete_share += column.share;
  }
  return ordered == 0 || complete_share > 1 - kNegligibleShare;
}

// By item: the most that one order wants, over all its lines.
std::vector<double> largest_demands(const Batch& batch) {
  std::vector<double> largest(batch.items.size());
  std::vector<std::pair<OrderIndex, double>> latest(batch.items.size(), {kNone, 0});
  for (const Line& line : batch.lines) {
    auto& [order, demand] = latest[line.item];
    demand = to_units(line.quantity) + (order == line.order ? demand : 0);
    order = line.order;
    largest[line.item] = std::max(largest[line.item], demand);
  }
  return largest;
}

}  // namespace

PaperReport report_on_full_shipment(const RoundingInput& input, const char* rounding) {
  const auto breaches = sum_chunks<std::uint32_t>(size32(input.batch.orders), kRoundingChunk, [&](Range run) {
    for (OrderIndex order = run.begin; order < run.end; ++order) {
      if (!ships_in_full_at_no_gain(input.batch, input.plan, order)) return 1U;
    }
    return 0U;
  });
  return {.rounding = rounding,
          .assumption_holds = breaches == 0,
          .assumption = "the LP ships every order in full, and no unit that it ships costs less than 0"};
}

PaperReport report_on_deep_stock(const RoundingInput& input, const char* rounding, std::uint32_t stores_at_risk) {
  const std::vector<double> largest = largest_demands(input.batch);
  const auto items = std::max<double>(1, static_cast<double>(std::ssize(largest) - std::ranges::count(largest, 0.0)));
  const double epsilon = input.epsilon;
  const double depth = 3 * maths::log(items * stores_at_risk / epsilon) / (epsilon * epsilon * (1 - epsilon));
  const bool deep = std::ranges::all_of(input.batch.stock, [&](const StockRow& row) {
    return row.available == 0 || largest[row.item] == 0 || to_units(row.available) >= depth * largest[row.item];
  });
  constexpr double kDeeperThanAnyStock = 1e18;
  const std::string times = depth < kDeeperThanAnyStock ? std::to_string(std::llround(std::ceil(depth))) : "10^18";
  return {.rounding = rounding,
          .assumption_holds = deep,
          .assumption = "deep stock: each store holds none of an item, or at least " + times +
                        " times the most that one order wants"};
}

}  // namespace domsolve
