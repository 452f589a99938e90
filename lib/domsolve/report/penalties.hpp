// Penalties, itemised by the rule or the key that they come from.
#pragma once

#include <map>
#include <span>
#include <string>
#include <tuple>

#include "domsolve/model/plan.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/report/usage.hpp"

namespace domsolve {

struct PenaltySource {
  enum class Kind : std::uint8_t { rule, wait, late, move, keep, forecast, overtime, cap };
  // The keys of the batch.
  static constexpr std::array<std::string_view, 8> kKeys{"rules", "wait_penalty", "late_penalty", "move_penalty",
                                                         "keep",  "keep",         "overtime",     "caps"};

  Kind kind = Kind::rule;
  std::uint32_t rule = kNone;     // of Batch::rules
  std::uint32_t service = kNone;  // of a cap

  // A shelf's steps count as `forecast` where the forecast wrote any of them.
  [[nodiscard]] bool keeps_stock() const { return kind == Kind::keep || kind == Kind::forecast; }
  [[nodiscard]] std::string_view key() const { return kKeys[static_cast<std::size_t>(kind)]; }
  friend bool operator<(const PenaltySource& a, const PenaltySource& b) {
    return std::tie(a.kind, a.rule, a.service) < std::tie(b.kind, b.rule, b.service);
  }
};

inline constexpr PenaltySource kWaiting{PenaltySource::Kind::wait};
inline constexpr PenaltySource kLateness{PenaltySource::Kind::late};
inline constexpr PenaltySource kMoving{PenaltySource::Kind::move};

// Those that come to 0 are left out.
using Penalties = std::map<PenaltySource, double>;

void add_penalty(Penalties& penalties, PenaltySource source, double amount);
void add_penalties(Penalties& penalties, const Penalties& more);
double sum_of(const Penalties& penalties);
// Those that are higher than before, and by how much.
Penalties rises(const Penalties& after, const Penalties& before);

// Of sending these parts by the route, their parcels' lateness aside. Where they join a package, not that package's
// own.
Penalties penalties_of(const Batch& batch, const Order& order, const Route& route, std::span<const ShippedLine> parts,
                       bool joins = false);
// Of a shipment of a valid plan, but for the steps of limits, which it shares with others.
Penalties penalties_of(const Batch& batch, const Plan& plan, const Shipment& shipment);
double late_penalty_of(std::span<const Carriage> carriages, const Parcel& parcel);

// Of a limit that has steps.
PenaltySource source_of_steps(const Batch& batch, const Limits& limits, LimitIndex limit);
// What the steps of limits would charge for using that much more, once so much is given back.
Penalties step_penalties(const Batch& batch, const Usage& usage, const Uses& wanted, const Uses& given_back);

// The rule's name, or its place in the batch where it has none.
std::string rule_name(const Batch& batch, std::uint32_t rule);
// `the rule "shops last"`, or "waiting".
std::string penalty_words(const Batch& batch, PenaltySource source);
// "a penalty of 0.40 for waiting and 2.00 for arriving late"
std::string penalties_words(const Batch& batch, const Penalties& penalties);

}  // namespace domsolve
