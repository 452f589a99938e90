// The parts of summary_data that add up a plan's shipments.
#pragma once

#include <string>

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/report/valuation.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

template <class Number>
std::string number(Number value) {
  return format_decimal(static_cast<double>(value));
}

// The members `capacity_kinds`, `stores` and `days`: what each sends, against its capacities.
void add_loads(JsonLine& json, const Batch& batch, const Plan& plan, const Usage& usage, const Valuation& worth);

// The members `emptied` and `kept`: the shelves that the plan empties, and those that keep stock for later.
void add_shelves(JsonLine& json, const Batch& batch, const Usage& usage);

// The member `caps`: the fullest of the carriers' caps, day by day.
void add_caps(JsonLine& json, const Batch& batch, const Usage& usage, const Valuation& worth);

// The members `cartons` and `fees`.
void add_cartons_and_fees(JsonLine& json, const Batch& batch, const Plan& plan);

// By service, and within it by zone.
void add_spend(JsonLine list, const Batch& batch, const Plan& plan);

// Every rule that has a penalty, and each other kind that came to anything.
void add_penalty_totals(JsonLine list, const Batch& batch, const Plan& plan, const Usage& usage);

}  // namespace domsolve
