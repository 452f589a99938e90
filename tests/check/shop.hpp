// Small batches and plans, written briefly.
#pragma once

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "domsolve/solver/pipeline/assemble.hpp"
#include "support/batches.hpp"

namespace domsolve {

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
inline Batch shop(const std::vector<Held>& stock, const std::string& orders, const std::string& keys_of_a = "") {
  std::string inventory;
  for (const Held& held : stock) {
    inventory += (inventory.empty() ? "" : ",") +
                 line(held.item, held.quantity, R"(, "store": ")" + held.store + "\"" + held.more);
  }
  return batch_from(
      R"({"stores": [{"id": "A", "package_cost": 5)" + keys_of_a +
      R"(}, {"id": "B", "package_cost": 7}, {"id": "C", "package_cost": 9}], "rates": [{}], "inventory": [)" +
      inventory + R"(], "orders": [)" + orders + "]}");
}

struct Sent {
  LineIndex line = 0;  // counted through the whole batch
  char store = 'A';
  double quantity = 0;
};

inline Plan plan_of(const Batch& batch, const std::vector<Sent>& sent, const Model& model = {}) {
  Allocation allocation;
  for (const Sent& one : sent) {
    allocation.push_back({one.line, batch.find_stock(one.store - 'A', batch.lines[one.line].item),
                          static_cast<Quantity>(one.quantity * kUnit)});
  }
  std::sort(allocation.begin(), allocation.end(),
            [](const Pick& a, const Pick& b) { return std::tie(a.line, a.stock) < std::tie(b.line, b.stock); });
  return assemble_plan(batch, model, allocation);
}

}  // namespace domsolve
