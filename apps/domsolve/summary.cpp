#include "summary.hpp"

#include "command.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

constexpr std::array<std::string_view, 4> kStopPhrases{"effort spent", "gap reached", "time limit reached",
                                                       "stopped by a signal"};
static_assert(kStopPhrases.size() == kStopReasonNames.size());

void log_unfulfilled(const Plan& plan) {
  std::array<std::size_t, kReasonNames.size()> counts{};
  for (const Unfulfilled& entry : plan.unfulfilled) ++counts[static_cast<std::size_t>(entry.reason)];
  std::vector<std::string> parts;
  std::vector<LogField> fields{{"unfulfilled_lines", static_cast<double>(plan.unfulfilled.size())}};
  for (std::size_t reason = 0; reason < counts.size(); ++reason) {
    if (counts[reason] == 0) continue;
    parts.push_back(std::to_string(counts[reason]) + " " + std::string(kReasonNames[reason]));
    fields.push_back({kReasonNames[reason], static_cast<double>(counts[reason])});
  }
  log_info(counted(size32(plan.unfulfilled), "line") + " unfulfilled: " + join(parts, ", "), fields);
}

void log_proof(const Metrics& metrics, double seconds) {
  std::vector<std::string> parts;
  std::vector<LogField> fields{{"seconds", seconds}};
  if (metrics.bound && metrics.gap) {
    parts.push_back("bound " + money_words(*metrics.bound) + ", gap " + percent_text(*metrics.gap));
    fields.insert(fields.end(), {{"bound", *metrics.bound}, {"gap", *metrics.gap}});
  }
  if (metrics.fill_bound && format_decimal(*metrics.fill_bound, 3) != format_decimal(metrics.fill, 3)) {
    parts.push_back("fill " + format_decimal(metrics.fill, 3) + " of at most " +
                    format_decimal(*metrics.fill_bound, 3));
  }
  const std::string_view phrase =
      metrics.stopped_by ? kStopPhrases[static_cast<std::size_t>(*metrics.stopped_by)] : "done";
  parts.push_back(std::string(phrase) + " after " + format_decimal(seconds, 2) + " s");
  log_info(join(parts, "; "), fields);
}

}  // namespace

std::string percent_text(double share) { return format_decimal(100 * share, 3) + "%"; }

std::string shipping_text(const Plan& plan) {
  const Metrics& metrics = plan.metrics;
  std::string text = "ships " + format_decimal(metrics.units_shipped, 3) + " of " +
                     format_decimal(metrics.units_ordered, 3) + " units in " +
                     counted(size32(plan.shipments), "package") + "; cost " + money_words(metrics.cost);
  if (plan.model.objective == Objective::profit) text += ", profit " + money_words(metrics.profit);
  return text;
}

void log_summary(const Batch& batch, const Plan& plan, double seconds) {
  const Metrics& metrics = plan.metrics;
  log_info(counted(size32(batch.orders), "order") + ": " + shipping_text(plan),
           {{"orders", static_cast<double>(batch.orders.size())},
            {"units_ordered", metrics.units_ordered},
            {"units_shipped", metrics.units_shipped},
            {"packages", static_cast<double>(metrics.packages)},
            {"cost", metrics.cost},
            {"profit", metrics.profit}});
  if (!plan.complete()) log_unfulfilled(plan);
  log_proof(metrics, seconds);
}

}  // namespace domsolve::cli
