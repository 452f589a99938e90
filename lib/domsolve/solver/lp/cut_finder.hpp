#pragma once

#include <vector>

#include "domsolve/solver/lp/cuts.hpp"
#include "domsolve/solver/lp/mean_shares.hpp"
#include "domsolve/solver/lp/rows.hpp"

namespace domsolve {

// Renews one item's cuts: drops those that have gone slack, and adds those that its lines' mean shares break.
class CutFinder {
 public:
  // Returns the work done.
  double renew(Rows& rows, ItemIndex item, const std::vector<MeanShares>& means);

 private:
  void group_by_row(const Problem& problem, ItemIndex item, const std::vector<MeanShares>& means);

  Separator separator_;
  std::vector<std::uint32_t> ends_;  // of shares_, for each of the item's rows
  std::vector<LineShare> shares_;
};

}  // namespace domsolve
