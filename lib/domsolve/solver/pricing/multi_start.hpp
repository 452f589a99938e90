// Guesses which sources a long order should open: greedy additions and swaps from several first sources, on a dense
// table in single precision, eight sources at a time. A move is about ten times as quick as one of SourceSwaps.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

class MultiStart {
 public:
  // Every line must be a single step.
  [[nodiscard]] static bool suits(const OrderProblem& problem);
  // One start is the sources that are hinted. Hints the best that it finds instead, and returns the work done.
  std::int64_t improve_hints(OrderProblem& problem);

 private:
  struct Addition {
    std::uint32_t source;
    float total;  // of the lines, and of that source's package
  };

  void fill_table(const OrderProblem& problem);
  float serve_without(std::size_t position);
  Addition best_addition();
  float descend(std::int64_t max_packages);

  std::uint32_t width_ = 0;
  std::vector<float> packages_;
  std::vector<float> costs_;  // by line, then source: above the line's cheapest offer
  // By line: what it costs where no open source has it, and the source that then sends it alone, if any.
  std::vector<float> fallbacks_;
  std::vector<std::uint32_t> alone_;
  std::vector<float> served_;  // by line: what it costs now
  std::vector<float> totals_;
  std::vector<float> first_totals_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> best_open_;
  std::int64_t sweeps_ = 0;
};

}  // namespace domsolve
