// The keys of a plan as a tree, each with the place where its value goes.
#pragma once

#include <span>
#include <string_view>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

struct PlanField {
  enum Need : std::uint8_t { optional, required };

  std::string_view key;
  Need need = optional;
  // Takes a single value. For an object it is called first, if set, to add the record that the members then fill.
  void (*read)(StoredPlan& plan, const Scalar& value) = nullptr;
  std::span<const PlanField> members;  // of an object
  bool is_list = false;                // a list of such values or objects
};

// The root of the tree.
const PlanField& plan_field();

}  // namespace domsolve
