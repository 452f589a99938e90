#include "domsolve/solver/pipeline/figures.hpp"

#include <atomic>
#include <cmath>
#include <utility>

#include "domsolve/solver/pipeline/shipping.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 1024;

// What is drawn on each stock row, in whole thousandths so that threads may add in any order.
class StockLoads {
 public:
  StockLoads(const Problem& problem, bool counts)
      : problem_(problem), loads_(counts ? problem.batch.stock.size() : 0) {}

  void add(std::span<const Pick> picks, double share) {
    for (const Pick& pick : loads_.empty() ? picks.first(0) : picks) {
      const Range rows = problem_.drawn_by(pick.stock);
      const auto quantity = static_cast<std::uint64_t>(share * static_cast<double>(pick.quantity));
      for (std::uint32_t row = rows.begin; row < rows.end; ++row)
        std::atomic_ref(loads_[row]).fetch_add(quantity, std::memory_order_relaxed);
    }
  }

  // A store's item is oversold by the most that any of its rows is.
  [[nodiscard]] double oversold() const {
    double total = 0;
    double worst = 0;
    for (StockIndex stock = 0; stock < loads_.size(); ++stock) {
      const StockRow& row = problem_.batch.stock[stock];
      worst = std::max(worst, static_cast<double>(loads_[stock]) - static_cast<double>(row.available));
      if (row.later == 0) total += std::exchange(worst, 0);
    }
    return total / kUnit;
  }

 private:
  const Problem& problem_;
  std::vector<std::uint64_t> loads_;
};

// Calls for_each_column(orders, add), which must call add(order, picks, share) for each column of those orders.
template <class ForEachColumn>
Stage figures(const Problem& problem, bool may_oversell, const ForEachColumn& for_each_column) {
  PerThread<Shipping> shipping;
  StockLoads loads(problem, may_oversell);
  const auto totals = sum_chunks<Shipping::Totals>(size32(problem.orders), kChunk, [&](Range orders) {
    Shipping::Totals part;
    Shipping& own = shipping.local(problem.batch);
    for_each_column(orders, [&](OrderIndex order, std::span<const Pick> picks, double share) {
      own.add(order, picks, share, part, [](const Shipping::Package&) {});
      loads.add(picks, share);
    });
    return part;
  });
  const long double objective =
      problem.is_cost() ? totals.cost + totals.penalty : totals.revenue - totals.cost - totals.penalty;
  return {"",
          static_cast<double>(objective),
          static_cast<double>(totals.fill / kUnit),
          loads.oversold(),
          static_cast<double>(totals.penalty),
          static_cast<double>(totals.units)};
}

}  // namespace

Stage figures_of(const Problem& problem, const Allocation& allocation, bool may_oversell) {
  return figures(problem, may_oversell, [&](Range orders, const auto& add) {
    for_each_order(problem, allocation, orders,
                   [&add](OrderIndex order, std::span<const Pick> picks) { add(order, picks, 1); });
  });
}

Stage figures_of(const Problem& problem, const FractionalPlan& plan) {
  return figures(problem, true, [&](Range orders, const auto& add) {
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      for (const FractionalPlan::Column& column : slice(plan.columns, plan.orders[order]))
        add(order, slice(plan.picks, column.picks), column.share);
    }
  });
}

}  // namespace domsolve
