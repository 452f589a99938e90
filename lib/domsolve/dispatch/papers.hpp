// What the files of one day are written from.
#pragma once

#include "domsolve/dispatch/matching.hpp"
#include "domsolve/dispatch/order_export.hpp"
#include "domsolve/dispatch/shelves.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// What takes one label. Under rates or lanes, a package is one parcel.
struct LabelledParcel {
  std::string_view service;  // or the rate's method; empty if there is neither
  const Carton* carton = nullptr;
  std::optional<double> kg;  // real, with the carton; none unless every item has a weight
  std::optional<SidesCm> sides;
  std::span<const ShippedLine> lines;
};

struct ItemToPick {
  ItemIndex item = 0;
  Quantity quantity = 0;
  std::string bins;
};

struct Papers {
  const Batch& batch;
  const Plan& plan;
  Day day;
  std::string_view date;  // may be empty
  const LineOrigins& origins;
  const OrderExport& orders;
  const Shelves& shelves;

  // Those of the same order, on any day.
  [[nodiscard]] std::span<const Shipment> packages_with(const Shipment& package) const;
  // The order's id, a dash, and the package's number within the order.
  [[nodiscard]] std::string package_id(const Shipment& package) const;
  [[nodiscard]] std::vector<LabelledParcel> parcels_of(const Shipment& package) const;
  // The export's cells of the package's first line, with the fields of its order.
  [[nodiscard]] OrderExport::Cells order_cells(const Shipment& package) const;
};

// All that one store sends on the day.
struct StoreWork {
  StoreIndex store = 0;
  std::vector<const Shipment*> packages;
};

// With kits taken apart, in the order of their bins and then of their ids. Those without a bin come last.
std::vector<ItemToPick> items_to_pick(const Papers& papers, const StoreWork& work);

}  // namespace domsolve
