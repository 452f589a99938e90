#include "domsolve/model/route_working_days.hpp"

#include <bit>
#include <cmath>

namespace domsolve {
namespace {

constexpr double kFractionSlack = 1e-6;
constexpr double kDaysInBits = 64;  // of Store::closed_days

double whole_days(double days) { return days > kFractionSlack ? std::ceil(days - kFractionSlack) : 0; }

// Moves `end` on by one for each skipped day that it passes after `start`.
double past_skipped(double start, double end, std::span<const std::uint32_t> skipped) {
  for (auto day = std::upper_bound(skipped.begin(), skipped.end(), start); day != skipped.end() && *day <= end; ++day) {
    ++end;
  }
  return end;
}

bool is_listed(std::span<const std::uint32_t> days, double day) {
  return std::binary_search(days.begin(), days.end(), day);
}

double handled_on(const Store& store, Day day) {
  double end = day + whole_days(store.handling_days);
  if (end == day) return end;
  for (std::uint64_t bits = store.closed_days >> day >> 1; bits != 0; bits &= bits - 1) {
    if (day + 1 + std::countr_zero(bits) > end) break;
    ++end;
  }
  return past_skipped(day, end, store.later_closed_days);
}

}  // namespace

double working_arrival(const Store& store, std::span<const std::uint32_t> idle_days, Day day, double transit_days) {
  const auto is_closed = [&store](double on) {
    return on < kDaysInBits ? store.is_closed_on(static_cast<Day>(on)) : is_listed(store.later_closed_days, on);
  };
  double collected = handled_on(store, day);
  while (is_closed(collected) || is_listed(idle_days, collected)) ++collected;
  return past_skipped(collected, collected + whole_days(transit_days), idle_days);
}

}  // namespace domsolve
