#include "domsolve/packing/table.hpp"

namespace domsolve::packing {
namespace {

// PartTable::combine for lines of so many steps, the largest first. It is unrolled in full.
template <std::uint32_t Steps, std::uint32_t... Smaller>
[[gnu::always_inline]] inline void combine_all(double* __restrict best, const double* parcel, const double* rest) {
  constexpr std::size_t kStride = (1 * ... * (Smaller + 1));
#pragma GCC unroll 4
  for (std::size_t count = 0; count <= Steps; ++count) {
#pragma GCC unroll 4
    for (std::size_t taken = 0; taken <= Steps; ++taken) {
      if (taken > count) break;
      if constexpr (sizeof...(Smaller) == 0) {
        best[count] = std::min(best[count], parcel[taken] + rest[count - taken]);
      } else {
        combine_all<Smaller...>(best + count * kStride, parcel + taken * kStride, rest + (count - taken) * kStride);
      }
    }
  }
}

template <std::uint32_t... Steps>
void leaf(double* __restrict best, const double* parcel, const double* rest) {
  combine_all<Steps...>(best, parcel, rest);
}

// Their steps, as decimal digits.
constexpr std::array<std::pair<std::uint32_t, void (*)(double*, const double*, const double*)>, 15> kLeaves{
    {{1, leaf<1>},
     {2, leaf<2>},
     {3, leaf<3>},
     {11, leaf<1, 1>},
     {12, leaf<1, 2>},
     {21, leaf<2, 1>},
     {13, leaf<1, 3>},
     {31, leaf<3, 1>},
     {22, leaf<2, 2>},
     {111, leaf<1, 1, 1>},
     {112, leaf<1, 1, 2>},
     {121, leaf<1, 2, 1>},
     {211, leaf<2, 1, 1>},
     {23, leaf<2, 3>},
     {32, leaf<3, 2>}}};

void scalar_leaf(double* best, const double* parcel, const double* rest) { *best = std::min(*best, *parcel + *rest); }

}  // namespace

void PartTable::plan_leaves() {
  leaves_.assign(1, scalar_leaf);
  std::uint32_t key = 0;
  std::uint32_t place = 1;
  for (const Parts::Digit& digit : parts_.digits()) {
    key += std::min(digit.steps, 9U) * std::exchange(place, place * 10);
    const auto* const found = std::ranges::find(kLeaves, key, [](const auto& entry) { return entry.first; });
    if (found == kLeaves.end()) return;
    leaves_.push_back(found->second);
  }
}

void PartTable::combine(std::uint32_t digits, Wanted wanted, double* best, const double* parcel, const double* rest) {
  const Parts::Digit& digit = parts_.digits()[digits - 1];
  const std::size_t stride = digit.stride;
  const Leaf last = digits <= leaves_.size() ? leaves_[digits - 1] : nullptr;
  const std::uint32_t every = wanted == Wanted::entries ? digit.cuts : 1;
  for (std::uint32_t count = wanted == Wanted::last_part ? digit.steps : 0; count <= digit.steps; count += every) {
    double* block = best + count * stride;
    for (std::uint32_t left = 0; left <= count; ++left) {
      const double* with = parcel + (count - left) * stride;
      const double* without = rest + left * stride;
      if (!may_gain(*with, *without, block[stride - 1])) continue;
      if (last != nullptr) {
        last(block, with, without);
        work_ += static_cast<std::int64_t>(stride);
      } else {
        combine(digits - 1, wanted, block, with, without);
      }
    }
    work_ += 2 * count + 2;
  }
}

void PartTable::find_best(Wanted wanted, std::vector<double>& best) {
  best = parcels_;
  const std::span<const Parts::Digit> digits = parts_.digits();
  for (std::uint32_t top = 0; top < digits.size(); ++top) {
    const std::size_t stride = digits[top].stride;
    for (std::uint32_t count = 1; count <= digits[top].steps; ++count) {
      const bool left_over = top + 1 < digits.size() || count < digits[top].steps;
      double* block = &best[count * stride];
      for (std::uint32_t left = 0; left < count; ++left, ++work_) {
        const double* with = &parcels_[(count - left) * stride];
        const double* without = &best[left * stride];
        if (!may_gain(*with, *without, block[stride - 1])) continue;
        if (top < leaves_.size()) {
          leaves_[top](block, with, without);
        } else {
          combine(top, left_over ? Wanted::every_part : wanted, block, with, without);
        }
      }
    }
  }
}

bool PartTable::price_parcels(ParcelPrices& prices, double Totals::*figure) {
  parcels_.assign(parts_.size(), kInfinity);
  parcels_[0] = 0;
  bool sure = true;
  for (const Offer& offer : prices.offers()) {
    // The last part is the dearest.
    if (!sure || offer.cheapest < parcels_.back()) sure &= parts_.price(prices, offer, figure, parcels_);
  }
  return sure;
}

void PartTable::solve(ParcelPrices& prices, Wanted wanted) {
  least_rest_ = prices.cheapest();
  margin_ = 0;
  floors_are_totals_ = price_parcels(prices, &Totals::floor);
  if (!floors_are_totals_) {
    find_best(wanted, floors_);
    price_parcels(prices, &Totals::total);
    margin_ = kInfinity;
  }
  find_best(wanted, totals_);
  prices.charge(std::exchange(work_, 0) * 3 / 2 + 30 + parts_.size() / 2);
}

void PartTable::solve(ParcelPrices& prices, std::span<const Portion> portions) {
  if (parts_.set(prices.batch(), portions)) plan_leaves();
  solve(prices, Wanted::entries);
}

Totals PartTable::solve(ParcelPrices& prices, std::span<const Content> contents) {
  if (parts_.set(prices.batch(), contents)) plan_leaves();
  solve(prices, Wanted::last_part);
  prices.charge(30 + std::int64_t{parts_.size()} * (1 + 2 * std::ssize(prices.offers())));
  return of(parts_.size() - 1);
}

void PartTable::list(ParcelPrices& prices, std::uint32_t part, Packing& packing) {
  while (part != 0) {
    std::uint32_t first = part;
    // Larger parcels come first, and none is cut to save a rounding error.
    parts_.for_each_first_parcel(part, [&](std::uint32_t parcel) {
      first = parcel;
      prices.charge(1);
      return !meets(totals_[part], parcels_[parcel] + totals_[part - parcel]);
    });
    prices.add_parcel(parts_.contents_of(first), 1, packing);
    part -= first;
  }
}

}  // namespace domsolve::packing
