// The first of some rows that reaches a distance. Only a row that reaches further than all before it can be that one,
// so those are kept, and searched by halves.
#pragma once

#include <algorithm>
#include <span>

#include "domsolve/model/types.hpp"

namespace domsolve::route_index {

struct Reach {
  double km = 0;
  std::uint32_t row = 0;
};

// Rows must come in order.
inline void add_reach(std::vector<Reach>& reaches, Reach reach) {
  if (reaches.empty() || reach.km > reaches.back().km) reaches.push_back(reach);
}

// Pass kInfinity for a distance that is unknown. Returns kNone if no row reaches.
inline std::uint32_t first_to_reach(std::span<const Reach> reaches, double km) {
  if (reaches.empty() || reaches.back().km < km) return kNone;
  // Without branches, which a processor cannot foresee as it goes from store to store.
  const Reach* first = reaches.data();
  for (std::size_t count = reaches.size(); count > 1; count -= count / 2) {
    first += first[count / 2 - 1].km < km ? count / 2 : 0;
  }
  return first->row;
}

}  // namespace domsolve::route_index
