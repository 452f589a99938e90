// What to change so that lines whose reason is `needs_split` may ship.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/plan.hpp"

namespace domsolve {

struct SplitAdvice {
  // All that are set must change.
  struct Remedy {
    std::optional<Split> flag;       // --split
    std::optional<Split> order_key;  // the order's own `split`
    bool max_packages = false;       // the order's

    friend bool operator==(const Remedy&, const Remedy&) = default;
  };

  Remedy remedy;
  std::size_t lines = 0;
  OrderIndex first_order = 0;
};

// The least change for each such line, taken alone: other orders may still get its stock. The commonest comes first.
std::vector<SplitAdvice> advise_splits(const Batch& batch, const Plan& plan);

// "3 lines could ship with --split units"
std::string advice_words(const Batch& batch, const SplitAdvice& advice);

}  // namespace domsolve
