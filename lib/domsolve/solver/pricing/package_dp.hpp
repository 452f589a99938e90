// Solves an order that has tables exactly, whatever its split and max_packages. A dynamic program over the sources:
//
//   least[source][shipped] = min over contents of  least[source - 1][shipped - contents] + cost of that package
//
// where `shipped` counts the steps of each line. It starts from leaving those steps out, and ignores `whole`.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

class PackageDp {
 public:
  // Returns the work done.
  std::int64_t solve(const OrderProblem& problem, OrderChoice& choice);

 private:
  struct Package {
    std::uint32_t entry;
    double cost;
  };
  struct Stage {
    std::uint32_t source;
    std::size_t first;  // of least_: what it was before this source
  };

  void list_entries(const OrderProblem& problem);
  void group_offers(const OrderProblem& problem);
  void list_packages(const OrderProblem& problem, std::uint32_t source);
  void add_takes(const OrderProblem& problem, std::uint32_t source, std::uint32_t entry, OrderChoice& choice) const;
  [[nodiscard]] bool fits(std::uint32_t part, std::uint32_t whole) const {
    return (((counts_[whole] | guards_) - counts_[part]) & guards_) == guards_;
  }

  std::vector<std::uint32_t> strides_;  // by line, and the number of entries
  // By entry: each line's count in a field of bits, under a guard bit that shows a borrow.
  std::vector<std::uint32_t> counts_;
  std::uint32_t guards_ = 0;
  std::vector<std::uint32_t> ends_;                              // of offers_, by source
  std::vector<std::pair<std::uint32_t, std::uint32_t>> offers_;  // a line and its offer
  std::vector<Package> packages_;
  std::vector<double> least_;
  std::vector<Stage> stages_;
};

}  // namespace domsolve
