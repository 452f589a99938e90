#include "domsolve/lp/cuts.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/tune.hpp"

namespace domsolve {
namespace {

struct Term {
  std::size_t size;
  double quantity;
  double most;
  double count;
};

class Separator {
 public:
  Separator(std::span<const LineSize> sizes, Quantity stock, std::span<const double> lines)
      : stock_(static_cast<double>(stock)) {
    for (std::size_t size = 0; size < sizes.size() && sizes[size].quantity <= stock; ++size) {
      const auto most = static_cast<double>(std::min(sizes[size].count, stock / sizes[size].quantity));
      terms_[count_++] = {size, static_cast<double>(sizes[size].quantity), most, lines[size]};
    }
  }

  std::optional<SizeCut> run() {
    for (const double threshold : {2.0, 0.9, 0.5}) {
      std::uint32_t mirrored = 0;
      for (std::size_t index = 0; index < count_; ++index) {
        if (terms_[index].count >= threshold * terms_[index].most) mirrored |= 1U << index;
      }
      if (threshold > 1 || mirrored != 0) try_divisors(mirrored);
    }
    for (std::size_t index = 0; index < count_; ++index) {
      if (terms_[index].count > 0.02) try_divisors(best_mirrored_ ^ (1U << index));
    }
    return best_violation_ > TUNE(VIOL, 0.05) ? std::optional(best_) : std::nullopt;
  }

 private:
  void try_divisors(std::uint32_t mirrored) {
    for (std::size_t index = 0; index < count_; ++index) {
      if (terms_[index].count > 0.02) try_cut(mirrored, terms_[index].quantity);
    }
  }

  void try_cut(std::uint32_t mirrored, double divisor) {
    const auto is_mirrored = [mirrored](std::size_t index) { return (mirrored >> index & 1) != 0; };
    double room = stock_;
    for (std::size_t index = 0; index < count_; ++index) {
      if (is_mirrored(index)) room -= terms_[index].quantity * terms_[index].most;
    }
    const double remainder = room - std::floor(room / divisor) * divisor;
    if (remainder == 0) return;
    const auto rounded = [&](double value) {
      const double whole = std::floor(value / divisor);
      return whole + std::max(0.0, value - whole * divisor - remainder) / (divisor - remainder);
    };
    std::array<double, Problem::kMaxSizes> weight;
    double limit = std::floor(room / divisor);
    double load = 0;
    double greatest = 0;
    double greatest_used = 0;
    for (std::size_t index = 0; index < count_; ++index) {
      const Term& term = terms_[index];
      weight[index] = is_mirrored(index) ? -rounded(-term.quantity) : rounded(term.quantity);
      if (is_mirrored(index)) limit += weight[index] * term.most;
      load += weight[index] * term.count;
      greatest = std::max(greatest, weight[index]);
      if (term.count > 0.02) greatest_used = std::max(greatest_used, weight[index]);
    }
    if (greatest_used == 0 || load - limit <= best_violation_ * greatest_used) return;
    best_violation_ = (load - limit) / greatest_used;
    best_mirrored_ = mirrored;
    best_.limit = static_cast<float>(limit / greatest);
    for (std::size_t index = 0; index < count_; ++index) {
      best_.weight[terms_[index].size] = static_cast<float>(weight[index] / greatest);
    }
  }

  double stock_;
  std::array<Term, Problem::kMaxSizes> terms_{};
  std::size_t count_ = 0;
  SizeCut best_;
  double best_violation_ = 0;
  std::uint32_t best_mirrored_ = 0;
};

}  // namespace

std::optional<SizeCut> find_size_cut(std::span<const LineSize> sizes, Quantity stock, std::span<const double> lines) {
  return Separator(sizes, stock, lines).run();
}

}  // namespace domsolve
