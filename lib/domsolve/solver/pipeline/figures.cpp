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

// What a mix of plans uses of each limit, in whole numbers so that threads may add in any order.
class MixedLoads {
 public:
  MixedLoads(const Problem& problem, bool counts) : problem_(problem), loads_(counts ? problem.limits.size() : 0) {}

  template <class Use>
  void add(const Use& use, double share) {
    if (loads_.empty()) return;
    problem_.limits.for_each_use(use, [&](LimitIndex limit, std::int64_t amount) {
      const double thousandths = share * static_cast<double>(amount) * (kUnit / problem_.limits[limit].counts);
      std::atomic_ref(loads_[limit])
          .fetch_add(static_cast<std::uint64_t>(std::min(thousandths, 0x1p61)), std::memory_order_relaxed);
    });
  }

  void add(const Shipping::Package& package, double share) {
    const SourceIndex source = problem_.batch.source(package.route.store, package.route.day);
    add(source, share);
    if (package.packing == nullptr) return;
    for (const Packing::Parcel& parcel : package.packing->parcels) {
      const auto copies = static_cast<std::uint32_t>(std::min<std::int64_t>(parcel.copies, kNone));
      add(CappedParcels{source, package.carriages[parcel.carriage].service, copies}, share);
    }
  }

  [[nodiscard]] double penalty() const {
    double sum = 0;
    for (LimitIndex index = 0; index < loads_.size() && problem_.limits.has_steps(); ++index) {
      const Limit limit = problem_.limits[index];
      sum += limit.penalty(std::llround(std::min(static_cast<double>(loads_[index]) * limit.counts / kUnit, 0x1p61)));
    }
    return sum;
  }

  // A store's item is oversold by the most that any of its rows is.
  [[nodiscard]] double oversold() const {
    double total = 0;
    double worst = 0;
    for (StockIndex stock = 0; stock < std::min(loads_.size(), problem_.batch.stock.size()); ++stock) {
      const StockRow& row = problem_.batch.stock[stock];
      if (problem_.batch.items[row.item].is_kit()) continue;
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
  MixedLoads loads(problem, may_oversell || problem.limits.has_steps());
  auto totals = sum_chunks<Shipping::Totals>(size32(problem.orders), kChunk, [&](Range orders) {
    Shipping::Totals part;
    Shipping& own = shipping.local(problem.batch);
    for_each_column(orders, [&](OrderIndex order, std::span<const Pick> picks, double share) {
      own.add(order, picks, share, part, [&](const Shipping::Package& package) { loads.add(package, share); });
      for (const Draw& draw : picks) loads.add(draw, share);
    });
    return part;
  });
  totals.penalty += loads.penalty();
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
