// A plan as a file states it: ids are text, and nothing has been compared with a batch.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/plan.hpp"

namespace domsolve {

struct StoredLine {
  std::string line;
  std::string item;
  Quantity quantity = 0;  // as written, so perhaps 0 or less
};

struct StoredShipment {
  std::string order;
  std::string store;
  double cost = 0;
  Range lines;  // of StoredPlan::shipped_lines
  std::optional<std::string> method;
  std::optional<double> days;
  std::optional<double> km;
};

struct StoredUnfulfilled {
  std::string order;
  std::string line;
  std::string item;
  Quantity quantity = 0;
  std::optional<Reason> reason;  // a plan from another solver may give none
};

struct StoredStoreLoad {
  std::string store;
  std::int64_t packages = 0;
  double units = 0;
  std::optional<std::int64_t> max_packages;
  std::optional<double> max_units;
};

// PriceList, with ids for indices. The prices are as written, so perhaps below 0.
struct StoredPrices {
  struct LineSurcharge {
    std::string order;
    std::string line;
    double amount = 0;
  };
  struct Stock {
    std::string store;
    std::string item;
    double price = 0;
    std::vector<PriceList::Surcharge> surcharges;
    std::vector<LineSurcharge> line_surcharges;
  };
  struct Capacity {
    std::string store;
    double package_price = 0;
    double unit_price = 0;
  };
  struct Shortage {
    std::string item;
    double price = 0;
  };

  std::vector<Stock> stock;
  std::vector<Capacity> capacity;
  std::vector<Shortage> shortage;
  double fill_price = 0;
};

struct StoredPlan {
  bool complete = true;  // what `status` claims
  Model model;
  Metrics metrics;  // its store_loads stay empty: see below
  std::vector<StoredStoreLoad> store_loads;
  std::vector<StoredShipment> shipments;  // in the order of the file
  std::vector<StoredLine> shipped_lines;
  std::vector<StoredUnfulfilled> unfulfilled;
  std::vector<std::string> warnings;
  std::optional<StoredPrices> prices;

  [[nodiscard]] double value() const { return model.objective == Objective::cost ? metrics.cost : metrics.profit; }
};

}  // namespace domsolve
