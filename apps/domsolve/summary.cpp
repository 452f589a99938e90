#include "summary.hpp"

#include <span>

#include "command.hpp"
#include "domsolve/report/saving.hpp"
#include "domsolve/report/shortfall.hpp"
#include "domsolve/report/split_advice.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

constexpr std::array<std::string_view, 4> kStopPhrases{"effort spent", "gap reached", "time limit reached",
                                                       "stopped by a signal"};
static_assert(kStopPhrases.size() == kStopReasonNames.size());

void log_counts(const std::string& heading, const LogField& total, std::span<const std::string_view> names,
                std::span<const std::size_t> counts) {
  std::vector<std::string> parts;
  std::vector<LogField> fields{total};
  for (std::size_t kind = 0; kind < counts.size(); ++kind) {
    if (counts[kind] == 0) continue;
    parts.push_back(std::to_string(counts[kind]) + " " + std::string(names[kind]));
    fields.push_back({names[kind], static_cast<double>(counts[kind])});
  }
  log_info(heading + ": " + join(parts, ", "), fields);
}

// The gain over the routing that the retailer would otherwise have, and how much of today's has to change for it.
void log_lead(const Batch& batch, const Plan& plan) {
  std::vector<std::string> parts;
  std::vector<LogField> fields;
  if (const std::optional<Saving> saving = saving_of(batch, plan)) {
    parts.push_back(saving_words(*saving));
    fields = {{"saving", saving->money}, {"fill_gained", saving->fill}};
    if (saving->units) fields.push_back({"units_gained", *saving->units});
    if (plan.version > 1) fields.push_back({"penalty_saved", saving->penalty});
  } else if (plan.model.algorithm == Algorithm::assigned) {
    parts.push_back("today's routing costs " + money_words(plan.metrics.cost));
  }
  if (const std::optional<AssignmentReport>& assignments = plan.metrics.assignments) {
    const auto lines = static_cast<double>(assignments->lines);
    parts.push_back("moves " + std::to_string(assignments->lines_moved) + " of " + counted(lines, "assigned line"));
    fields.insert(fields.end(),
                  {{"lines_assigned", lines}, {"lines_moved", static_cast<double>(assignments->lines_moved)}});
  }
  if (!parts.empty()) log_info(join(parts, "; "), fields);
}

// A warning of the plan names them.
void log_invalid_assignments(const std::vector<AssignmentReport::Invalid>& invalid) {
  std::array<std::size_t, AssignmentReport::kCauseNames.size()> counts{};
  for (const AssignmentReport::Invalid& entry : invalid) ++counts[static_cast<std::size_t>(entry.cause)];
  log_counts(counted(size32(invalid), "invalid assignment"),
             {"invalid_assignments", static_cast<double>(invalid.size())}, AssignmentReport::kCauseNames, counts);
}

void log_totals(const Batch& batch, const Plan& plan) {
  const Metrics& metrics = plan.metrics;
  std::vector<LogField> fields{{"orders", static_cast<double>(batch.orders.size())},
                               {"units_ordered", metrics.units_ordered},
                               {"units_shipped", metrics.units_shipped},
                               {"packages", static_cast<double>(metrics.packages)},
                               {"cost", metrics.cost},
                               {"profit", metrics.profit}};
  if (plan.version > 1) {
    fields.insert(
        fields.end(),
        {{"parcels", static_cast<double>(metrics.parcels)}, {"penalty", metrics.penalty}, {"objective", plan.value()}});
  }
  log_info(counted(size32(batch.orders), "order") + ": " + shipping_text(plan), fields);
}

void log_unfulfilled(const Batch& batch, const Plan& plan) {
  std::array<std::size_t, kReasonNames.size()> counts{};
  for (const Unfulfilled& entry : plan.unfulfilled) ++counts[static_cast<std::size_t>(entry.reason)];
  log_counts(
      counted(size32(plan.unfulfilled), "line") + " unfulfilled in " + counted(short_orders(batch, plan), "order"),
      {"unfulfilled_lines", static_cast<double>(plan.unfulfilled.size())}, kReasonNames, counts);
}

void log_proof(const Batch& batch, const Metrics& metrics, double seconds) {
  std::vector<std::string> parts;
  std::vector<LogField> fields{{"seconds", seconds}};
  if (metrics.bound && metrics.gap) {
    parts.push_back("bound " + money_words(*metrics.bound) + ", gap " + percent_text(*metrics.gap));
    fields.insert(fields.end(), {{"bound", *metrics.bound}, {"gap", *metrics.gap}});
  }
  if (const std::string more = room_to_ship_words(batch, metrics); !more.empty()) parts.push_back(more);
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
                     counted(size32(plan.shipments), "package");
  if (metrics.parcels > 0) text += " (" + counted(static_cast<double>(metrics.parcels), "parcel") + ")";
  text += "; cost " + money_words(metrics.cost);
  if (plan.model.objective == Objective::profit) text += ", profit " + money_words(metrics.profit);
  if (metrics.penalty != 0)
    text += ", penalty " + money_words(metrics.penalty) + ", objective " + money_words(plan.value());
  return text;
}

void log_summary(const Batch& batch, const Plan& plan, double seconds) {
  log_lead(batch, plan);
  log_totals(batch, plan);
  const std::optional<AssignmentReport>& assignments = plan.metrics.assignments;
  if (assignments && !assignments->invalid.empty()) log_invalid_assignments(assignments->invalid);
  if (!plan.complete()) log_unfulfilled(batch, plan);
  for (const SplitAdvice& advice : advise_splits(batch, plan)) log_info("needs_split: " + advice_words(batch, advice));
  log_proof(batch, plan.metrics, seconds);
}

}  // namespace domsolve::cli
