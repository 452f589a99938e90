#pragma once

#include <span>
#include <vector>

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/order_solver.hpp"
#include "domsolve/solver/search/trial.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// How an order sees the stock when it is planned again.
struct Outlook {
  double free_price = 0;     // the share of its price that free stock costs
  bool may_eject = false;    // it may take what others hold, at the full price
  double eject_cost = 0;     // and at up to this much more, drawn for each option
  double noise = 0;          // each package costs up to this share more, drawn for each store
  bool may_give_up = false;  // with `cost`: it leaves a line that costs more than its fill is priced at
  LineIndex barred_line = kNone;
  StoreIndex barred_store = kNone;  // for barred_line, or for all lines if there is none
  LineIndex favoured_line = kNone;
  double favour = 0;  // what shipping favoured_line is worth beyond its due
  std::int64_t max_nodes = 50;
};

// Gives some or all lines of an order their best places in a Trial. It keeps the order's own terms. It stays within
// stock and capacity unless it may eject; the caller then makes the room.
class Replanner {
 public:
  Replanner(const Problem& problem, const State& state, const Prices& prices, Trial& trial)
      : problem_(problem), state_(state), prices_(prices), trial_(trial) {}

  // `lines` must be all of a whole order that ships nothing. If they cannot all ship, none of a whole order does.
  void replan(OrderIndex order, const Menu& menu, std::span<const LineIndex> lines, const Outlook& outlook,
              Random& random);

  std::int64_t take_work() { return std::exchange(work_, 0) + solver_.take_work(); }

 private:
  struct Request {
    OrderIndex order;
    const Menu& menu;
    const Outlook& outlook;
    Random& random;
  };
  struct Place {
    std::uint32_t stamp = 0;
    std::uint32_t source = kNone;  // of the OrderProblem's stores; kNone if it cannot send a package
    Quantity free_units = kUnlimited;
  };

  bool place_lines(const Request& request, std::span<const LineIndex> lines);
  const Place& place_of(const Request& request, std::uint32_t menu_store);
  void add_demand(const Request& request, LineIndex line);
  [[nodiscard]] Quantity ejectable(const Request& request, StockIndex stock, Quantity free, Quantity taken) const;
  [[nodiscard]] bool overdraws(const Share& share) const;

  const Problem& problem_;
  const State& state_;
  const Prices& prices_;
  Trial& trial_;
  OrderProblem order_;
  OrderSolver solver_;
  std::vector<Place> places_;  // by store of the menu
  std::uint32_t stamp_ = 0;
  std::int64_t open_packages_ = 0;
  Quantity least_package_ = 0;
  std::vector<LineIndex> crowded_out_;
  std::vector<LineIndex> retried_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
