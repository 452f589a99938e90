// One order's picks as packages, at the model's own charges.
#pragma once

#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/packing/packer.hpp"

namespace domsolve {

// A Pick::way that is none of the packer's: the order's assigned_service alone, which must take the package.
inline constexpr std::uint8_t kAssignedWay = 255;

class Shipping {
 public:
  struct Package {
    Route route;
    std::span<const Content> contents;
    Charge charge;
    const Packing* packing = nullptr;  // if it goes by parcels
    std::span<const Carriage> carriages;
  };
  // They count what is not shipped too.
  struct Totals {
    long double cost = 0;
    long double penalty = 0;
    long double revenue = 0;
    long double fill = 0;  // in thousandths
    long double units = 0;

    Totals& operator+=(const Totals& other);
  };

  explicit Shipping(const Batch& batch) : batch_(batch), packer_(batch) {}

  // Adds `share` of the order to `totals`, and calls visit(package) for each package, by store and then day.
  template <class Visit>
  void add(OrderIndex order, std::span<const Pick> picks, double share, Totals& totals, const Visit& visit) {
    begin(order, picks, share, totals);
    for (std::size_t next = 0; next < parts_.size();) {
      const Package package = package_at(order, next);
      totals.cost += share * package.charge.cost;
      totals.penalty += share * package.charge.penalty;
      next += package.contents.size();
      visit(package);
    }
  }

 private:
  struct Part {
    SourceIndex source;
    const Pick* pick;
  };

  void begin(OrderIndex index, std::span<const Pick> picks, double share, Totals& totals);
  Package package_at(OrderIndex order, std::size_t first);

  const Batch& batch_;
  Packer packer_;
  std::vector<Part> parts_;
  std::vector<Content> contents_;
  std::vector<Carriage> carriages_;
};

}  // namespace domsolve
