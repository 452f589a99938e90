// What a plan gains over the routing that a retailer would have without it.
#pragma once

#include <optional>
#include <string>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// Each gain is above 0 where the plan is the better. Money is cost or profit, as the model says, and has no penalties.
struct Saving {
  bool against_assigned = false;  // the lines' assigned_store; otherwise routing order by order
  Objective objective = Objective::cost;
  double base_money = 0;
  double money = 0;
  double fill = 0;
  std::optional<double> units;  // an older plan does not say, where orders differ in priority
  double penalty = 0;

  [[nodiscard]] std::string_view base_words() const {
    return against_assigned ? "today's routing" : "routing order by order";
  }
};

// From the plan's stages. Nothing for a plan that has no such stage, that is that routing itself, or that oversells.
std::optional<Saving> saving_of(const Batch& batch, const Plan& plan);

// The priority of all orders, where they have the same. Fill is then units in another scale.
std::optional<double> common_priority(const Batch& batch);

// "ships 2 more units". Empty where the two ship as much.
std::string shipping_change_words(const Saving& saving);

// "saves 12.50 (3.1%) against routing order by order, which costs 403.00"
std::string saving_words(const Saving& saving);

}  // namespace domsolve
