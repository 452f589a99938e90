// The result of a solve, in the indices of its batch. docs/format.md defines the keys.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/limits.hpp"
#include "domsolve/model/types.hpp"

namespace domsolve {

struct ShippedLine {
  LineIndex line = 0;
  Quantity quantity = 0;
};

struct Parcel {
  std::uint32_t service = 0;  // of Batch::services
  std::uint32_t zone = 0;     // of its zone_prices
  double kg = 0;              // billed
  double days = 0;            // from day 0 until it arrives
  double cost = 0;
  Range lines;                   // of Plan::parcel_lines
  std::uint32_t carton = kNone;  // of Batch::cartons
};

struct Shipment {
  OrderIndex order = 0;
  StoreIndex store = 0;
  double cost = 0;
  Range lines;  // of Plan::shipped_lines
  Day day = 0;
  Range parcels;  // of Plan::parcels
};

enum class Reason : std::uint8_t {
  unknown_item,
  arrives_late,
  too_heavy,
  out_of_stock,
  no_route,
  needs_split,
  stock_contended,
  store_capacity,
  order_incomplete,
  unprofitable,
  not_drawn,
  not_reached,
  service_cap,
};
inline constexpr std::array<std::string_view, 13> kReasonNames{
    "unknown_item", "arrives_late",    "too_heavy",      "out_of_stock",     "no_route",
    "needs_split",  "stock_contended", "store_capacity", "order_incomplete", "unprofitable",
    "not_drawn",    "not_reached",     "service_cap"};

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
  double objective = 0;  // cost or profit, as the model says, with penalties
  double fill = 0;
  double units_oversold = 0;
  double penalty = 0;
  std::optional<double> units_shipped;  // older plans do not say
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

// How a plan stands to the lines' assigned_store, where any has one.
struct AssignmentReport {
  enum class Cause : std::uint8_t {
    oversold,       // the store has too little, once earlier orders have theirs
    over_capacity,  // it has the stock, but may send no more
    not_allowed,    // a rule keeps it from the line or from the order, or no service takes the line
    splits_order,   // the order's split, `whole` or max_packages
  };
  static constexpr std::array<std::string_view, 4> kCauseNames{"oversold", "over_capacity", "not_allowed",
                                                               "splits_order"};
  struct Invalid {
    LineIndex line = 0;
    Cause cause = Cause::oversold;
  };

  std::int64_t lines = 0;        // that have one
  std::int64_t lines_moved = 0;  // of those, the lines that do not ship from it in full
  std::vector<Invalid> invalid;  // the assignments that no plan could keep along with the earlier ones, by line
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
  std::int64_t parcels = 0;
  double penalty = 0;
  std::optional<AssignmentReport> assignments;

  [[nodiscard]] double objective(Objective kind) const {
    return kind == Objective::cost ? cost + penalty : profit - penalty;
  }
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
    // Of one unit. A line pays the prices and surcharges of all the rows that it counts against. The last row of a
    // store and item includes the item's shortage price.
    double price = 0;
    std::vector<Surcharge> surcharges;
    std::vector<LineSurcharge> line_surcharges;
  };
  struct Capacity {
    StoreIndex store = 0;
    Day day = 0;
    std::array<double, kCapacityKinds.size()> prices{};  // of one package, or of one unit
  };
  // What an item that is short across all stores is worth wherever it is: for each unit of
  // fill with `cost`, for each unit with `profit`.
  struct Shortage {
    ItemIndex item = 0;
    double price = 0;
  };

  // Of one parcel under a cap.
  struct CapPrice {
    std::uint32_t service = 0;
    std::uint32_t cap = 0;     // of its caps
    StoreIndex store = kNone;  // only with `each_store`
    Day day = 0;
    double price = 0;
  };

  std::vector<Stock> stock;
  std::vector<Capacity> capacity;
  std::vector<CapPrice> caps;
  std::vector<Shortage> shortage;
  double fill_price = 0;  // of one unit of fill; `cost` only
};

struct Plan {
  int version = 1;
  Model model;
  Metrics metrics;
  std::vector<Shipment> shipments;  // by order, then store, then day
  std::vector<ShippedLine> shipped_lines;
  std::vector<Parcel> parcels;
  std::vector<ShippedLine> parcel_lines;
  std::vector<Unfulfilled> unfulfilled;  // by line
  std::vector<std::string> warnings;
  std::optional<PriceList> prices;

  [[nodiscard]] bool complete() const { return unfulfilled.empty(); }
  [[nodiscard]] double value() const { return metrics.objective(model.objective); }
};

inline double relative_gap(double value, double bound) {
  const double scale = std::max(std::abs(value), std::abs(bound));
  return scale == 0 ? 0 : std::abs(value - bound) / scale;
}

}  // namespace domsolve
