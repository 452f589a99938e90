// The penalties of route.hpp, term by term. They come from the very code that sums them.
#pragma once

#include <functional>

#include "domsolve/model/route.hpp"

namespace domsolve {

struct PenaltyTerm {
  enum class Kind : std::uint8_t { rule, wait, move };

  Kind kind = Kind::rule;
  std::uint32_t rule = kNone;  // of Batch::rules
  double unit = 0;
  double package = 0;
};
using PenaltyVisitor = std::function<void(const PenaltyTerm&)>;

// Those in Route::package and Route::unit.
void itemise_penalties(const Batch& batch, const Order& order, const Route& route, const PenaltyVisitor& visit);
// Those that unit_charge adds for a line.
void itemise_penalties(const Batch& batch, const Route& route, const Line& line, const PenaltyVisitor& visit);

}  // namespace domsolve
