// Seeded batches that are small enough for BruteForce, and awkward: short stock, decimal quantities, one item on two
// lines, costs below 0, costs from 0.0001 to 10^9, and any mix of the business rules.
#pragma once

#include <string>

#include "domsolve/model/batch.hpp"

namespace domsolve {

enum class Rules : std::uint8_t {
  none,
  routes,  // those that only change costs or eligibility
  all,
};

struct RandomCase {
  Model model;
  std::string json;
  Batch batch;

  // A command that repeats the case.
  [[nodiscard]] std::string command() const;
};

// Consecutive seeds go through every objective and split, with and without whole orders.
RandomCase random_case(std::uint64_t seed, Rules rules);

}  // namespace domsolve
