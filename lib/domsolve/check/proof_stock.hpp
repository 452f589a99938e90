// The most that an item's stock can ship and earn, given the sizes of the lines that want it.
#pragma once

#include <bitset>
#include <map>

#include "domsolve/check/proof_prices.hpp"

namespace domsolve::proof {

class ItemDemand {
 public:
  // For a line that can ship, in multiples of `step`.
  void add(Quantity quantity, Quantity step);
  // For what a kit's line draws: any multiple of `step`, up to that quantity.
  void add_loose(Quantity quantity, Quantity step);
  // Call once all are added.
  void finish();

  // No mix of the lines takes more from so much stock.
  [[nodiscard]] Quantity most_taken(Quantity stock) const;
  // Nor pays more for it than the penalties of its load: a knapsack problem, solved exactly where its table is small.
  [[nodiscard]] Real most_paid(Quantity stock, double price, std::span<const Surcharge> surcharges,
                               std::span<const PenaltyStep> steps = {}) const;

 private:
  static constexpr Quantity kLargestSum = 8192;  // in grains

  void count(Quantity quantity, Quantity step);

  struct Lines {
    std::int64_t all = 0;
    std::int64_t uncut = 0;  // that ship whole or not at all
  };

  std::map<Quantity, Lines> sizes_;
  std::map<Quantity, QuantitySum> by_step_;  // all that ships in multiples of each
  Quantity total_ = 0;
  Quantity loose_ = 0;  // of the lines that may be cut
  Quantity grain_ = 0;  // divides every step
  std::bitset<kLargestSum> sums_{1};
};

}  // namespace domsolve::proof
