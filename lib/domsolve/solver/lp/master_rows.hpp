#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/lp/rows.hpp"
#include "domsolve/solver/lp/scales.hpp"

namespace domsolve {

// All of Rows in one numbered list that begins with the limits, and the entries that a column has in them.
class MasterRows {
 public:
  struct Row {
    double* price;
    double limit;  // where its first step begins, if it has any
    double scale;  // of its price
    Limit soft;    // of a row that is one of the batch's limits

    [[nodiscard]] double most() const { return soft.steps.empty() ? limit : soft.whole(soft.most); }
    [[nodiscard]] std::int64_t counts_of(double load) const {
      return std::llround(std::min(load * soft.counts, 0x1p61));
    }
    [[nodiscard]] double most_earned() const { return soft.steps.empty() ? *price * limit : soft.most_earned(*price); }
    // At a load that need not be whole.
    [[nodiscard]] double penalty(double load) const {
      const std::int64_t near = counts_of(load);
      return soft.steps.empty() ? 0
                                : soft.penalty(near) + soft.added_penalty(near - (soft.whole(near) > load ? 1 : 0), 1) *
                                                           (load * soft.counts - static_cast<double>(near));
    }
  };
  struct Entry {
    std::uint32_t row;
    double value;
  };

  MasterRows(Rows& rows, const Scales& scales);

  [[nodiscard]] const std::vector<Row>& all() const { return list_; }
  // Sorted by row, each row once. Valid until the next call.
  std::span<const Entry> entries(std::span<const Pick> picks, std::span<const CappedParcels> capped);

 private:
  std::uint32_t add(double& price, double limit, double scale);

  void add_cut_entries(const Pick& pick);

  const Rows& rows_;
  std::vector<Row> list_;
  std::vector<Range> cuts_of_stock_;
  std::vector<const Cut*> cuts_;
  std::vector<std::uint32_t> shortage_;
  std::vector<Entry> entries_;
};

}  // namespace domsolve
