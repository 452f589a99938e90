// Gives some or all lines of an order their best sources in a Trial. It keeps the order's own terms. It stays within
// every limit unless it may eject; the caller then makes the room.
#pragma once

#include <utility>
#include <vector>

#include "domsolve/solver/pricing/order_solver.hpp"
#include "domsolve/solver/search/trial.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// How an order sees the limits when it is planned again. What it takes of one costs
//
//   its penalty + free_price * max(0, its price - its penalty)    where there is room
//   its price + up to eject_cost                                  where another order must give way
struct ReplanOptions {
  double free_price = 0;
  bool may_eject = false;
  bool ejects_penalised = false;  // also rather than pay a penalty above the price
  double eject_cost = 0;          // drawn for each option
  bool may_give_up = false;       // with `cost`: it leaves a line that costs more than its fill is priced at
  bool lines_apart = false;  // each line ships whole if it can, whatever it earns and whatever becomes of the others
  bool by_distance = false;  // not by cost: see nearest.hpp
  LineIndex barred_line = kNone;
  SourceIndex barred_source = kNone;  // for that line
  std::int64_t max_nodes = 50;
};

class Replanner {
 public:
  Replanner(const Problem& problem, const State& state, const Prices& prices, Trial& trial, MenuMaker& maker)
      : problem_(problem),
        state_(state),
        prices_(prices),
        trial_(trial),
        parceller_(problem, maker),
        solver_(&problem.methods) {}

  // `lines` are sorted, and must be all of a whole order that ships nothing. If they cannot all ship, none of a whole
  // order does.
  void replan(OrderIndex order, const Menu& menu, std::span<const LineIndex> lines, const ReplanOptions& options,
              Random& random);
  // Packs the order's packages as they stand, within the caps. Returns whether all of them fit.
  bool repack(OrderIndex order);

  // Of the last plan, as the options made it look.
  [[nodiscard]] double cost() const { return cost_; }
  std::int64_t take_work() { return std::exchange(work_, 0) + solver_.take_work() + cap_tables_.take_work(); }

 private:
  struct Request {
    OrderIndex order;
    const Menu* menu;
    const ReplanOptions& options;
    Random& random;
    bool retry = false;
  };
  struct Origin {
    std::uint32_t stamp = 0;
    std::uint32_t source = kNone;  // of the OrderProblem's; kNone if it cannot send a package
    Quantity free_units = kUnlimited;
  };
  // How much of a row a line has in view.
  struct Reach {
    Quantity free;
    Quantity most;
  };

  SourceIndex try_plan(const Request& request, std::span<const LineIndex> lines);
  void plan_lines(const Request& request, std::span<const LineIndex> lines);
  void adopt(const Request& request, std::span<const LineIndex> lines, const OrderChoice& choice);
  void drop_what_may_not_ship(const Request& request, std::span<const LineIndex> lines);
  bool pack(const Request& request);
  void release_order(OrderIndex order);
  void trim_package(const Request& request, SourceIndex source, bool keeps_some);
  bool is_best_piece(const Menu& menu, std::uint32_t origin);
  void add_origin(const Request& request, std::uint32_t menu_origin);
  void add_demand(const Request& request, LineIndex line);
  std::span<const CapTerms> cap_terms(const Request& request, SourceIndex source);
  [[nodiscard]] double unpenalised_steps(const Draw& draw, const LineShape& shape) const;
  [[nodiscard]] double skip_cost(LineIndex line) const;
  [[nodiscard]] Reach reach_of(const Request& request, const LineShape& shape, StockIndex stock) const;

  const Problem& problem_;
  const State& state_;
  const Prices& prices_;
  Trial& trial_;
  Parceller parceller_;
  CapTables cap_tables_;
  std::vector<CapTerms> terms_;
  double cap_eject_cost_ = 0;  // drawn for each order
  OrderProblem order_;
  OrderSolver solver_;
  std::vector<Origin> origins_;  // by source of the menu
  std::uint32_t stamp_ = 0;
  std::int64_t open_packages_ = 0;
  Quantity least_package_ = 0;
  std::vector<LineIndex> crowded_out_;
  std::vector<LineIndex> retried_;
  SourceIndex crowded_source_ = kNone;
  std::vector<SourceIndex> failed_;  // where what seemed to fit did not
  std::vector<Share> shares_;
  double cost_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
