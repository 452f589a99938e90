// Theorem 1, for unsplittable FF-DOM, after Harris and Srinivasan: at most the LP's cost, and stock within a factor
// O(log δ). Each order draws a store. While a stock row is above its allowance, or the cost above the LP's, some of the
// orders that load it draw again. The allowance on stock starts at 1 and rises, so the loop ends.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "domsolve/model/route.hpp"
#include "domsolve/solver/rounding/assumptions.hpp"
#include "domsolve/solver/rounding/columns.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

constexpr int kRoundsPerAllowance = 40;
constexpr double kAllowanceGrowth = 1.1;
// Picks looked at, after which the allowance goes straight to the load that stands.
constexpr std::size_t kBaseWork = 2'000'000;
constexpr std::size_t kWorkPerPick = 8;

double package_cost(const Batch& batch, const Order& order, std::span<const Pick> picks) {
  const Route route = find_route(batch, order, batch.stock[picks.front().stock].store);
  double cost = route.package.total();
  for (const Pick& pick : picks) {
    cost +=
        to_units(pick.quantity) * unit_charge(batch, route, batch.lines[pick.line], batch.stock[pick.stock]).total();
  }
  return cost;
}

// What each column costs beyond the mean of those of its order that ship. Not shipping counts as the mean, so that
// under shortage the cost is not met by shipping less.
void set_excess_costs(const Batch& batch, const FractionalPlan& plan, OrderIndex order, std::vector<double>& excess) {
  const Range columns = plan.orders[order];
  double cost = 0;
  double share = 0;
  for (std::uint32_t index = columns.begin; index < columns.end; ++index) {
    const FractionalPlan::Column& column = plan.columns[index];
    if (column.picks.empty() || column.share <= 0) continue;
    excess[index] = package_cost(batch, batch.orders[order], slice(plan.picks, column.picks));
    cost += column.share * excess[index];
    share += column.share;
  }
  for (std::uint32_t index = columns.begin; index < columns.end; ++index) {
    if (!plan.columns[index].picks.empty() && plan.columns[index].share > 0) excess[index] -= cost / share;
  }
}

class Resampler {
 public:
  explicit Resampler(const RoundingInput& input)
      : batch_(input.batch),
        plan_(input.plan),
        random_(input.model.seed, kNone),
        excess_(plan_.columns.size()),
        chosen_(plan_.orders.size()),
        loads_(batch_.stock.size()),
        suspect_(batch_.stock.size()) {
    for_chunks(size32(chosen_), kRoundingChunk, [&](std::uint32_t, Range run) {
      for (OrderIndex order = run.begin; order < run.end; ++order) {
        chosen_[order] = draw_column(plan_, order, 1, input.model.seed);
        if (plan_.orders[order].size() > 1) set_excess_costs(batch_, plan_, order, excess_);
      }
    });
    for (OrderIndex order = 0; order < chosen_.size(); ++order) {
      if (chosen_[order] == kNone) continue;
      add(chosen_[order]);
      if (plan_.orders[order].size() > 1) undecided_.push_back(order);
    }
    index_users();
    random_.shuffle(undecided_);
  }

  // Returns the allowance at the end.
  double run() {
    const std::size_t budget = kBaseWork + kWorkPerPick * users_.size();
    for (int round = 1;; ++round) {
      meet_cost();
      const std::vector<StockIndex> over = rows_over_allowance();
      if (over.empty()) return allowance_;
      if (work_ > budget)
        return load_ratio(std::ranges::max(over, {}, [this](StockIndex row) { return load_ratio(row); }));
      for (const StockIndex row : over) redraw_some_users(row);
      if (round % kRoundsPerAllowance == 0) allowance_ *= kAllowanceGrowth;
    }
  }

  [[nodiscard]] Allocation allocation() const {
    return picks_of(plan_, [this](OrderIndex order) { return chosen_[order]; });
  }

 private:
  struct User {
    OrderIndex order = 0;
    std::uint32_t column = 0;
    Quantity quantity = 0;
  };

  [[nodiscard]] std::span<const Pick> picks(std::uint32_t column) const {
    return slice(plan_.picks, plan_.columns[column].picks);
  }
  [[nodiscard]] double load_ratio(StockIndex row) const {
    return static_cast<double>(loads_[row]) / static_cast<double>(std::max<Quantity>(1, batch_.stock[row].available));
  }

  void index_users() {
    const auto for_each_use = [this](const auto& visit) {
      for (const OrderIndex order : undecided_) {
        for (std::uint32_t column = plan_.orders[order].begin; column < plan_.orders[order].end; ++column) {
          for (const Pick& pick : picks(column)) visit(pick.stock, User{order, column, pick.quantity});
        }
      }
    };
    first_user_.assign(batch_.stock.size() + 1, 0);
    for_each_use([this](StockIndex row, const User&) { ++first_user_[row]; });
    std::partial_sum(first_user_.begin(), first_user_.end(), first_user_.begin());
    users_.resize(first_user_.back());
    for_each_use([this](StockIndex row, const User& user) { users_[--first_user_[row]] = user; });
  }

  void add(std::uint32_t column) {
    total_excess_ += excess_[column];
    for (const Pick& pick : picks(column)) {
      loads_[pick.stock] += pick.quantity;
      if (loads_[pick.stock] <= batch_.stock[pick.stock].available || suspect_[pick.stock]) continue;
      suspect_[pick.stock] = true;
      suspects_.push_back(pick.stock);
    }
  }

  void move(OrderIndex order, std::uint32_t column) {
    const std::uint32_t before = std::exchange(chosen_[order], column);
    total_excess_ -= excess_[before];
    for (const Pick& pick : picks(before)) loads_[pick.stock] -= pick.quantity;
    add(column);
    work_ += picks(column).size();
  }

  std::vector<StockIndex> rows_over_allowance() {
    work_ += suspects_.size();
    for (const StockIndex row : suspects_) suspect_[row] = load_ratio(row) > allowance_;
    std::erase_if(suspects_, [this](StockIndex row) { return !suspect_[row]; });
    return suspects_;
  }

  // The subset is sized to the overshoot: redrawing much more would only upset the rows that fit.
  void redraw_some_users(StockIndex row) {
    const auto users = slice(users_, {first_user_[row], first_user_[row + 1]});
    work_ += users.size();
    double movable = 1;
    for (const User& user : users)
      movable += chosen_[user.order] == user.column ? static_cast<double>(user.quantity) : 0;
    const double overshoot = (load_ratio(row) - allowance_) * static_cast<double>(batch_.stock[row].available);
    const double probability = std::clamp(4 * overshoot / movable, 0.0, 0.5);
    for (const User& user : users) {
      if (chosen_[user.order] != user.column || !random_.chance(probability)) continue;
      move(user.order, column_at(plan_, user.order, random_.uniform()));
    }
  }

  // Orders above their mean cost draw again, among their columns that are not. One pass over them all is enough.
  void meet_cost() {
    for (std::size_t tried = 0; tried < undecided_.size() && total_excess_ > 0; ++tried, ++work_) {
      const OrderIndex order = undecided_[next_undecided_++ % undecided_.size()];
      if (excess_[chosen_[order]] <= 0) continue;
      std::uint32_t drawn = chosen_[order];
      double total = 0;
      for (std::uint32_t column = plan_.orders[order].begin; column < plan_.orders[order].end; ++column) {
        const double share = plan_.columns[column].share;
        if (excess_[column] > 0 || share <= 0 || picks(column).empty()) continue;
        total += share;
        if (random_.chance(share / total)) drawn = column;
      }
      move(order, drawn);
    }
  }

  const Batch& batch_;
  const FractionalPlan& plan_;
  Random random_;
  std::vector<double> excess_;         // by column
  std::vector<std::uint32_t> chosen_;  // by order
  std::vector<OrderIndex> undecided_;  // those with several columns, shuffled
  std::vector<QuantitySum> loads_;     // by stock row
  std::vector<bool> suspect_;          // by stock row: may be above the allowance
  std::vector<StockIndex> suspects_;
  std::vector<std::uint32_t> first_user_;  // of users_, by stock row
  std::vector<User> users_;
  std::size_t next_undecided_ = 0;
  std::size_t work_ = 0;
  double total_excess_ = 0;
  double allowance_ = 1;
};

}  // namespace

Rounded partial_resampling(const RoundingInput& input) {
  Resampler resampler(input);
  PaperReport report = report_on_full_shipment(input, "Partial resampling (Theorem 1)");
  report.allowance_factor = resampler.run();
  return {resampler.allocation(), report};
}

}  // namespace domsolve
