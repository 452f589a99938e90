#include "domsolve/check/rules.hpp"

#include <algorithm>
#include <iterator>

#include "domsolve/model/route.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kOrdersPerChunk = 2048;

std::string_view describe(Refusal refusal) {
  switch (refusal) {
    case Refusal::none:
      break;
    case Refusal::store_disabled:
      return "the store is not enabled";
    case Refusal::order_filter:
      return "the order's allowed_stores or excluded_stores forbid the store";
    case Refusal::store_max_km:
      return "the order is not within the store's max_km";
    case Refusal::order_max_km:
      return "the store is not within the order's max_km";
    case Refusal::no_lane:
      return "the order has no lane from the store";
    case Refusal::store_closed:
      return "the store sends nothing on that day";
    case Refusal::forbidden:
      return "a rule forbids the store";
    case Refusal::no_service:
      return "no service goes there by the order's method and within its max_days";
    case Refusal::line_filter:
      return "the line's allowed_stores or excluded_stores forbid the store";
    case Refusal::no_rate:
      return "no rate fits the distance and the order's method and max_days";
  }
  return {};
}

void check_routes(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  for (const std::uint32_t index : tally.unroutable) {
    const Shipment& shipment = plan.shipments[index];
    const Refusal refusal = find_route(batch, batch.orders[shipment.order], shipment.store).refusal;
    faults.push_back(shipment_name(batch, shipment.order, shipment.store) + ": " + std::string(describe(refusal)));
  }
}

void check_part(const Batch& batch, StoreIndex store, const ShippedLine& part, Faults& faults) {
  const Line& line = batch.lines[part.line];
  const auto fault = [&](const std::string& what) {
    faults.push_back(line_name(batch, part.line) + " from " + store_name(batch, store) + ": " + what);
  };
  if (part.quantity <= 0) fault("quantity " + units_text(part.quantity) + " is not above 0");
  if (part.quantity % line.step() != 0) fault("quantity " + units_text(part.quantity) + " cuts a whole unit");
  if (!batch.admits(line.filter, store)) fault("the line's allowed_stores or excluded_stores forbid the store");
}

// Also counts, for each line of the order, the parts that it ships in.
void check_packages(const Batch& batch, const Plan& plan, std::span<const Shipment> packages,
                    std::vector<std::uint32_t>& parts, Faults& faults) {
  StoreIndex previous = kNone;
  for (const Shipment& package : packages) {
    const auto fault = [&](const char* what) {
      faults.push_back(shipment_name(batch, package.order, package.store) + ": " + what);
    };
    if (package.store == previous) fault("a second shipment from the same store");
    if (package.lines.empty()) fault("the shipment is empty");
    previous = package.store;
    for (const ShippedLine& part : slice(plan.shipped_lines, package.lines)) {
      check_part(batch, package.store, part, faults);
      ++parts[part.line - batch.orders[package.order].lines.begin];
    }
  }
}

void check_line(const Batch& batch, LineIndex line, QuantitySum shipped, std::uint32_t parts, const OrderTerms& terms,
                Faults& faults) {
  const Quantity ordered = batch.lines[line].quantity;
  const auto fault = [&](const char* what) {
    faults.push_back(line_name(batch, line) + ": ships " + units_text(shipped) + " of " + units_text(ordered) + what);
  };
  if (shipped > ordered) {
    fault(", more than was ordered");
  } else if (shipped < ordered && terms.whole) {
    fault(", but the order must ship whole or not at all");
  } else if (shipped < ordered && parts > 0 && terms.split != Split::units) {
    fault(", but the line may not be split");
  }
  if (parts > 1 && terms.split != Split::units) fault(" in several parts, but the line may not be split");
}

void check_orders(const Batch& batch, const Plan& plan, const Tally& tally, Range run, Faults& faults) {
  std::vector<std::uint32_t> parts;
  for (OrderIndex index = run.begin; index < run.end; ++index) {
    const auto packages = shipments_of(plan, index);
    if (packages.empty()) continue;
    const Order& order = batch.orders[index];
    const OrderTerms terms = terms_of(order, plan.model);
    if (static_cast<std::int64_t>(packages.size()) > terms.max_packages) {
      faults.push_back(order_name(batch, index) + ": " + std::to_string(packages.size()) +
                       " packages, but it may have " + std::to_string(terms.max_packages));
    }
    parts.assign(order.lines.size(), 0);
    check_packages(batch, plan, packages, parts, faults);
    for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
      check_line(batch, line, tally.shipped[line], parts[line - order.lines.begin], terms, faults);
    }
  }
}

void check_stock(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  for (StockIndex index = 0; index < batch.stock.size(); ++index) {
    const StockRow& row = batch.stock[index];
    if (tally.drawn[index] <= row.available) continue;
    faults.push_back(store_name(batch, row.store) + ", item " + in_quotes(batch.items[row.item].id) + ": ships " +
                     units_text(tally.drawn[index]) + ", but has " + units_text(row.available) + " in stock" +
                     (row.held_back > 0 ? " above its safety_stock" : ""));
  }
  if (tally.unstocked.empty()) return;
  for (const Shipment& shipment : plan.shipments) {
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      if (!std::binary_search(tally.unstocked.begin(), tally.unstocked.end(), part)) continue;
      const LineIndex line = plan.shipped_lines[part].line;
      faults.push_back(line_name(batch, line) + ": " + store_name(batch, shipment.store) + " has no stock of item " +
                       in_quotes(batch.items[batch.lines[line].item].id));
    }
  }
}

void check_capacities(const Batch& batch, const Tally& tally, Faults& faults) {
  for (StoreIndex index = 0; index < batch.stores.size(); ++index) {
    const Store& store = batch.stores[index];
    const std::int64_t packages = tally.metrics.store_loads[index].packages;
    if (packages > store.max_packages) {
      faults.push_back(store_name(batch, index) + ": sends " + std::to_string(packages) +
                       " packages, but its max_packages is " + std::to_string(store.max_packages));
    }
    if (store.max_units != kUnlimited && tally.store_units[index] > store.max_units) {
      faults.push_back(store_name(batch, index) + ": sends " + units_text(tally.store_units[index]) +
                       " units, but its max_units is " + units_text(store.max_units));
    }
  }
}

}  // namespace

void check_rules(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  check_routes(batch, plan, tally, faults);

  std::vector<Faults> by_chunk(chunk_count(size32(batch.orders), kOrdersPerChunk));
  for_chunks(size32(batch.orders), kOrdersPerChunk,
             [&](std::uint32_t chunk, Range run) { check_orders(batch, plan, tally, run, by_chunk[chunk]); });
  for (Faults& found : by_chunk) std::move(found.begin(), found.end(), std::back_inserter(faults));

  const bool may_oversell = plan.model.algorithm == Algorithm::paper && plan.model.objective == Objective::cost;
  if (!may_oversell) check_stock(batch, plan, tally, faults);
  check_capacities(batch, tally, faults);
}

}  // namespace domsolve
