// The parcels of all an order's packages: what they come to, and what they use of carriers' caps.
#pragma once

#include <functional>
#include <vector>

#include "domsolve/solver/pricing/menu_maker.hpp"
#include "domsolve/solver/pricing/ways.hpp"

namespace domsolve {

using CappedList = Few<CappedParcels, 1>;

// Of the package from that source.
inline std::uint8_t way_of(std::span<const CappedParcels> capped, SourceIndex source) {
  const auto found = std::ranges::find(capped, source, &CappedParcels::source);
  return found == capped.end() ? 0 : found->way;
}

struct Parcelling {
  double cost = 0;
  CappedList capped;  // by source
  // What the packages without tables or caps cost, so that a move packs only those that it changes.
  struct Known {
    std::uint64_t hash;  // of source and contents
    double cost;
  };
  Few<Known, 1> known;
};

class Parceller {
 public:
  // The caps' terms at a source, once the order's earlier packages have those parcels.
  using Terms = std::function<std::span<const CapTerms>(SourceIndex, const Parcelling&)>;

  Parceller(const Problem& problem, MenuMaker& maker) : problem_(problem), maker_(maker) {}

  // Packs each package in its cheapest way at the terms, or without terms in the way that its picks name. It reads the
  // tables of `menu` where it has them, and otherwise packs.
  const Parcelling& pack(OrderIndex order, std::span<const Pick> picks, const Menu* menu, const Terms& terms = {});
  // The same for the order's shares in a State or a Trial.
  template <class Plan>
  const Parcelling& pack_shares(OrderIndex order, const Plan& plan, const Menu* menu, const Terms& terms) {
    picks_.clear();
    for (LineIndex line = problem_.orders[order].lines.begin; line < problem_.orders[order].lines.end; ++line) {
      for (const Draw& draw : plan.shares(line)) picks_.push_back({draw, line});
    }
    return pack_own(order, menu, terms, plan.parcels(order).known);
  }

  // Whether any service from that source to the order has room for a parcel.
  [[nodiscard]] bool has_service(OrderIndex order, SourceIndex source, std::span<const CapTerms> terms);

  // Of the last call: the sources whose packages had no way with room. They are left out of its result.
  [[nodiscard]] std::span<const SourceIndex> misfits() const { return misfits_; }

 private:
  const Parcelling& pack_own(OrderIndex order, const Menu* menu, const Terms& terms,
                             std::span<const Parcelling::Known> known);
  void add_untabled(OrderIndex order, const Pick& pick, const Terms& terms, std::span<const Parcelling::Known> known);
  void add_package(std::span<const MenuWay> ways, const Pick& pick, const Terms& terms);

  const Problem& problem_;
  MenuMaker& maker_;
  Allocation picks_;
  std::vector<Content> contents_;
  std::vector<Carriage> carriages_;
  Parcelling result_;
  std::vector<SourceIndex> misfits_;
};

}  // namespace domsolve
