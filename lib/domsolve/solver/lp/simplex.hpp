// A linear program to minimise, solved by CLP. The only place that includes CLP.
// It prints nothing, installs no signal handler and throws nothing but std::bad_alloc. Instances are independent,
// so each thread may have its own.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

namespace domsolve {

// Some rows, or some columns: add() the entries of one, each index once, then close() it.
struct SparseVectors {
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<double> values;
  std::vector<double> lower, upper;  // may be infinite
  std::vector<double> costs;         // rows ignore theirs

  void add(std::uint32_t index, double value) {
    indices.push_back(static_cast<int>(index));
    values.push_back(value);
  }
  // Returns its position.
  std::uint32_t close(double low, double high, double cost = 0) {
    starts.push_back(static_cast<int>(indices.size()));
    lower.push_back(low);
    upper.push_back(high);
    costs.push_back(cost);
    return size() - 1;
  }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(lower.size()); }
};

// What CLP claims, to its own tolerances. Nothing here is a proof.
enum class SimplexStatus : std::uint8_t { optimal, infeasible, unbounded, stopped, failed };

struct SimplexLimits {
  int iterations = std::numeric_limits<int>::max();
  std::function<bool()> should_stop;  // asked after each iteration, on the solving thread
};

// CLP's state of each column, then of each row.
using Basis = std::vector<unsigned char>;

class Simplex {
 public:
  // CLP aborts on huge costs, so a cost is cut to this size, and one that is not a number becomes this.
  static constexpr double kLargestCost = 1e15;

  Simplex();  // no rows and no columns
  Simplex(const Simplex&) = delete;
  Simplex& operator=(const Simplex&) = delete;
  ~Simplex();

  // The basis is kept. Each call copies the matrix: add in bulk. Bounds from 1e20 on count as infinite. After an entry
  // beyond 1e15, one in a column or row that does not exist, or a bound that no number meets, every solve fails.
  void add_rows(const SparseVectors& rows);
  void add_columns(const SparseVectors& columns);
  // Those that follow move up.
  void remove_rows(std::span<const int> rows);

  void set_column_bounds(std::uint32_t column, double lower, double upper);
  // CLP scales rows and columns unless told not to.
  void set_scaling(bool on);
  // Disturbs the costs from the first iteration, which keeps dual() from stalling on a degenerate program.
  void perturb_from_start();

  // Both start from the current basis: primal() suits new columns or costs, dual() new rows or bounds.
  SimplexStatus primal(const SimplexLimits& limits = {});
  SimplexStatus dual(const SimplexLimits& limits = {});

  [[nodiscard]] Basis basis() const;
  // Ignored unless it was taken with as many rows and columns as there are now.
  void restore(const Basis& basis);
  // For a starting basis of the caller's making. At first every row is basic, and every column at its lower bound.
  void set_column_basic(std::uint32_t column, bool basic);
  void set_row_basic(std::uint32_t row, bool basic);
  [[nodiscard]] bool column_is_basic(std::uint32_t column) const;
  [[nodiscard]] bool row_is_basic(std::uint32_t row) const;

  [[nodiscard]] std::uint32_t row_count() const;
  [[nodiscard]] std::uint32_t column_count() const;

  // Of the last solve, however it ended; always finite. The spans last until the next change.
  [[nodiscard]] int iterations() const;
  // About the nanoseconds that it took, but counted, so the same on every run. should_stop may ask for it.
  [[nodiscard]] double work() const;
  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  // A column's reduced cost is its cost less the sum of dual × entry, so a binding upper limit has a dual below 0.
  [[nodiscard]] std::span<const double> duals() const;
  // After dual() says `infeasible`: multipliers of the rows that should show it, in either sign. May be empty.
  [[nodiscard]] std::vector<double> infeasibility_ray() const;
  // After an optimal dual(): for each of these columns that is basic, its row of the basis's inverse.
  void inverse_rows(std::span<const std::uint32_t> columns, const std::function<void(std::span<const double>)>& visit);

 private:
  struct Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace domsolve
