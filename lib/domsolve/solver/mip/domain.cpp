#include "domsolve/solver/mip/domain.hpp"

#include <algorithm>
#include <cstdlib>

namespace domsolve {
namespace {

constexpr double kWorkPerTerm = 8;
// Two rows can narrow a wide variable one unit at a time, so propagation gives up after this many visits for each row.
constexpr std::size_t kVisitsPerRow = 10;

}  // namespace

Domain::Domain(const IntegerProgram& program, Budget& budget)
    : program_(program), budget_(budget), columns_(program), queued_(program.rows.size()) {
  for (const Variable& variable : program.variables) intervals_.push_back({variable.lower, variable.upper});
  budget_.spend(kWorkPerTerm * program.size());
}

Domain::Reach Domain::reach(const Row& row) const {
  Reach reach;
  for (const auto& [variable, coefficient] : program_.terms_of(row)) {
    const auto [lower, upper] = intervals_[variable];
    reach.least += QuantitySum{coefficient} * (coefficient > 0 ? lower : upper);
    reach.most += QuantitySum{coefficient} * (coefficient > 0 ? upper : lower);
  }
  return reach;
}

bool Domain::narrow(const BoundChange& change) {
  Interval& interval = intervals_[change.variable];
  const Interval common{std::max(interval.lower, change.interval.lower),
                        std::min(interval.upper, change.interval.upper)};
  if (common.lower > common.upper) return false;
  if (common != interval) trail_.push_back({change.variable, interval});
  interval = common;
  return true;
}

void Domain::enqueue(std::uint32_t row) {
  if (!queued_[row]) queue_.push_back(row);
  queued_[row] = true;
}

bool Domain::propagate_row(const Row& row) {
  budget_.spend(kWorkPerTerm * row.terms.size());
  const auto [least, most] = reach(row);
  // How far the row can rise from its least, and fall from its most.
  const QuantitySum rise = row.has_upper() ? row.upper - least : most - least;
  const QuantitySum fall = row.has_lower() ? most - row.lower : most - least;
  if (rise < 0 || fall < 0) return false;
  for (const auto& [variable, coefficient] : program_.terms_of(row)) {
    const auto [lower, upper] = intervals_[variable];
    const std::int64_t size = std::abs(coefficient);
    const auto steps = [size, width = upper - lower](QuantitySum room) {
      return QuantitySum{size} * width <= room ? width : static_cast<std::int64_t>(room / size);
    };
    const Interval allowed{upper - steps(coefficient > 0 ? fall : rise), lower + steps(coefficient > 0 ? rise : fall)};
    if (!narrow({variable, allowed})) return false;
  }
  return true;
}

bool Domain::propagate() {
  bool feasible = true;
  for (std::size_t next = 0; feasible && next < kVisitsPerRow * queued_.size(); ++next) {
    for (; propagated_ < trail_.size(); ++propagated_) {
      for (const ColumnIndex::Entry& entry : columns_.of(trail_[propagated_].variable)) enqueue(entry.row);
    }
    if (next == queue_.size()) break;
    queued_[queue_[next]] = false;
    feasible = propagate_row(program_.rows[queue_[next]]);
  }
  for (const std::uint32_t row : queue_) queued_[row] = false;
  queue_.clear();
  propagated_ = trail_.size();
  return feasible;
}

bool Domain::propagate_every_row() {
  for (std::uint32_t row = 0; row < queued_.size(); ++row) enqueue(row);
  return propagate();
}

std::vector<BoundChange> Domain::changes_since(std::size_t mark) const {
  std::vector<BoundChange> changes;
  for (const BoundChange& old : std::span(trail_).subspan(mark))
    changes.push_back({old.variable, intervals_[old.variable]});
  return changes;
}

void Domain::undo_to(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) intervals_[trail_.back().variable] = trail_.back().interval;
  propagated_ = std::min(propagated_, mark);
}

void Domain::replay(std::span<const BoundChange> changes) {
  for (const BoundChange& change : changes) narrow(change);
  propagated_ = trail_.size();
  budget_.spend(kWorkPerTerm * static_cast<double>(changes.size()));
}

}  // namespace domsolve
