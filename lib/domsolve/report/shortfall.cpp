#include "domsolve/report/shortfall.hpp"

#include <algorithm>

#include "domsolve/report/saving.hpp"
#include "domsolve/report/words.hpp"

namespace domsolve {

std::uint32_t short_orders(const Batch& batch, const Plan& plan) {
  std::vector<bool> is_short(batch.orders.size());
  for (const Unfulfilled& entry : plan.unfulfilled) is_short[batch.lines[entry.line].order] = true;
  return static_cast<std::uint32_t>(std::count(is_short.begin(), is_short.end(), true));
}

std::string room_to_ship_words(const Batch& batch, const Metrics& metrics) {
  if (!metrics.fill_bound || !less_than(metrics.fill, *metrics.fill_bound)) return "";
  const double room = *metrics.fill_bound - metrics.fill;
  if (const std::optional<double> priority = common_priority(batch)) {
    const double units = room / *priority;
    return units < to_units(1) / 2 ? "" : "at most " + counted(units, "more unit") + " could ship";
  }
  return "it ships within " + percent_words(room / *metrics.fill_bound, 3) + " of the most that could, by priority";
}

}  // namespace domsolve
