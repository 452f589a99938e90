#include "domsolve/import/prepare/assignments.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

struct PlannedLine {
  std::string_view id, item;
  std::string_view store;  // empty if none of it shipped
  double units = 0;

  [[nodiscard]] auto key() const { return std::tie(item, id, store); }
};

using PlannedLines = std::vector<PlannedLine>;

// Leaves each line once, with the store that sent most of it over all days. Sorted by item and id.
void keep_largest_shares(PlannedLines& lines) {
  std::ranges::sort(lines, {}, &PlannedLine::key);
  PlannedLines largest;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const PlannedLine& line = lines[at];
    if (at + 1 < lines.size() && lines[at + 1].key() == line.key()) {
      lines[at + 1].units += line.units;
    } else if (largest.empty() || largest.back().item != line.item || largest.back().id != line.id) {
      largest.push_back(line);
    } else if (line.units > largest.back().units) {
      largest.back() = line;
    }
  }
  lines = std::move(largest);
}

// For each line of the order, its store in the plan, or nothing.
std::vector<std::string_view> match_lines(const Batch& batch, Range lines, PlannedLines& planned) {
  keep_largest_shares(planned);
  std::map<std::pair<std::string_view, std::string_view>, std::string_view> free;  // by item and id
  for (const PlannedLine& line : planned) free.emplace(std::pair(line.item, line.id), line.store);
  std::vector<std::string_view> stores(lines.size());
  std::vector<bool> matched(lines.size());
  for (const bool by_id : {true, false}) {
    for (std::uint32_t position = 0; position < lines.size(); ++position) {
      const LineIndex line = lines.begin + position;
      const std::string_view item = batch.items[batch.lines[line].item].id;
      const std::string id = by_id ? batch.line_id(line) : "";
      const auto found = free.lower_bound({item, id});
      if (matched[position] || found == free.end() || found->first.first != item ||
          (by_id && found->first.second != id))
        continue;
      matched[position] = true;
      stores[position] = found->second;
      free.erase(found);
    }
  }
  return stores;
}

}  // namespace

IndexedVector<LineIndex, StoreIndex> stores_in_plan(const Batch& batch, const StoredPlan& plan, Findings& findings) {
  std::unordered_map<std::string_view, PlannedLines> orders;
  for (const StoredShipment& shipment : plan.shipments) {
    for (const StoredLine& line : slice(plan.shipped_lines, shipment.lines)) {
      if (line.quantity > 0)
        orders[shipment.order].push_back({line.line, line.item, shipment.store, to_units(line.quantity)});
    }
  }
  for (const StoredUnfulfilled& line : plan.unfulfilled) orders[line.order].push_back({line.line, line.item});
  std::unordered_map<std::string_view, StoreIndex> store_indices;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) store_indices.emplace(batch.stores[store].id, store);

  IndexedVector<LineIndex, StoreIndex> stores(batch.lines.size(), kNone);
  for (const Order& order : batch.orders) {
    const auto planned = orders.find(order.id);
    if (planned == orders.end()) continue;
    LineIndex line = order.lines.begin;
    for (const std::string_view id : match_lines(batch, order.lines, planned->second)) {
      if (const auto store = store_indices.find(id); store != store_indices.end()) {
        stores[line] = store->second;
      } else if (!id.empty()) {
        findings.warn("line that the plan ships from a store that the batch no longer has, not assigned",
                      [&] { return "order " + in_quotes(order.id) + " from " + in_quotes(id); });
      }
      ++line;
    }
  }
  return stores;
}

}  // namespace domsolve
