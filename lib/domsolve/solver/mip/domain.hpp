#pragma once

#include "domsolve/solver/mip/budget.hpp"
#include "domsolve/solver/mip/integer_program.hpp"

namespace domsolve {

struct Interval {
  std::int64_t lower = 0;
  std::int64_t upper = 0;

  [[nodiscard]] bool fixed() const { return lower == upper; }
  friend bool operator==(const Interval&, const Interval&) = default;
};

struct BoundChange {
  std::uint32_t variable = 0;
  Interval interval;
};

// The values that each variable may still take, with what the rows imply in exact arithmetic, and a way back.
class Domain {
 public:
  struct Reach {
    QuantitySum least = 0;
    QuantitySum most = 0;
  };

  // Rows that the program gains later are not propagated.
  Domain(const IntegerProgram& program, Budget& budget);

  [[nodiscard]] const Interval& operator[](std::uint32_t variable) const { return intervals_[variable]; }
  [[nodiscard]] Reach reach(const Row& row) const;
  [[nodiscard]] const ColumnIndex& columns() const { return columns_; }

  // Intersects the variable's interval with this one. Returns false, and changes nothing, if nothing would be left.
  bool narrow(const BoundChange& change);
  // Narrows by the rows of the variables narrowed since the last call. Returns false if a row cannot be met.
  bool propagate();
  bool propagate_every_row();

  [[nodiscard]] std::size_t mark() const { return trail_.size(); }
  [[nodiscard]] std::vector<BoundChange> changes_since(std::size_t mark) const;
  void undo_to(std::size_t mark);
  // Makes again, without propagating them, changes that were propagated before.
  void replay(std::span<const BoundChange> changes);

 private:
  void enqueue(std::uint32_t row);
  bool propagate_row(const Row& row);

  const IntegerProgram& program_;
  Budget& budget_;
  ColumnIndex columns_;
  std::vector<Interval> intervals_;
  std::vector<BoundChange> trail_;  // the intervals as they were
  std::size_t propagated_ = 0;      // of trail_
  std::vector<std::uint32_t> queue_;
  std::vector<bool> queued_;
};

}  // namespace domsolve
