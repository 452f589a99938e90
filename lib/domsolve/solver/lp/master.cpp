#include "domsolve/solver/lp/master.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "domsolve/solver/lp/master_rows.hpp"
#include "domsolve/solver/lp/simplex.hpp"

namespace domsolve {
namespace {

using Column = ColumnPool::Column;

// Measured on CLP's primal simplex.
double work_of_a_pivot(double rows) { return 5000 + 25 * rows; }

class Master {
 public:
  Master(Rows& rows, ColumnPool& pool, const Scales& scales, Phase& phase)
      : rows_(rows), problem_(rows.problem), pool_(pool), phase_(phase), list_(rows, scales), money_(scales.line) {
    for (const MasterRows::Row& row : list_.all()) states_.push_back({.center = *row.price});
  }

  MasterResult run(const std::function<void(const Bound&)>& on_bound) {
    MasterResult result = MasterResult::stopped;
    double best = -kInfinity;
    while (!phase_.over() && width_ < 1e9) {
      const SimplexStatus status = solve_restricted();
      if (status != SimplexStatus::optimal) {
        if (status != SimplexStatus::stopped) result = MasterResult::failed;
        break;
      }
      const std::optional<Pricing> pricing = price_all(on_bound);
      if (!pricing) break;
      if (pricing->lagrangian > best || !pricing->found_columns) {
        best = std::max(best, pricing->lagrangian);
        for (std::size_t row = 0; row < states_.size(); ++row) states_[row].center = *list_.all()[row].price;
      }
      const double value = feasible_value();
      if (value - best <= 1e-7 * std::abs(best) + 1e-9 * money_) {
        result = MasterResult::optimal;
        break;
      }
      if (value == kInfinity || !pricing->found_columns) width_ *= pricing->found_columns ? 1.5 : 4;
    }
    for (std::size_t row = 0; row < states_.size(); ++row) *list_.all()[row].price = states_[row].center;
    rows_.publish_all();
    return result;
  }

 private:
  struct RowState {
    double center = 0;
    double settled_load = 0;
    double possible_load = 0;  // at most, from the other orders
    std::uint32_t lp_row = kNone;
    bool basic = true;
    bool over_basic = false;
    bool under_basic = false;
  };
  struct Pricing {
    double lagrangian;
    bool found_columns;
  };

  [[nodiscard]] double reach(std::size_t row) const {
    return width_ * (list_.all()[row].scale + 0.05 * states_[row].center);
  }
  [[nodiscard]] double lowest(std::size_t row) const {
    return std::max(list_.all()[row].soft.least_price(), states_[row].center - reach(row));
  }
  [[nodiscard]] double highest(std::size_t row) const {
    const Limit& limit = list_.all()[row].soft;
    return std::min(limit.steps.empty() ? kInfinity : limit.highest_price(), states_[row].center + reach(row));
  }
  // Within the box, for a row whose load no order in the LP can change.
  [[nodiscard]] double price_at(std::size_t index, double load) const {
    const MasterRows::Row& row = list_.all()[index];
    const double tolerance = 1e-9 * (1 + load);
    const auto level = [&](double at) {
      return at > row.most()  ? kInfinity
             : at < row.limit ? 0
                              : row.soft.level(static_cast<std::int64_t>(at * row.soft.counts));
    };
    return std::clamp(std::clamp(states_[index].center, level(load - tolerance), level(load + tolerance)),
                      lowest(index), highest(index));
  }

  // Cost, plus the worth of what the column leaves unshipped.
  [[nodiscard]] double objective(OrderIndex order, const Column& column, std::span<const Pick> picks) const {
    const Range lines = problem_.batch.orders[order].lines;
    double missing = 0;
    auto pick = picks.begin();
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      Quantity left = problem_.batch.lines[line].quantity;
      for (; pick != picks.end() && pick->line == line; ++pick) left -= pick->quantity;
      const LineShape& shape = problem_.lines[line];
      if (rows_.ceilings.has_option[line] == 0) continue;
      missing += (problem_.is_cost() ? rows_.full_worth(shape.item) : 1) * shape.weight * to_units(left);
    }
    return column.cost + missing;
  }

  // Finds the unsettled orders, and gives a place to each row that they could fill. Returns the number of such rows.
  std::uint32_t choose_rows() {
    for (RowState& state : states_) state.settled_load = state.possible_load = 0;
    unsettled_.clear();
    for (OrderIndex order = 0; order < problem_.batch.orders.size(); ++order) {
      const bool settled = pool_.count(order) == 1;
      if (!settled) unsettled_.push_back(order);
      pool_.for_each(order, [&](const Column& column, std::span<const Pick> picks) {
        for (const auto [row, value] : list_.entries(picks, column.capped)) {
          (settled ? states_[row].settled_load : states_[row].possible_load) += value;
        }
        phase_.spend(300 * static_cast<double>(picks.size()));
      });
    }
    std::uint32_t lp_rows = 0;
    for (std::size_t row = 0; row < states_.size(); ++row) {
      RowState& state = states_[row];
      const double room = list_.all()[row].limit - state.settled_load;
      const bool matters = state.possible_load > 0 && (state.possible_load > room || state.center > 0);
      state.lp_row = matters ? lp_rows++ : kNone;
      *list_.all()[row].price = price_at(row, state.settled_load);
    }
    return lp_rows;
  }

  void load(Simplex& lp, std::uint32_t lp_rows) {
    SparseVectors rows;
    SparseVectors columns;
    for (std::size_t row = 0; row < states_.size(); ++row) {
      if (states_[row].lp_row == kNone) continue;
      rows.close(-kInfinity, list_.all()[row].limit - states_[row].settled_load);
      columns.add(states_[row].lp_row, -1);
      columns.close(0, kInfinity, highest(row) / money_);
      columns.add(states_[row].lp_row, 1);
      columns.close(0, lowest(row) > list_.all()[row].soft.least_price() ? kInfinity : 0, -lowest(row) / money_);
    }
    columns_.clear();
    for (const OrderIndex order : unsettled_) {
      const std::uint32_t own_row = rows.close(1, 1);
      Column* heaviest = nullptr;
      bool has_basic = false;
      const std::size_t first = columns.costs.size();
      pool_.for_each(order, [&](Column& column, std::span<const Pick> picks) {
        for (const auto [row, value] : list_.entries(picks, column.capped)) {
          if (states_[row].lp_row != kNone) columns.add(states_[row].lp_row, value);
        }
        columns.add(own_row, 1);
        columns.close(0, kInfinity, objective(order, column, picks) / money_);
        columns_.push_back(&column);
        has_basic = has_basic || column.basic;
        if (heaviest == nullptr || column.weight > heaviest->weight) heaviest = &column;
      });
      if (!has_basic) heaviest->basic = true;
      // An order's shares sum to 1, so only the differences between its columns count, and CLP sees small numbers.
      const auto costs = std::span(columns.costs).subspan(first);
      const double least = *std::ranges::min_element(costs);
      for (double& cost : costs) cost -= least;
    }
    for (std::size_t row = 0; row < states_.size(); ++row) {
      const Limit& limit = list_.all()[row].soft;
      for (std::size_t step = 0; step < limit.steps.size() && states_[row].lp_row != kNone; ++step) {
        columns.add(states_[row].lp_row, -1);
        const bool endless = limit.end_of(step) == kUnlimited;
        columns.close(0, endless ? kInfinity : limit.whole(limit.end_of(step) - limit.steps[step].free),
                      limit.steps[step].level / money_);
      }
    }
    lp.add_rows(rows);
    lp.add_columns(columns);
    for (const RowState& state : states_) {
      if (state.lp_row == kNone) continue;
      lp.set_row_basic(state.lp_row, state.basic);
      lp.set_column_basic(2 * state.lp_row, state.over_basic);
      lp.set_column_basic(2 * state.lp_row + 1, state.under_basic);
    }
    for (std::uint32_t row = lp_rows; row < rows.size(); ++row) lp.set_row_basic(row, false);
    for (std::uint32_t index = 0; index < columns_.size(); ++index) {
      lp.set_column_basic(2 * lp_rows + index, columns_[index]->basic);
    }
  }

  SimplexStatus solve_restricted() {
    const std::uint32_t lp_rows = choose_rows();
    if (unsettled_.empty()) return SimplexStatus::optimal;
    const double size = lp_rows + static_cast<double>(unsettled_.size());
    const double pivots = (1 - phase_.progress()) * phase_.allowance() / work_of_a_pivot(size);
    if (!solved_once_ && pivots < size) return SimplexStatus::stopped;
    Simplex lp;
    load(lp, lp_rows);

    const SimplexStatus status = lp.primal(
        {static_cast<int>(std::min(pivots, 1e9)) + 1, [this] { return phase_.over() || phase_.budget().must_stop(); }});
    phase_.spend((lp.iterations() + 30) * work_of_a_pivot(size));
    if (status != SimplexStatus::optimal) return status;
    solved_once_ = true;
    for (std::uint32_t index = 0; index < columns_.size(); ++index) {
      const double share = lp.values()[2 * lp_rows + index];
      columns_[index]->weight = share > 1e-9 ? share : 0;
      columns_[index]->basic = lp.column_is_basic(2 * lp_rows + index);
    }
    for (std::size_t row = 0; row < states_.size(); ++row) {
      RowState& state = states_[row];
      if (state.lp_row == kNone) continue;
      *list_.all()[row].price = std::clamp(-lp.duals()[state.lp_row] * money_, lowest(row), highest(row));
      state.basic = lp.row_is_basic(state.lp_row);
      state.over_basic = lp.column_is_basic(2 * state.lp_row);
      state.under_basic = lp.column_is_basic(2 * state.lp_row + 1);
    }
    return status;
  }

  std::optional<Pricing> price_all(const std::function<void(const Bound&)>& on_bound) {
    rows_.publish_all();
    std::vector<double> least(problem_.batch.orders.size());
    std::atomic<bool> found = false;
    const auto visit = [&](OrderIndex order, FullPricer& full) {
      Pricer& pricer = full.pricer();
      least[order] = pricer.choice().bound;
      if (pool_.add(order, pricer, 0)) found = true;
    };
    const auto orders = price_all_orders(problem_, rows_.prices, phase_.budget(), {.visit = visit});
    if (!orders) return std::nullopt;
    phase_.spend(orders->work + 1e5);
    on_bound(complete_bound(problem_, rows_.ceilings, rows_.prices, *orders));
    double lagrangian = std::accumulate(least.begin(), least.end(), 0.0);
    for (const MasterRows::Row& row : list_.all()) lagrangian -= row.most_earned();
    for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
      lagrangian += rows_.shortage[item].price * static_cast<double>(rows_.ceilings.items[item].ordered / kUnit);
    }
    return Pricing{lagrangian, found};
  }

  // The value of the pool's mix, or infinity if it overloads a row.
  double feasible_value() {
    std::vector<double> loads(states_.size());
    double value = 0;
    for (OrderIndex order = 0; order < problem_.batch.orders.size(); ++order) {
      double total = 0;
      pool_.for_each(order, [&total](const Column& column, std::span<const Pick>) { total += column.weight; });
      if (total == 0) return kInfinity;
      pool_.for_each(order, [&](const Column& column, std::span<const Pick> picks) {
        if (column.weight == 0) return;
        value += column.weight / total * objective(order, column, picks);
        for (const auto [row, entry] : list_.entries(picks, column.capped)) loads[row] += column.weight / total * entry;
      });
    }
    for (std::size_t row = 0; row < loads.size(); ++row) {
      if (loads[row] > list_.all()[row].most() * (1 + 1e-6) + 1e-6) return kInfinity;
      value += list_.all()[row].penalty(loads[row]);
    }
    return value;
  }

  Rows& rows_;
  const Problem& problem_;
  ColumnPool& pool_;
  Phase& phase_;
  MasterRows list_;
  double money_;          // CLP sees costs in this unit
  double width_ = 0.005;  // of the box, as a share of each row's scale
  bool solved_once_ = false;
  std::vector<RowState> states_;
  std::vector<OrderIndex> unsettled_;
  std::vector<Column*> columns_;
};

}  // namespace

bool master_may_fit(const Problem& problem, double work) {
  // Few batches have a smaller share of their orders in doubt.
  const double unsettled = 0.1 * static_cast<double>(problem.orders.size());
  return unsettled * work_of_a_pivot(unsettled) <= work;
}

MasterResult generate_columns(Rows& rows, ColumnPool& pool, const Scales& scales, Phase& phase,
                              const std::function<void(const Bound&)>& on_bound) {
  double unsettled = 0;
  for (OrderIndex order = 0; order < rows.problem.batch.orders.size(); ++order) {
    if (pool.count(order) == 0) return MasterResult::stopped;
    unsettled += pool.count(order) > 1 ? 1 : 0;
  }
  if (unsettled * work_of_a_pivot(unsettled) > phase.allowance()) return MasterResult::stopped;
  return Master(rows, pool, scales, phase).run(on_bound);
}

}  // namespace domsolve
