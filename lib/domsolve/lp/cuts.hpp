// Cuts on a stock row: what whole lines obey and fractions of lines do not. They are mixed-integer roundings
// (Marchand and Wolsey, 2001) of  sum(size * count) <= stock,  with some counts measured down from their upper limit.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "domsolve/pricing/problem.hpp"

namespace domsolve {

// sum(weight * lines of that size shipped from the row) <= limit. The greatest weight is 1.
struct SizeCut {
  std::array<float, Problem::kMaxSizes> weight{};
  float limit = 0;

  friend bool operator==(const SizeCut&, const SizeCut&) = default;
};

// The cut that `lines`, a fractional count for each size, breaks most, if it breaks any by much.
std::optional<SizeCut> find_size_cut(std::span<const LineSize> sizes, Quantity stock, std::span<const double> lines);

}  // namespace domsolve
