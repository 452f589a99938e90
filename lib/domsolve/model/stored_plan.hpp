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

struct StoredParcel {
  std::string service;
  std::string zone;
  std::optional<double> kg;
  std::optional<double> days;
  double cost = 0;
  Range lines;  // of StoredPlan::parcel_lines, which name no item
  std::optional<std::string> carton;
};

struct StoredShipment {
  std::string order;
  std::string store;
  double cost = 0;
  Range lines;  // of StoredPlan::shipped_lines
  std::optional<std::string> method;
  std::optional<double> days;
  std::optional<double> km;
  std::int64_t day = 0;
  Range parcels;  // of StoredPlan::parcels
};

struct StoredUnfulfilled {
  std::string order;
  std::string line;
  std::string item;
  Quantity quantity = 0;
  std::optional<Reason> reason;  // a plan from another solver may give none
};

struct StoredInvalidAssignment {
  std::string order;
  std::string line;
  std::string store;
  AssignmentReport::Cause cause = AssignmentReport::Cause::oversold;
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
    std::int64_t day = 0;
  };
  struct Capacity {
    std::string store;
    std::int64_t day = 0;
    std::array<double, kCapacityKinds.size()> prices{};
  };
  struct Shortage {
    std::string item;
    double price = 0;
  };
  struct CapPrice {
    std::string service;
    std::int64_t cap = 1;  // its position among the service's, from 1
    std::optional<std::string> store;
    std::int64_t day = 0;
    double price = 0;
  };

  std::vector<Stock> stock;
  std::vector<Capacity> capacity;
  std::vector<CapPrice> caps;
  std::vector<Shortage> shortage;
  double fill_price = 0;
};

struct StoredPlan {
  int version = 1;
  bool complete = true;  // what `status` claims
  Model model;
  Metrics metrics;  // its store_loads and invalid assignments stay empty: see below
  std::optional<double> objective;
  std::vector<StoredInvalidAssignment> invalid_assignments;
  std::vector<StoredStoreLoad> store_loads;
  std::vector<StoredShipment> shipments;  // in the order of the file
  std::vector<StoredLine> shipped_lines;
  std::vector<StoredParcel> parcels;
  std::vector<StoredLine> parcel_lines;
  std::vector<StoredUnfulfilled> unfulfilled;
  std::vector<std::string> warnings;
  std::optional<StoredPrices> prices;

  [[nodiscard]] double value() const { return metrics.objective(model.objective); }
};

}  // namespace domsolve
