// What a carton takes, what a parcel costs and when it arrives, as docs/format.md states it. This says again what the
// packer knows, with no shortcut, so that a fault in either shows as a disagreement.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve::audit {

inline constexpr double kSlack = 1e-6;  // of every comparison of weight or size

// What one parcel holds.
struct Goods {
  struct Sized {
    const SidesCm* sides = nullptr;
    std::int64_t units = 0;
  };

  double kg = 0;
  double litres = 0;
  std::vector<Sized> sized;
  bool has_unsized = false;
  bool ships_alone = false;    // some of it does
  const Item* unit = nullptr;  // where it is one whole unit and no more

  void clear();
  void add(const Item& item, Quantity quantity);
};

inline double litres_of(const SidesCm& sides) { return sides[0] * sides[1] * sides[2] / 1000; }

// Never what ships alone.
bool takes(const Carton& carton, const Goods& goods);
// Whether the service takes parcels in that carton, or with kNone in no carton.
bool carries(const Batch& batch, const Service& service, std::uint32_t carton);
// Whether the goods may leave that store in no carton.
bool may_go_bare(const Batch& batch, StoreIndex store, const Goods& goods);

// A parcel as its carrier sees it.
struct Outside {
  double kg = 0;
  double litres = 0;  // counts only where there are no sides
  const SidesCm* sides = nullptr;
  double carton_cost = 0;
};
// In that carton, or with kNone in none.
Outside outside_of(const Batch& batch, const Goods& goods, std::uint32_t carton);

struct Billed {
  double kg = 0;
  double cost = kInfinity;  // so it stays if the service refuses the parcel
  const SizeRule* forbidden_by = nullptr;
};
// More weight or volume never makes it cheaper.
Billed bill(const Service& service, const ZoneRow& zone, const Order& order, const Outside& outside);

// The days from day 0 until a parcel arrives.
double arrival(const Store& store, Day day, const Service& service, const ZoneRow& zone);

// The rules that name services.
class ServiceRules {
 public:
  explicit ServiceRules(const Batch& batch);

  [[nodiscard]] bool any_on(std::uint32_t service) const { return !rules_[service].empty(); }
  // The first that keeps the item off the service, or null. `km` is from the store to the order.
  [[nodiscard]] const Rule* forbidding(std::uint32_t service, const Order& order, StoreIndex store,
                                       std::optional<double> km, const Item& item) const;

 private:
  const Batch& batch_;
  std::vector<std::vector<const Rule*>> rules_;  // by service
};

}  // namespace domsolve::audit
