#include "domsolve/solver/lp/cuts.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/lp/tuning.hpp"

namespace domsolve {
namespace {

// Divides an inequality `... <= room` by `divisor`, and rounds it.
class Rounding {
 public:
  Rounding(double room, double divisor)
      : divisor_(divisor), limit_(std::floor(room / divisor)), remainder_(room - limit_ * divisor) {}

  [[nodiscard]] bool cuts() const { return remainder_ > 0; }
  [[nodiscard]] double limit() const { return limit_; }
  [[nodiscard]] double weight(double quantity) const {
    const double whole = std::floor(quantity / divisor_);
    return whole + std::max(0.0, quantity - whole * divisor_ - remainder_) / (divisor_ - remainder_);
  }
  [[nodiscard]] double named_weight(double quantity) const { return -weight(-quantity); }

 private:
  double divisor_, limit_, remainder_;
};

}  // namespace

void Separator::set_named(std::size_t index, bool named) {
  if ((named_[index] != 0) == named) return;
  named_[index] = named ? 1 : 0;
  const double sign = named ? 1 : -1;
  Tally& tally = tallies_[tally_of_[index]];
  tally.named += sign;
  tally.named_shipped += sign * shares_[index].share;
  room_ -= sign * tally.quantity;
}

// Returns whether the named lines give the best cut so far.
bool Separator::try_divisors() {
  bool found = false;
  const auto try_divisor = [&](double divisor) {
    const Rounding rounding(room_, divisor);
    if (!rounding.cuts()) return;
    double violation = -rounding.limit();
    double greatest = 0;
    for (const Tally& tally : tallies_) {
      const double weight = rounding.weight(tally.quantity);
      const double named_weight = tally.named > 0 ? rounding.named_weight(tally.quantity) : 0;
      violation += weight * (tally.shipped - tally.named_shipped) - named_weight * (tally.named - tally.named_shipped);
      greatest = std::max({greatest, weight, named_weight});
    }
    work_ += 10 * std::ssize(tallies_);
    if (greatest == 0 || violation <= (best_violation_ + 1e-6) * greatest) return;
    best_violation_ = violation / greatest;
    best_room_ = room_;
    best_divisor_ = divisor;
    found = true;
  };
  for (const Tally& tally : tallies_) try_divisor(tally.quantity);
  if (found) best_named_ = named_;
  return found;
}

std::optional<Cut> Separator::find(std::span<const LineSize> sizes, Quantity stock, std::span<LineShare> shares) {
  std::ranges::sort(shares, [](const LineShare& a, const LineShare& b) {
    return a.share > b.share || (a.share == b.share && a.line < b.line);
  });
  shares_ = shares;
  room_ = stock_ = static_cast<double>(stock);
  tallies_.clear();
  tally_of_.clear();
  for (const LineShare& share : shares) {
    auto tally = std::ranges::find(tallies_, share.size, &Tally::size);
    if (tally == tallies_.end())
      tally = tallies_.insert(tally, {share.size, static_cast<double>(sizes[share.size].quantity)});
    tally->shipped += share.share;
    tally_of_.push_back(static_cast<std::uint32_t>(tally - tallies_.begin()));
  }
  work_ += 50 + 20 * std::ssize(shares);
  if (tallies_.size() == 1 && stock % sizes[tallies_[0].size].quantity == 0) return std::nullopt;
  named_.assign(shares.size(), 0);
  best_violation_ = kCuts.least_violation;
  best_divisor_ = 0;

  // Names the lines of greatest share one by one, then tries each line the other way.
  try_divisors();
  const std::size_t most_named = std::min<std::size_t>(shares.size(), kCuts.most_named);
  for (std::size_t index = 0; index < most_named && room_ >= 0; ++index) {
    set_named(index, true);
    try_divisors();
  }
  if (best_divisor_ == 0) return std::nullopt;
  for (std::size_t index = 0; index < most_named; ++index) set_named(index, best_named_[index] != 0);
  for (std::size_t index = most_named; index-- > 0;) {
    set_named(index, named_[index] == 0);
    if (!try_divisors()) set_named(index, named_[index] == 0);
  }
  return best_cut(sizes);
}

Cut Separator::best_cut(std::span<const LineSize> sizes) const {
  const Rounding rounding(best_room_, best_divisor_);
  const auto weight_of = [&](const LineSize& size) {
    const auto quantity = static_cast<double>(size.quantity);
    return quantity <= stock_ ? rounding.weight(quantity) : 0;
  };
  Cut cut;
  double limit = rounding.limit();
  double greatest = 0;
  for (const Tally& tally : tallies_) greatest = std::max(greatest, rounding.weight(tally.quantity));
  for (std::size_t index = 0; index < shares_.size(); ++index) {
    if (best_named_[index] == 0) continue;
    const LineSize& size = sizes[shares_[index].size];
    const double weight = rounding.named_weight(static_cast<double>(size.quantity));
    limit += weight;
    greatest = std::max(greatest, weight);
    const auto extra = static_cast<float>(weight - weight_of(size));
    if (extra > 1e-6F) cut.named.push_back({shares_[index].line, extra});
  }
  std::sort(cut.named.begin(), cut.named.end(),
            [](const Cut::Named& a, const Cut::Named& b) { return a.line < b.line; });
  for (Cut::Named& named : cut.named) named.weight = static_cast<float>(named.weight / greatest);
  for (const LineSize& size : sizes) cut.size_weights.push_back(static_cast<float>(weight_of(size) / greatest));
  cut.limit = static_cast<float>(limit / greatest);
  return cut;
}

}  // namespace domsolve
