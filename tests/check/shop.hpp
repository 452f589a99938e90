// Small batches and plans, written briefly.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "domsolve/check/check.hpp"
#include "domsolve/model/plan_loads.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/reasons/reasons.hpp"
#include "support/batches.hpp"

namespace domsolve {

using Faults = std::vector<std::string>;

inline testing::AssertionResult mentions(const Faults& faults, const std::string& text) {
  for (const std::string& fault : faults) {
    if (fault.find(text) != std::string::npos) return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "no " << text << " in " << testing::PrintToString(faults);
}

struct Held {
  std::string store;
  std::string item;
  double quantity = 0;
  std::string more = {};  // further keys, each after a comma
};

inline std::string line(const std::string& item, double quantity, const std::string& more = "") {
  return R"({"item": ")" + item + R"(", "quantity": )" + std::to_string(quantity) + more + "}";
}

inline std::string order(const std::string& id, const std::vector<std::string>& lines, const std::string& more = "") {
  std::string text;
  for (const std::string& one : lines) text += (text.empty() ? "" : ",") + one;
  return R"({"id": ")" + id + R"(", "lines": [)" + text + "]" + more + "}";
}

// Stores A, B and C, whose packages cost 5, 7 and 9.
inline Batch shop(const std::vector<Held>& stock, const std::string& orders, const std::string& keys_of_a = "",
                  const std::string& keys_of_batch = R"("rates": [{}])") {
  std::string inventory;
  for (const Held& held : stock) {
    inventory += (inventory.empty() ? "" : ",") +
                 line(held.item, held.quantity, R"(, "store": ")" + held.store + "\"" + held.more);
  }
  return batch_from(R"({"stores": [{"id": "A", "package_cost": 5)" + keys_of_a +
                    R"(}, {"id": "B", "package_cost": 7}, {"id": "C", "package_cost": 9}], )" + keys_of_batch +
                    R"(, "inventory": [)" + inventory + R"(], "orders": [)" + orders + "]}");
}

struct Sent {
  LineIndex line = 0;  // counted through the whole batch
  char store = 'A';
  double quantity = 0;
  Day day = 0;
};

inline void add_part(const Batch& batch, const Sent& sent, Plan& plan) {
  const Line& line = batch.lines[sent.line];
  const StoreIndex store = sent.store - 'A';
  const Route route = find_route(batch, batch.orders[line.order], store, sent.day);
  const StockIndex row = batch.find_stock(store, line.item);
  Charge charge = sent.quantity * unit_charge(batch, route, line, row == kNone ? StockRow{} : batch.stock[row]);
  if (plan.shipments.empty() || plan.shipments.back().order != line.order || plan.shipments.back().store != store ||
      plan.shipments.back().day != sent.day) {
    plan.shipments.push_back({line.order, store, 0, {size32(plan.shipped_lines)}, sent.day});
    charge += route.package;
  }
  plan.shipped_lines.push_back({sent.line, static_cast<Quantity>(sent.quantity * kUnit)});
  plan.shipments.back().lines.end = size32(plan.shipped_lines);
  plan.shipments.back().cost += charge.cost;
  plan.metrics.cost += charge.cost;
  plan.metrics.penalty += charge.penalty;
  plan.metrics.revenue += sent.quantity * line.price;
  plan.metrics.units_shipped += sent.quantity;
  plan.metrics.fill += sent.quantity * batch.orders[line.order].priority;
}

// It has no parcels, and states that nothing is oversold.
inline Plan plan_of(const Batch& batch, std::vector<Sent> sent, const Model& model = {}) {
  std::ranges::sort(sent, {}, [&batch](const Sent& one) {
    return std::tuple(batch.lines[one.line].order, one.store, one.day, one.line);
  });
  Plan plan{.version = batch.version, .model = model};
  for (const Sent& one : sent) add_part(batch, one, plan);
  for (LineIndex line = 0; line < batch.lines.size(); ++line) {
    Quantity missing = batch.lines[line].quantity;
    plan.metrics.units_ordered += to_units(missing);
    for (const ShippedLine& part : plan.shipped_lines) missing -= part.line == line ? part.quantity : 0;
    if (missing <= 0) continue;
    plan.unfulfilled.push_back({line, missing});
    plan.metrics.penalty += to_units(missing) * unshipped_penalty(batch, batch.lines[line]);
  }
  plan.metrics.profit = plan.metrics.revenue - plan.metrics.cost;
  plan.metrics.packages = std::ssize(plan.shipments);
  plan.metrics.store_loads = store_loads_of(batch, plan);
  find_reasons(batch, plan);
  return plan;
}

// Keys of a version 2 batch: a horizon of three days, with a rate that takes two.
inline const std::string kDays = R"("version": 2, "horizon_days": 3, "rates": [{"days": 2}])";

// And with services. Ground takes four days and 10 kg; air takes one day and 2 kg, and only from A.
inline const std::string kServices = R"("version": 2, "horizon_days": 3,
  "items": [{"id": "x", "weight_kg": 1.5}, {"id": "y", "weight_kg": 0.5, "volume_l": 20}, {"id": "anvil", "weight_kg": 11}],
  "services": [
    {"id": "ground", "kg_per_l": 0.2, "surcharge": 0.5, "parcel_cost": 1,
     "zones": [{"zone": "far", "stores": ["B"], "days": 4}, {"zone": "near", "days": 4}],
     "prices": [{"zone": "near", "max_kg": 2, "cost": 4}, {"zone": "near", "max_kg": 10, "cost": 6},
                {"zone": "far", "max_kg": 10, "cost": 8}]},
    {"id": "air", "allowed_stores": ["A"], "zones": [{"zone": "all", "days": 1}],
     "prices": [{"zone": "all", "max_kg": 2, "cost": 20}]}])";

inline Faults faults_of(const Batch& batch, const std::vector<Sent>& sent, const Model& model = {}) {
  return check_plan(batch, plan_of(batch, sent, model));
}

inline constexpr double kClose = 1e-9;

}  // namespace domsolve
