#include "domsolve/solver/lp/simplex.hpp"

#include <Clp_C_Interface.h>

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <CoinMessageHandler.hpp>
#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include "domsolve/solver/lp/clp.hpp"

namespace domsolve {
namespace {

// CLP's own handler writes to standard output, where the plan goes, and aborts on a severe message.
class Silence : public CoinMessageHandler {
 public:
  Silence() { setLogLevel(0); }
  int print() override { return 0; }
  void checkSeverity() override {}
  [[nodiscard]] CoinMessageHandler* clone() const override { return new Silence(*this); }
};

// Fitted to timings of dual() on the programs of mip/.
constexpr double kWorkPerSolve = 15'000;
constexpr double kSolveWorkPerEntry = 65;
constexpr double kWorkPerIteration = 3'000;
constexpr double kIterationWorkPerColumn = 0.5;
constexpr double kIterationWorkPerUpdateEntry = 60;
constexpr double kFactorWorkPerRow = 370;
constexpr double kFactorWorkPerEntry = 45;

// Distributions build CLP with its assertions on, and one that fails ends the process. They hold bounds to 1e30 and
// the objective to 1e50, and CLP aborts outright when it finds itself going round in circles for the tenth time.
constexpr double kLargestBound = 1e20;
constexpr double kLargestEntry = 1e15;
constexpr double kLargestObjective = 1e40;
constexpr int kMostLoops = 8;

thread_local bool inside_clp = false;
std::atomic<bool> clp_given_up = false;

// Says, for as long as it lasts, whether this thread runs CLP's code.
class ClpScope {
 public:
  explicit ClpScope(bool inside) : before_(std::exchange(inside_clp, inside)) {}
  ~ClpScope() { inside_clp = before_; }
  ClpScope(const ClpScope&) = delete;
  ClpScope& operator=(const ClpScope&) = delete;

 private:
  bool before_;
};

struct Watch {
  const SimplexLimits* limits = nullptr;  // during a solve
  double work = 0;
  bool astray = false;  // stopped on its way to an assertion
};

// Counts work, and stops on request or before CLP would abort.
class Watcher : public ClpEventHandler {
 public:
  explicit Watcher(Watch& watch) : watch_(&watch) {}

  int event(Event which) override {
    constexpr int kCarryOn = -1;
    constexpr int kStop = 0;
    if (which != endOfFactorization && which != endOfIteration) return kCarryOn;
    watch_->astray |=
        model_->progress()->badTimes() > kMostLoops || !(std::abs(model_->rawObjectiveValue()) < kLargestObjective);
    if (watch_->astray) return kStop;
    if (which == endOfFactorization) {
      const ClpFactorization& factors = *model_->factorization();
      watch_->work += kFactorWorkPerRow * model_->numberRows() +
                      kFactorWorkPerEntry * (factors.numberElementsL() + factors.numberElementsU());
      return kCarryOn;
    }
    watch_->work += kWorkPerIteration + kIterationWorkPerColumn * model_->numberColumns() +
                    kIterationWorkPerUpdateEntry * model_->factorization()->numberElementsR();
    const SimplexLimits* limits = watch_->limits;
    const ClpScope ours(false);
    return limits != nullptr && limits->should_stop && limits->should_stop() ? kStop : kCarryOn;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Watcher(*this); }

 private:
  Watch* watch_;
};

double safe_cost(double cost) {
  return std::isnan(cost) ? Simplex::kLargestCost : std::clamp(cost, -Simplex::kLargestCost, Simplex::kLargestCost);
}

double safe_bound(double bound) { return std::abs(bound) < kLargestBound ? bound : std::copysign(COIN_DBL_MAX, bound); }

bool clp_takes_bounds(double lower, double upper) { return lower < kLargestBound && upper > -kLargestBound; }

// `across` is the number of columns if these are rows, and the other way round.
bool clp_takes(const SparseVectors& vectors, int across) {
  return std::ranges::equal(vectors.lower, vectors.upper, clp_takes_bounds) &&
         std::ranges::all_of(vectors.indices, [across](int index) { return index >= 0 && index < across; }) &&
         std::ranges::all_of(vectors.values, [](double value) { return std::abs(value) <= kLargestEntry; });
}

std::vector<double> mapped(std::vector<double> values, double (*map)(double)) {
  for (double& value : values) value = map(value);
  return values;
}

// Returns whether all were finite.
bool zero_unless_finite(double* values, int count) {
  bool finite = true;
  for (double& value : std::span(values, count)) {
    if (std::isfinite(value)) continue;
    value = 0;
    finite = false;
  }
  return finite;
}

SimplexStatus status_of(const ClpSimplex& model) {
  switch (model.status()) {
    case 0:
      return SimplexStatus::optimal;
    case 1:
      return SimplexStatus::infeasible;
    case 2:
      return SimplexStatus::unbounded;
    case 3:  // the iteration limit
    case 5:  // the event handler
      return SimplexStatus::stopped;
    default:
      return SimplexStatus::failed;
  }
}

}  // namespace

struct Simplex::Engine {
  Silence silence;
  Watch watch;
  std::unique_ptr<ClpSimplex> model;
  int rows = 0;  // as the caller knows them, whatever becomes of the model
  int columns = 0;
  bool broken = false;  // a change was kept from CLP or refused by it, so the model is only of the right size

  void start_blank() {
    model = std::make_unique<ClpSimplex>();
    model->passInMessageHandler(&silence);
    const Watcher watcher(watch);
    model->passInEventHandler(&watcher);
    // A model that was never loaded crashes.
    const std::vector<CoinBigIndex> starts(columns + 1);
    model->loadProblem(columns, rows, starts.data(), nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
    // Above the threshold CLP hands dense parts of a basis to LAPACK, whose kernels may differ by processor. Its only
    // other such call, with our settings, is pow() of 2 to a whole power, which is exact.
    model->factorization()->setDenseThreshold(0);
  }

  // Returns whether the model is still the caller's.
  template <class Change>
  bool change(const Change& apply) {
    try {
      if (!broken && !clp_given_up) {
        const ClpScope scope(true);
        apply();
        return true;
      }
    } catch (const CoinError&) {
      model.reset();
    }
    broken = true;
    if (!model || model->numberRows() != rows || model->numberColumns() != columns) start_blank();
    return false;
  }

  template <class Method>
  SimplexStatus solve(const SimplexLimits& asked, const Method& method) {
    watch = {&asked, kWorkPerSolve + kSolveWorkPerEntry * (rows + columns + model->getNumElements())};
    model->setMaximumIterations(std::max(0, asked.iterations));
    model->progress()->clearBadTimes();
    change(method);
    watch.limits = nullptr;
    bool finite = zero_unless_finite(model->primalColumnSolution(), columns);
    finite &= zero_unless_finite(model->primalRowSolution(), rows);
    finite &= zero_unless_finite(model->dualRowSolution(), rows);
    return broken || watch.astray || !finite ? SimplexStatus::failed : status_of(*model);
  }
};

Simplex::Simplex() : engine_(std::make_unique<Engine>()) { engine_->start_blank(); }

Simplex::~Simplex() = default;

void Simplex::add_rows(const SparseVectors& rows) {
  if (rows.size() == 0) return;
  const int count = static_cast<int>(rows.size());
  const std::vector<double> lower = mapped(rows.lower, safe_bound);
  const std::vector<double> upper = mapped(rows.upper, safe_bound);
  engine_->rows += count;
  engine_->broken |= !clp_takes(rows, engine_->columns);
  engine_->change([&] {
    engine_->model->addRows(count, lower.data(), upper.data(), rows.starts.data(), rows.indices.data(),
                            rows.values.data());
  });
}

void Simplex::add_columns(const SparseVectors& columns) {
  if (columns.size() == 0) return;
  const int count = static_cast<int>(columns.size());
  const std::vector<double> lower = mapped(columns.lower, safe_bound);
  const std::vector<double> upper = mapped(columns.upper, safe_bound);
  const std::vector<double> costs = mapped(columns.costs, safe_cost);
  engine_->columns += count;
  engine_->broken |= !clp_takes(columns, engine_->rows);
  engine_->change([&] {
    engine_->model->addColumns(count, lower.data(), upper.data(), costs.data(), columns.starts.data(),
                               columns.indices.data(), columns.values.data());
  });
}

void Simplex::remove_rows(std::span<const int> rows) {
  const int count = static_cast<int>(rows.size());
  engine_->rows -= count;
  engine_->change([&] { engine_->model->deleteRows(count, rows.data()); });
}

void Simplex::set_column_bounds(std::uint32_t column, double lower, double upper) {
  engine_->broken |= !clp_takes_bounds(lower, upper);
  engine_->change(
      [&] { engine_->model->setColumnBounds(static_cast<int>(column), safe_bound(lower), safe_bound(upper)); });
}

void Simplex::set_scaling(bool on) {
  constexpr int kAutomatic = 3;
  engine_->model->scaling(on ? kAutomatic : 0);
}

void Simplex::perturb_from_start() {
  constexpr int kAlways = 50;
  engine_->model->setPerturbation(kAlways);
}

SimplexStatus Simplex::primal(const SimplexLimits& limits) {
  return engine_->solve(limits, [this] { engine_->model->primal(); });
}

SimplexStatus Simplex::dual(const SimplexLimits& limits) {
  return engine_->solve(limits, [this] { engine_->model->dual(); });
}

Basis Simplex::basis() const {
  const unsigned char* status = engine_->model->statusArray();
  return status == nullptr ? Basis() : Basis(status, status + row_count() + column_count());
}

void Simplex::restore(const Basis& basis) {
  if (!basis.empty() && basis.size() == row_count() + column_count()) engine_->model->copyinStatus(basis.data());
}

void Simplex::set_column_basic(std::uint32_t column, bool basic) {
  engine_->model->setColumnStatus(static_cast<int>(column), basic ? ClpSimplex::basic : ClpSimplex::atLowerBound);
}

void Simplex::set_row_basic(std::uint32_t row, bool basic) {
  ClpSimplex& model = *engine_->model;
  const auto tight = model.rowUpper()[row] < COIN_DBL_MAX ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
  model.setRowStatus(static_cast<int>(row), basic ? ClpSimplex::basic : tight);
}

bool Simplex::column_is_basic(std::uint32_t column) const {
  return engine_->model->getColumnStatus(static_cast<int>(column)) == ClpSimplex::basic;
}

bool Simplex::row_is_basic(std::uint32_t row) const {
  return engine_->model->getRowStatus(static_cast<int>(row)) == ClpSimplex::basic;
}

std::uint32_t Simplex::row_count() const { return engine_->model->numberRows(); }

std::uint32_t Simplex::column_count() const { return engine_->model->numberColumns(); }

int Simplex::iterations() const { return engine_->model->numberIterations(); }

double Simplex::work() const { return engine_->watch.work; }

double Simplex::objective() const {
  const double value = engine_->model->objectiveValue();
  return std::isfinite(value) ? value : 0;
}

std::span<const double> Simplex::values() const { return {engine_->model->getColSolution(), column_count()}; }

std::span<const double> Simplex::duals() const { return {engine_->model->getRowPrice(), row_count()}; }

std::vector<double> Simplex::infeasibility_ray() const {
  const ClpSimplex& model = *engine_->model;
  if (model.status() != 1 || !model.rayExists()) return {};
  std::vector<double> ray(model.internalRay(), model.internalRay() + row_count());
  zero_unless_finite(ray.data(), model.numberRows());
  return ray;
}

void Simplex::inverse_rows(std::span<const std::uint32_t> columns,
                           const std::function<void(std::span<const double>)>& visit) {
  constexpr int kKeepFactorization = 1;
  ClpSimplex& model = *engine_->model;
  if (columns.empty() || model.getNumElements() == 0) return;
  const SimplexStatus status = engine_->solve({.iterations = 100}, [&model] { model.dual(0, kKeepFactorization); });
  if (engine_->broken || model.rowArray(0) == nullptr) return;
  if (status == SimplexStatus::optimal) {
    std::vector<int> position(column_count() + row_count(), -1);
    for (int row = 0; row < model.numberRows(); ++row) position[model.pivotVariable()[row]] = row;
    std::vector<double> inverse(row_count());
    for (const std::uint32_t column : columns) {
      if (position[column] < 0) continue;
      if (!engine_->change([&] { model.getBInvRow(position[column], inverse.data()); })) return;
      if (zero_unless_finite(inverse.data(), model.numberRows())) visit(inverse);
    }
  }
  engine_->change([&model] { model.finish(); });
}

std::string clp_version() { return Clp_Version(); }

bool is_inside_clp() noexcept { return inside_clp; }

void give_up_clp() noexcept { clp_given_up = true; }

}  // namespace domsolve
