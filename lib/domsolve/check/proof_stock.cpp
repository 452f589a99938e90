#include "domsolve/check/proof_stock.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "domsolve/check/proof_soft.hpp"

namespace domsolve::proof {
namespace {

constexpr Quantity kLargestTable = 1 << 14;
constexpr std::size_t kMostSizes = 64;

// Calls take(copies) with 1, 2, 4, ... and the rest, so that some of the calls add up to any number up to `count`.
template <class Take>
void in_bundles(std::int64_t count, const Take& take) {
  for (std::int64_t copies = 1; count > 0; count -= copies, copies *= 2) {
    copies = std::min(copies, count);
    take(copies);
  }
}

// The lines of one quantity, as they would ship whole from one row.
struct Size {
  Quantity quantity = 0;
  std::int64_t count = 0;
  Quantity uncut = 0;  // of their total
  Real surcharge = 0;
  std::map<LineIndex, Real> named;  // what some of them pay on top

  [[nodiscard]] bool is_surcharged() const { return surcharge > 0 || !named.empty(); }
};

// What whole lines can pay for each number of grains.
class Knapsack {
 public:
  Knapsack(Quantity stock, Quantity grain) : grain_(grain), best_(stock / grain + 1) {}

  void add(const Size& size, double price) {
    const Real each = price * units(size.quantity) + size.surcharge;
    const Quantity length = size.quantity / grain_;
    for (const auto& [line, amount] : size.named) add(length, each + amount);
    in_bundles(std::min(size.count - std::ssize(size.named), std::ssize(best_) / length),
               [&](std::int64_t copies) { add(copies * length, static_cast<Real>(copies) * each); });
  }

  // With loose units in what room is left, and less the penalties.
  [[nodiscard]] Real most(Quantity stock, Quantity loose, Real loose_price, std::span<const PenaltyStep> steps,
                          std::size_t roundings) const {
    Real most = 0;
    for (Quantity used = 0; used < std::ssize(best_); ++used) {
      if (used > 0 && best_[used] == best_[used - 1]) continue;
      const Quantity load = used * grain_;
      most = std::max(most, above(best_[used], roundings) +
                                most_earned(loose_price, steps, load, std::min(load + loose, stock), kUnit));
    }
    return most;
  }

 private:
  void add(Quantity length, Real paid) {
    for (Quantity room = std::ssize(best_) - 1; room >= length; --room) {
      best_[room] = std::max(best_[room], best_[room - length] + paid);
    }
  }

  Quantity grain_;
  std::vector<Real> best_;
};

}  // namespace

void ItemDemand::add(Quantity quantity, Quantity step) {
  ++sizes_[quantity].all;
  if (step != quantity) return add_loose(quantity, step);
  ++sizes_[quantity].uncut;
  count(quantity, step);
}

void ItemDemand::add_loose(Quantity quantity, Quantity step) {
  loose_ = std::min(loose_ + quantity, kUnlimited);
  count(quantity, step);
}

void ItemDemand::count(Quantity quantity, Quantity step) {
  by_step_[step] += quantity;
  total_ = std::min(total_ + quantity, kUnlimited);
  grain_ = std::gcd(grain_, step);
}

void ItemDemand::finish() {
  for (const auto& [step, total] : by_step_) {
    const Quantity length = step / grain_;
    in_bundles(static_cast<std::int64_t>(std::min<QuantitySum>(total / step, kLargestSum / length)),
               [&](std::int64_t copies) { sums_ |= sums_ << (copies * length); });
  }
}

Quantity ItemDemand::most_taken(Quantity stock) const {
  if (stock >= total_) return total_;
  Quantity grains = stock / grain_;
  while (grains < kLargestSum && !sums_[grains]) --grains;
  return grains * grain_;
}

Real ItemDemand::most_paid(Quantity stock, double price, std::span<const Surcharge> surcharges,
                           std::span<const PenaltyStep> steps) const {
  stock = most_taken(stock);
  if (stock == 0 || (price == 0 && surcharges.empty())) return 0;
  if (surcharges.empty()) return most_earned(price, steps, 0, stock, kUnit);

  std::vector<Size> sizes;
  for (const auto& [quantity, lines] : sizes_) {
    if (quantity > stock) break;
    const auto uncut = static_cast<Quantity>(std::min<QuantitySum>(QuantitySum{quantity} * lines.uncut, stock));
    sizes.push_back({quantity, lines.all, uncut});
  }
  for (const Surcharge& surcharge : surcharges) {
    const auto size = std::ranges::lower_bound(sizes, surcharge.quantity, {}, &Size::quantity);
    if (size == sizes.end() || size->quantity != surcharge.quantity) continue;
    (surcharge.line == kNone ? size->surcharge : size->named[surcharge.line]) += surcharge.amount;
  }

  // The sizes that matter most go in the table while it stays small. The others count as loose units, which can only
  // pay more.
  std::ranges::stable_sort(sizes, std::greater(), [](const Size& size) {
    return std::pair(size.is_surcharged(), QuantitySum{size.quantity} * size.count);
  });
  std::vector<const Size*> tabled;
  Quantity grain = 0;
  Quantity loose = loose_;
  Real loose_price = price;
  Real extra = 0;
  for (const Size& size : sizes) {
    if (size.uncut == 0 && !size.is_surcharged()) continue;
    if (tabled.size() < kMostSizes && stock / std::gcd(grain, size.quantity) <= kLargestTable) {
      grain = std::gcd(grain, size.quantity);
      tabled.push_back(&size);
      continue;
    }
    loose = std::min(loose + size.uncut, kUnlimited);
    loose_price = std::max(loose_price, price + size.surcharge / units(size.quantity));
    for (const auto& [line, amount] : size.named) extra += amount;
  }
  Knapsack knapsack(stock, tabled.empty() ? stock : grain);
  for (const Size* size : tabled) knapsack.add(*size, price);
  const std::size_t roundings = 16 * tabled.size() + 2 * surcharges.size() + 16;
  return above(knapsack.most(stock, loose, above(loose_price, surcharges.size()), steps, roundings) + extra, roundings);
}

}  // namespace domsolve::proof
