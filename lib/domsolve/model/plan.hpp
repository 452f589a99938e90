// The result of a solve, in the indices of its batch. docs/format.md defines the keys.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

struct ShippedLine {
  LineIndex line = 0;
  Quantity quantity = 0;
};

struct Shipment {
  OrderIndex order = 0;
  StoreIndex store = 0;
  double cost = 0;
  Range lines;  // of Plan::shipped_lines
};

enum class Reason : std::uint8_t {
  unknown_item,
  out_of_stock,
  no_route,
  needs_split,
  stock_contended,
  store_capacity,
  order_incomplete,
  unprofitable,
  not_drawn,
};
inline constexpr std::array<std::string_view, 9> kReasonNames{"unknown_item",     "out_of_stock",    "no_route",
                                                              "needs_split",      "stock_contended", "store_capacity",
                                                              "order_incomplete", "unprofitable",    "not_drawn"};

struct Unfulfilled {
  LineIndex line = 0;
  Quantity quantity = 0;
  Reason reason = Reason::stock_contended;
};

enum class StopReason : std::uint8_t { effort, gap, time_limit, signal };
inline constexpr std::array<std::string_view, 4> kStopReasonNames{"effort", "gap", "time_limit", "signal"};

// Where one stage of the pipeline left the plan.
struct Stage {
  std::string name;
  double objective = 0;  // cost or profit, as the model says
  double fill = 0;
  double units_oversold = 0;
};

struct StoreLoad {
  StoreIndex store = 0;
  std::int64_t packages = 0;
  double units = 0;
};

// What --algorithm paper reports on its theorem.
struct PaperReport {
  std::string rounding;  // its name in the paper, such as "Algorithm 2.1"
  double lp_value = 0;
  bool lp_optimal = false;      // false where the LP stopped at a limit
  double worst_load_ratio = 0;  // the greatest of units shipped / units in stock
  bool assumption_holds = false;
  std::string assumption;                  // in words
  std::optional<double> allowance_factor;  // the factor that partial resampling ended at
};

struct Metrics {
  double cost = 0;
  double revenue = 0;
  double profit = 0;
  std::int64_t packages = 0;
  double units_ordered = 0;
  double units_shipped = 0;
  double units_oversold = 0;
  double fill = 0;
  std::optional<double> fill_bound;
  std::optional<double> bound;  // every solve gives one; a plan from elsewhere may not
  std::optional<double> gap;
  std::optional<StopReason> stopped_by;
  std::vector<Stage> stages;
  std::vector<StoreLoad> store_loads;  // every store, in the batch's order
  std::optional<PaperReport> paper;
};

// The multipliers behind `bound`. All are 0 or more, and those that are 0 are left out.
struct PriceList {
  // A line of exactly this quantity that ships whole from the row pays this, on top of the price of its units.
  struct Surcharge {
    Quantity quantity = 0;
    double amount = 0;
  };
  // And this one line pays this much more.
  struct LineSurcharge {
    LineIndex line = 0;
    double amount = 0;
  };
  struct Stock {
    StockIndex stock = 0;
    double price = 0;  // of one unit, its item's shortage price included
    std::vector<Surcharge> surcharges;
    std::vector<LineSurcharge> line_surcharges;
  };
  struct Capacity {
    StoreIndex store = 0;
    double package_price = 0;
    double unit_price = 0;
  };
  // What an item that is short across all stores is worth wherever it is: for each unit of
  // fill with `cost`, for each unit with `profit`.
  struct Shortage {
    ItemIndex item = 0;
    double price = 0;
  };

  std::vector<Stock> stock;
  std::vector<Capacity> capacity;
  std::vector<Shortage> shortage;
  double fill_price = 0;  // of one unit of fill; `cost` only
};

struct Plan {
  Model model;
  Metrics metrics;
  std::vector<Shipment> shipments;  // by order, then store
  std::vector<ShippedLine> shipped_lines;
  std::vector<Unfulfilled> unfulfilled;  // by line
  std::vector<std::string> warnings;
  std::optional<PriceList> prices;

  [[nodiscard]] bool complete() const { return unfulfilled.empty(); }
  [[nodiscard]] double value() const { return model.objective == Objective::cost ? metrics.cost : metrics.profit; }
};

inline double relative_gap(double value, double bound) {
  const double scale = std::max(std::abs(value), std::abs(bound));
  return scale == 0 ? 0 : std::abs(value - bound) / scale;
}

}  // namespace domsolve
