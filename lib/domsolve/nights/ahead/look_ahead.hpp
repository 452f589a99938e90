// Turns past orders into the worth of keeping each unit where it is. docs/seasons.md has the method.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/nights/ahead/sales.hpp"

namespace domsolve::nights {

inline constexpr std::uint32_t kMostNightsAhead = 366;
inline constexpr std::uint32_t kMostStoresAhead = 20'000;

struct AheadSettings {
  Model model;
  std::uint32_t nights = 0;         // after tonight, until the stock is replenished
  std::optional<double> lost_sale;  // by default the line's price, and at least a typical package
  double effort = 1;
  // With one, the time until then is used in place of `effort`.
  std::optional<std::chrono::steady_clock::time_point> deadline;
  // With the share that is done. Only from the calling thread.
  std::function<void(double)> on_progress;
};

struct KeptStock {
  std::vector<std::pair<StockIndex, std::vector<KeepStep>>> rows;  // sorted; each the last of its store and item
  std::uint32_t past_orders = 0;                                   // that counted
  std::uint32_t past_nights = 0;
  std::vector<std::string> warnings;
};

// Throws InputError for a batch beyond the limit on stores.
void require_room_ahead(const Batch& batch);

// The forecast steps that `tonight` already has are ignored. Runs on the threads of the enclosing with_threads, and
// without a deadline does not depend on their number.
KeptStock look_ahead(const Batch& tonight, const History& history, const AheadSettings& settings);

// Adds the steps to those that the batch has.
void add_steps(Batch& batch, const KeptStock& kept);

}  // namespace domsolve::nights
