// Two plans side by side. It needs no batch, and the plans may list things in any order.
#pragma once

#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

struct PlanDiff {
  struct Figure {
    std::string_view name;  // its key in `metrics`
    double before = 0;
    double after = 0;
    bool regressed = false;  // only ever fill and the objective
  };

  enum class Change : std::uint8_t { moved, rescheduled, repacked, repriced, ships_more, ships_less, added, removed };
  static constexpr std::array<std::string_view, 8> kChangeNames{"moved",      "rescheduled", "repacked", "repriced",
                                                                "ships_more", "ships_less",  "added",    "removed"};

  // An order in one of the plans.
  struct Side {
    std::vector<std::string> stores;  // sorted, each once; so too the other lists
    double cost = 0;
    double units = 0;
    std::vector<std::int64_t> days;
    std::vector<std::string> services;
    std::vector<std::string> cartons;
    std::size_t parcels = 0;
  };
  struct ChangedOrder {
    std::string id;
    Change change = Change::moved;
    std::optional<Side> before;
    std::optional<Side> after;
  };

  // What goes by a service, or in a carton, in one of the plans.
  struct Spend {
    std::int64_t parcels = 0;
    double cost = 0;
  };
  struct SpendChange {
    Spend before;
    Spend after;
  };

  double tolerance = 0;
  bool proportional = false;
  // Where the new plan ships more at a cost out of all proportion: a sentence that says so.
  std::optional<std::string> disproportion;
  std::vector<Figure> figures;
  std::vector<std::string> notes;    // what makes the two hard to compare
  std::size_t order_count = 0;       // in either plan
  std::vector<ChangedOrder> orders;  // those that lost units first, then by how much their cost changed
  std::map<std::string, SpendChange> services;
  std::map<std::string, SpendChange> cartons;
  int version = 1;  // the newer of the two

  [[nodiscard]] bool regressed() const;
};

// A regression is a fill or an objective (the new plan's) that is worse by more than `tolerance` times the old value.
// With the cost objective fill comes first, so a plan whose fill rose has none. With `proportional`, the objective
// may then rise only by as great a share as fill did.
PlanDiff diff_plans(const StoredPlan& before, const StoredPlan& after, double tolerance, bool proportional = false);

// The list of orders is cut to `most_orders`, and says so.
void write_diff_text(std::ostream& out, const PlanDiff& diff, std::size_t most_orders);

}  // namespace domsolve
