#pragma once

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
    double limit;
    double scale;  // of its price
  };
  struct Entry {
    std::uint32_t row;
    double value;
  };

  MasterRows(Rows& rows, const Scales& scales);

  [[nodiscard]] const std::vector<Row>& all() const { return list_; }
  // Sorted by row, each row once. Valid until the next call.
  std::span<const Entry> entries(std::span<const Pick> picks);

 private:
  std::uint32_t add(double& price, double limit, double scale);

  void add_stock_entries(const Pick& pick);

  const Rows& rows_;
  std::vector<Row> list_;
  std::vector<Range> cuts_of_stock_;
  std::vector<const Cut*> cuts_;
  std::vector<std::uint32_t> shortage_;
  std::vector<Entry> entries_;
  std::vector<SourceIndex> sources_;
};

}  // namespace domsolve
