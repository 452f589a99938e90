#include "domsolve/solver/mip/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "domsolve/solver/mip/tuning.hpp"

namespace domsolve {
namespace {

constexpr std::int64_t kLargestModulus = 2'000;
constexpr std::int64_t kLargestCoefficient = 10'000'000;  // beyond it, a cut does the LP more harm than good
constexpr double kCutWorkPerTerm = 25;

struct Congruence {
  std::int64_t modulus = 1;
  std::vector<std::pair<std::uint32_t, std::int64_t>> multiples;  // of rows
};

struct Cut {
  std::vector<Term> terms;  // by variable
  QuantitySum lower = 0;
  double norm = 0;
  double depth = 0;
};

std::int64_t residue(QuantitySum value, std::int64_t modulus) {
  const auto rest = static_cast<std::int64_t>(value % modulus);
  return rest < 0 ? rest + modulus : rest;
}

// By continued fractions. Above kLargestModulus if the value has no small one.
std::int64_t denominator_of(double value) {
  constexpr double kTolerance = 1e-6;
  double before = 0;
  double denominator = 1;
  for (double rest = value; denominator <= kLargestModulus && distance_to_whole(value * denominator) > kTolerance;) {
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(denominator, std::floor(rest) * denominator + before);
  }
  return static_cast<std::int64_t>(std::min<double>(denominator, kLargestModulus + 1));
}

std::optional<Congruence> congruence_of(const RowMix& mix) {
  Congruence congruence;
  for (const auto& [row, multiplier] : mix) {
    congruence.modulus *= denominator_of(multiplier * static_cast<double>(congruence.modulus));
    if (congruence.modulus > kLargestModulus) return std::nullopt;
  }
  for (const auto& [row, multiplier] : mix) {
    const double fraction = multiplier - std::floor(multiplier);
    const std::int64_t multiple = std::llround(fraction * static_cast<double>(congruence.modulus)) % congruence.modulus;
    if (multiple != 0) congruence.multiples.emplace_back(row, multiple);
  }
  return congruence;
}

// A sum of terms, held densely.
class Accumulator {
 public:
  explicit Accumulator(std::size_t size) : sums_(size) {}

  void add(std::uint32_t variable, QuantitySum amount) {
    if (sums_[variable] == 0) touched_.push_back(variable);
    sums_[variable] += amount;
  }
  // By variable. Leaves it empty.
  std::vector<std::pair<std::uint32_t, QuantitySum>> take() {
    std::ranges::sort(touched_);
    std::vector<std::pair<std::uint32_t, QuantitySum>> terms;
    for (const std::uint32_t variable : touched_) {
      if (sums_[variable] != 0) terms.emplace_back(variable, std::exchange(sums_[variable], 0));
    }
    touched_.clear();
    return terms;
  }

 private:
  std::vector<QuantitySum> sums_;
  std::vector<std::uint32_t> touched_;
};

class Separator {
 public:
  Separator(const IntegerProgram& program, const std::vector<double>& point, Budget& budget)
      : program_(program), point_(point), budget_(budget), sum_(point.size()) {
    for (const Row& row : program.rows) {
      double& activity = activities_.emplace_back(0);
      for (const Term& term : program.terms_of(row))
        activity += static_cast<double>(term.coefficient) * point[term.variable];
    }
  }

  // With links, pieces that fill their package are replaced by the package, which gives flow cover cuts.
  void try_single_row(std::uint32_t index, const std::vector<std::uint32_t>& links) {
    Congruence congruence{1, {{index, 1}}};
    std::vector<std::int64_t> divisors;
    for (const Term& term : program_.terms_of(program_.rows[index])) {
      Term counted = term;
      if (const std::uint32_t link = links.empty() ? kNone : links[term.variable]; link != kNone) {
        if (std::abs(term.coefficient) > kLargestCoefficient) return;
        const Term package = program_.terms_of(program_.rows[link]).back();
        congruence.multiples.emplace_back(link, -term.coefficient);
        counted = {package.variable, term.coefficient * package.coefficient};
      }
      if (distance_to_whole(point_[counted.variable]) > kRoot.least_fraction)
        divisors.push_back(std::abs(counted.coefficient));
    }
    if (!links.empty() && congruence.multiples.size() == 1) return;
    std::ranges::sort(divisors);
    divisors.erase(std::unique(divisors.begin(), divisors.end()), divisors.end());
    for (const std::int64_t divisor : divisors) {
      congruence.modulus = divisor;
      if (divisor > 1 && divisor <= kLargestCoefficient) try_congruence(congruence);
    }
  }

  // By variable: a row x ≤ n y, with n above 1, that holds x more closely than its lower bound does.
  [[nodiscard]] std::vector<std::uint32_t> close_links() const {
    std::vector<std::uint32_t> links(point_.size(), kNone);
    for (std::uint32_t index = 0; index < program_.rows.size(); ++index) {
      const Row& row = program_.rows[index];
      const auto terms = program_.terms_of(row);
      if (terms.size() != 2 || row.upper != 0 || terms[0].coefficient != 1) continue;
      if (terms[1].coefficient >= -1 || terms[1].coefficient < -kLargestCoefficient) continue;
      if (-activities_[index] < point_[terms[0].variable]) links[terms[0].variable] = index;
    }
    return links;
  }

  void try_congruence(const Congruence& congruence) {
    const std::int64_t modulus = congruence.modulus;
    const std::vector<Distance> distances = distances_of(congruence);
    QuantitySum constant = 0;
    for (const Distance& distance : distances) constant -= QuantitySum{distance.coefficient} * distance.bound;
    const std::int64_t target = residue(constant, modulus);
    if (target == 0) return;
    QuantitySum lower = QuantitySum{target} * (modulus - target);
    for (const auto& [is_row, index, coefficient, bound, direction] : distances) {
      if (direction == 0) continue;
      const std::int64_t part = residue(coefficient * direction, modulus);
      const QuantitySum weight = direction * std::min(part * (modulus - target), (modulus - part) * target);
      lower += weight * bound;
      if (is_row) {
        add_row(index, weight);
      } else {
        sum_.add(index, weight);
      }
    }
    keep_if_deep(lower);
  }

  std::vector<Cut> cuts;

 private:
  // A variable or a row's sum, as its nearer bound + direction × distance.
  struct Distance {
    bool is_row = false;
    std::uint32_t index = 0;
    std::int64_t coefficient = 0;
    std::int64_t bound = 0;
    int direction = 1;  // 0 where it is fixed
  };

  void add_row(std::uint32_t row, QuantitySum multiple) {
    for (const Term& term : program_.terms_of(program_.rows[row])) sum_.add(term.variable, multiple * term.coefficient);
    budget_.spend(kCutWorkPerTerm * program_.rows[row].terms.size());
  }

  std::vector<Distance> distances_of(const Congruence& congruence) {
    std::vector<Distance> distances;
    const auto add = [&](bool is_row, std::uint32_t index, QuantitySum coefficient, Interval bounds, double value) {
      const bool from_upper = static_cast<double>(bounds.upper) - value < value - static_cast<double>(bounds.lower);
      const std::int64_t part = residue(coefficient, congruence.modulus);
      const int direction = bounds.fixed() ? 0 : from_upper ? -1 : 1;
      if (part != 0) distances.push_back({is_row, index, part, from_upper ? bounds.upper : bounds.lower, direction});
    };
    for (const auto& [index, multiple] : congruence.multiples) {
      const Row& row = program_.rows[index];
      add_row(index, multiple);
      // A missing limit is never the nearer one.
      const double value = !row.has_lower() ? kInfinity : !row.has_upper() ? -kInfinity : activities_[index];
      if (row.has_lower() || row.has_upper()) add(true, index, -multiple, {row.lower, row.upper}, value);
    }
    for (const auto& [index, coefficient] : sum_.take()) {
      add(false, index, coefficient, {program_.variables[index].lower, program_.variables[index].upper}, point_[index]);
    }
    return distances;
  }

  void keep_if_deep(QuantitySum lower) {
    Cut cut{.lower = lower};
    auto shortfall = static_cast<double>(lower);
    for (const auto& [variable, coefficient] : sum_.take()) {
      if (coefficient > kLargestCoefficient || coefficient < -kLargestCoefficient) return;
      cut.terms.push_back({variable, static_cast<std::int64_t>(coefficient)});
      shortfall -= static_cast<double>(coefficient) * point_[variable];
      cut.norm += static_cast<double>(coefficient * coefficient);
    }
    if (cut.terms.empty() || cut.terms.size() > longest_ || lower <= -kUnlimited || lower >= kUnlimited) return;
    cut.norm = std::sqrt(cut.norm);
    cut.depth = shortfall / cut.norm;
    if (cut.depth > kRoot.least_depth) cuts.push_back(std::move(cut));
  }

  const IntegerProgram& program_;
  const std::vector<double>& point_;
  Budget& budget_;
  Accumulator sum_;
  std::vector<double> activities_;
  std::size_t longest_ = 100 + point_.size() / 20;
};

double cosine(const Cut& one, const Cut& other) {
  double product = 0;
  auto term = other.terms.begin();
  for (const auto& [variable, coefficient] : one.terms) {
    while (term != other.terms.end() && term->variable < variable) ++term;
    if (term == other.terms.end()) break;
    if (term->variable == variable) product += static_cast<double>(coefficient * term->coefficient);
  }
  return product / (one.norm * other.norm);
}

std::vector<std::uint32_t> most_fractional(const std::vector<double>& point) {
  std::vector<std::uint32_t> variables;
  for (std::uint32_t variable = 0; variable < point.size(); ++variable) {
    if (distance_to_whole(point[variable]) > kRoot.least_fraction) variables.push_back(variable);
  }
  std::ranges::stable_sort(variables, {}, [&](std::uint32_t variable) { return -distance_to_whole(point[variable]); });
  variables.resize(std::min(variables.size(), kRoot.tableau_rows));
  return variables;
}

}  // namespace

std::uint32_t add_cuts(IntegerProgram& program, Relaxation& relaxation, Budget& budget) {
  Separator separator(program, relaxation.values(), budget);
  const std::vector<std::uint32_t> links = separator.close_links();
  for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
    if (program.rows[row].cut || program.rows[row].terms.size() <= 2) continue;
    separator.try_single_row(row, {});
    separator.try_single_row(row, links);
  }
  for (const RowMix& mix : relaxation.tableau_rows(most_fractional(relaxation.values()))) {
    if (const std::optional<Congruence> congruence = congruence_of(mix)) separator.try_congruence(*congruence);
  }
  std::ranges::stable_sort(separator.cuts, {}, [](const Cut& cut) { return -cut.depth; });
  std::vector<const Cut*> chosen;
  for (const Cut& cut : separator.cuts) {
    if (chosen.size() == kRoot.tableau_rows) break;
    budget.spend(static_cast<double>(chosen.size() * cut.terms.size()));
    if (std::ranges::any_of(chosen, [&](const Cut* other) { return cosine(cut, *other) > kRoot.most_parallel; }))
      continue;
    chosen.push_back(&cut);
    program.add_row(cut.terms, cut.lower, kUnlimited, true);
  }
  relaxation.load_new_rows();
  return size32(chosen);
}

void drop_slack_cuts(IntegerProgram& program, Relaxation& relaxation) {
  IntegerProgram kept{.variables = program.variables};
  std::vector<int> dropped;
  for (std::uint32_t index = 0; index < program.rows.size(); ++index) {
    const Row& row = program.rows[index];
    if (row.cut && relaxation.is_slack(index)) {
      dropped.push_back(static_cast<int>(index));
    } else {
      kept.add_row(program.terms_of(row), row.lower, row.upper, row.cut);
    }
  }
  if (dropped.empty()) return;
  program = std::move(kept);
  relaxation.remove_rows(dropped);
}

}  // namespace domsolve
