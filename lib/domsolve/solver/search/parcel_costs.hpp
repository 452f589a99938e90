// What the parcels of all an order's packages come to, in a State or a Trial.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/menu_maker.hpp"
#include "domsolve/solver/search/state.hpp"

namespace domsolve {

class ParcelCosts {
 public:
  ParcelCosts(const Problem& problem, MenuMaker& maker) : problem_(problem), maker_(maker) {}

  // From the tables of `menu` where it has them, and otherwise by packing.
  template <class Plan>
  double of(OrderIndex order, const Plan& plan, const Menu* menu = nullptr) {
    const OrderShape& shape = problem_.orders[order];
    if (shape.parcels == Parcels::none) return 0;
    parts_.clear();
    for (LineIndex line = shape.lines.begin; line < shape.lines.end; ++line) {
      for (const Share& share : plan.shares(line)) parts_.push_back({share.source, {line, share.quantity}});
    }
    return sum(order, shape.parcels == Parcels::tabled ? menu : nullptr);
  }

 private:
  struct Part {
    SourceIndex source;
    Content content;
  };

  double sum(OrderIndex order, const Menu* menu);
  [[nodiscard]] std::size_t table_entry(Range lines) const;

  const Problem& problem_;
  MenuMaker& maker_;
  std::vector<Part> parts_;
  std::vector<Content> contents_;
};

}  // namespace domsolve
