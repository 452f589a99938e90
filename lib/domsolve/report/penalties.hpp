// Penalties, itemised by the rule or the key that they come from. model/route.hpp gives only their sums.
#pragma once

#include <map>
#include <span>
#include <string>

#include "domsolve/model/plan.hpp"
#include "domsolve/model/route.hpp"

namespace domsolve {

struct PenaltySource {
  enum class Kind : std::uint8_t { rule, wait, late, move };
  // The keys of the batch.
  static constexpr std::array<std::string_view, 4> kKeys{"rules", "wait_penalty", "late_penalty", "move_penalty"};

  Kind kind = Kind::rule;
  std::uint32_t rule = kNone;  // of Batch::rules

  [[nodiscard]] std::string_view key() const { return kKeys[static_cast<std::size_t>(kind)]; }
  friend bool operator<(const PenaltySource& a, const PenaltySource& b) {
    return std::pair(a.kind, a.rule) < std::pair(b.kind, b.rule);
  }
};

inline constexpr PenaltySource kWaiting{PenaltySource::Kind::wait};
inline constexpr PenaltySource kLateness{PenaltySource::Kind::late};
inline constexpr PenaltySource kMoving{PenaltySource::Kind::move};

// Those that come to 0 are left out.
using Penalties = std::map<PenaltySource, double>;

void add_penalty(Penalties& penalties, PenaltySource source, double amount);
double sum_of(const Penalties& penalties);
// Those that are higher than before, and by how much.
Penalties rises(const Penalties& after, const Penalties& before);

// Of sending these parts by the route, their parcels' lateness aside. Where they join a package, not that package's
// own.
Penalties penalties_of(const Batch& batch, const Order& order, const Route& route, std::span<const ShippedLine> parts,
                       bool joins = false);
// Of a shipment of a valid plan.
Penalties penalties_of(const Batch& batch, const Plan& plan, const Shipment& shipment);

// The rule's name, or its place in the batch where it has none.
std::string rule_name(const Batch& batch, std::uint32_t rule);
// `the rule "shops last"`, or "waiting".
std::string penalty_words(const Batch& batch, PenaltySource source);
// "a penalty of 0.40 for waiting and 2.00 for arriving late"
std::string penalties_words(const Batch& batch, const Penalties& penalties);

}  // namespace domsolve
