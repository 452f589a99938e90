// Cuts on a stock row: what whole lines obey and fractions of lines do not. A row of 2 cannot serve a line of 1 and
// half a line of 2, say. They are mixed-integer roundings (Marchand and Wolsey, 2001) of
// sum(size * shipped) <= stock, in which the lines that mostly do ship from the row are named and counted from 1 down.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "domsolve/solver/pricing/problem.hpp"
#include "domsolve/util/few.hpp"

namespace domsolve {

// The weights of the lines that ship whole from the row sum to no more than the limit.
// The greatest weight among the lines that broke it is 1.
struct Cut {
  struct Named {
    LineIndex line;
    float weight;  // on top of its size's

    friend bool operator==(const Named&, const Named&) = default;
  };

  Few<float, 6> size_weights;
  Few<Named, 2> named;  // by line
  float limit = 0;

  friend bool operator==(const Cut&, const Cut&) = default;
};

// How much of one line the LP's solution ships from a row.
struct LineShare {
  LineIndex line;
  std::uint32_t size;  // of its item's sizes
  double share;
};

class Separator {
 public:
  // The cut that these shares break most, if they break any by much. Reorders them.
  std::optional<Cut> find(std::span<const LineSize> sizes, Quantity stock, std::span<LineShare> shares);

  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  // The sums over the lines of one size.
  struct Tally {
    std::uint32_t size;
    double quantity;
    double shipped = 0;
    double named = 0;
    double named_shipped = 0;
  };

  void set_named(std::size_t index, bool named);
  bool try_divisors();
  [[nodiscard]] Cut best_cut(std::span<const LineSize> sizes) const;

  double stock_ = 0;
  double room_ = 0;  // the stock that the named lines leave
  std::span<const LineShare> shares_;
  std::vector<Tally> tallies_;
  std::vector<std::uint32_t> tally_of_;  // by share
  std::vector<std::uint8_t> named_;      // by share
  std::vector<std::uint8_t> best_named_;
  double best_violation_ = 0;
  double best_room_ = 0;
  double best_divisor_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
