// Plays a season of orders night by night under each policy, and once with hindsight.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve::nights {

enum class Policy : std::uint8_t { assigned, nearest, greedy, nightly, ahead };
inline constexpr std::array<std::string_view, 5> kPolicyNames{"assigned", "nearest", "greedy", "nightly", "ahead"};
constexpr std::string_view name_of(Policy policy) { return kPolicyNames[static_cast<std::size_t>(policy)]; }

struct ReplaySettings {
  Model model;        // its algorithm aside
  double effort = 1;  // of each night's solve
  double forecast_effort = 1;
  double hindsight_effort = 1;
  std::optional<double> lost_sale;
  // With a policy's name or "hindsight", and the night in hand.
  std::function<void(std::string_view, std::uint32_t night, std::uint32_t nights)> on_progress;
  // With Replay::warnings, before any solving.
  std::function<void(const std::vector<std::string>&)> on_warnings;
};

// Of one night, or summed over all.
struct Figures {
  double cost = 0;
  double penalty = 0;  // never that of forecast steps
  double revenue = 0;
  double units_shipped = 0;
  std::int64_t packages = 0;
  std::int64_t split_orders = 0;     // counted when their second package leaves
  std::int64_t late_lines = 0;       // that arrive after max_days
  std::int64_t unshipped_lines = 0;  // once the night is over; in a sum, once the last is
  double walk_in_units_lost = 0;
};

struct SeasonResult {
  Figures total;
  std::vector<Figures> nights;
  // What it left unshipped or unsold of lines of which some other shipped more, and the charge for that.
  double units_short = 0;
  double shortfall = 0;

  // What policies are compared by.
  [[nodiscard]] double compared_cost() const { return total.cost + total.penalty + shortfall; }
};

struct PolicyResult : SeasonResult {
  Policy policy = Policy::greedy;
};

struct HindsightResult : SeasonResult {
  double bound = 0;  // on cost plus penalty at no less fill, or on profit less penalty
};

struct Replay {
  Model model;
  std::uint32_t nights = 0;
  std::int64_t orders = 0;
  double units_ordered = 0;
  bool has_walk_ins = false;
  std::optional<double> lost_sale;     // as given
  double least_lost_sale = 0;          // of a unit, where none is given
  std::vector<PolicyResult> policies;  // the first is the one to compare with, and the last is `ahead`
  std::optional<HindsightResult> hindsight;
  std::vector<std::string> warnings;

  [[nodiscard]] double saving(const SeasonResult& result) const {
    return policies.front().compared_cost() - result.compared_cost();
  }
  [[nodiscard]] double saving_share(const SeasonResult& result) const {
    const double base = std::abs(policies.front().compared_cost());
    return base == 0 ? 0 : saving(result) / base;
  }
};

// Runs on the threads of the enclosing with_threads, and does not depend on their number. Throws InputError, before any
// solving, for a batch with no night to play or beyond the limits.
Replay replay(Batch batch, const ReplaySettings& settings);

}  // namespace domsolve::nights
