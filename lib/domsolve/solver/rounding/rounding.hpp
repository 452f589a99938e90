// The published roundings, from a solution of the configuration LP. docs/roundings.md states each with its guarantee.
#pragma once

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

struct Rounded {
  Allocation allocation;
  PaperReport report;  // all but lp_value and lp_optimal
};

// Runs the rounding of the model's objective and split, seeded by model.seed. With `cost` the result may exceed stock.
// It ignores store capacities, and keeps every rule of a single order. Every pick is from a stock row that some
// column offers to that line.
Rounded round_by_paper(const Batch& batch, const Model& model, double epsilon, const FractionalPlan& plan);

// Gives each order one of its columns, each with the probability keep_probability × share, or else nothing.
Allocation draw_columns(const FractionalPlan& plan, double keep_probability, std::uint64_t seed);

// Throws InputError, naming the key and its place, for a rule that does more than change costs or eligibility.
void require_paper_rules(const Batch& batch, const Model& model);

}  // namespace domsolve
