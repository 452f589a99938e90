#include "domsolve/check/orders.hpp"

#include <algorithm>

#include "domsolve/check/parcels.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kOrdersPerChunk = 512;

std::string describe(Refusal refusal) {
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

// Walks through a run of orders, and through their shipments and unfulfilled entries alongside.
class OrderChecker {
 public:
  OrderChecker(const Batch& batch, const Plan& plan, const audit::ServiceRules& rules)
      : batch_(batch), plan_(plan), parcels_(batch, plan, rules, tally_) {}

  Tally check(Range orders) && {
    shipment_ = std::ranges::lower_bound(plan_.shipments, orders.begin, {}, &Shipment::order);
    unfulfilled_ = std::ranges::lower_bound(plan_.unfulfilled, orders.begin, {}, [this](const Unfulfilled& entry) {
      return batch_.lines[entry.line].order;
    });
    for (OrderIndex order = orders.begin; order < orders.end; ++order) check_order(order);
    return std::move(tally_);
  }

 private:
  struct Shipped {
    QuantitySum quantity = 0;
    QuantitySum from_assigned = 0;
    std::uint32_t parts = 0;
  };

  void check_order(OrderIndex index) {
    const Order& order = batch_.orders[index];
    shipped_.assign(order.lines.size(), {});
    std::int64_t packages = 0;
    for (; shipment_ != plan_.shipments.end() && shipment_->order == index; ++shipment_, ++packages) {
      if (packages > 0 && shipment_[-1].store == shipment_->store && shipment_[-1].day == shipment_->day) {
        fault(*shipment_, "a second shipment from the same store");
      }
      check_shipment(order, *shipment_);
    }
    const OrderTerms terms = terms_of(order, plan_.model);
    if (packages > terms.max_packages) {
      tally_.faults.push_back(order_name(batch_, index) + ": " + std::to_string(packages) +
                              " packages, but it may have " + std::to_string(terms.max_packages));
    }
    for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
      const Shipped& shipped = shipped_[line - order.lines.begin];
      if (packages > 0) check_split(line, shipped, terms);
      check_rest(line, shipped);
    }
  }

  void check_shipment(const Order& order, const Shipment& shipment) {
    carriages_.clear();
    const Route route = find_route(batch_, order, shipment.store, shipment.day, &carriages_);
    if (!route) fault(shipment, describe(route.refusal));
    if (shipment.lines.empty()) fault(shipment, "the shipment is empty");
    tally_.parcels += shipment.parcels.size();

    CompensatedSum cost;
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const Charge charge = check_part(order, route, part);
      cost += charge.cost;
      tally_.penalty += charge.penalty;
    }
    if (!route) {
      tally_.cost += shipment.cost;
      return;
    }
    cost += route.package.cost;
    cost += parcels_.check(shipment, route, carriages_);
    if (!agrees(shipment.cost, cost.value(), cost.size()))
      fault(shipment, misstated("cost", shipment.cost, cost.value()));
    tally_.cost += cost;
    tally_.penalty += route.package.penalty;
  }

  // Returns what its units are charged.
  Charge check_part(const Order& order, const Route& route, std::uint32_t part) {
    const ShippedLine& sent = plan_.shipped_lines[part];
    const Line& line = batch_.lines[sent.line];
    const auto fault = [&](const std::string& what) {
      tally_.faults.push_back(line_name(batch_, sent.line) + " from " + source_name(batch_, route.store, route.day) +
                              ": " + what);
    };
    if (sent.quantity <= 0) fault("quantity " + units_text(sent.quantity) + " is not above 0");
    if (sent.quantity % kUnit != 0 && line.step() == kUnit) {
      fault("quantity " + units_text(sent.quantity) + " cuts a whole unit");
    }
    if (const Refusal refusal = line_refusal(batch_, route, line); refusal != Refusal::none) fault(describe(refusal));

    Shipped& shipped = shipped_[sent.line - order.lines.begin];
    shipped.quantity += sent.quantity;
    if (route.store == line.assigned_store) shipped.from_assigned += sent.quantity;
    ++shipped.parts;
    tally_.shipped += sent.quantity;
    tally_.revenue += to_units(sent.quantity) * line.price;
    tally_.weighted_quantity += static_cast<double>(sent.quantity) * order.priority;

    StockRow stock{route.store, line.item};
    if (!batch_.items[line.item].is_kit()) stock.unit_cost = draw(route, sent.line, line.item, sent.quantity);
    for (const KitPart& inside : batch_.parts_of(line.item)) {
      stock.unit_cost +=
          to_units(inside.quantity) * draw(route, sent.line, inside.item, inside.drawn_by(sent.quantity));
    }
    return to_units(sent.quantity) * unit_charge(batch_, route, line, stock);
  }

  // Returns the stock's unit_cost. From a store with none of the item by that day, all of it is oversold.
  double draw(const Route& route, LineIndex line, ItemIndex item, Quantity quantity) {
    if (const StockIndex row = batch_.find_stock(route.store, item, route.day); row != kNone) {
      tally_.draws.push_back({row, quantity});
      return batch_.stock[row].unit_cost;
    }
    tally_.oversold += quantity;
    if (!may_oversell(plan_.model)) {
      tally_.faults.push_back(line_name(batch_, line) + ": " + store_name(batch_, route.store) + " has no stock of " +
                              item_name(batch_, item) + day_text(batch_, "by", route.day));
    }
    const StockIndex later = batch_.find_stock(route.store, item);
    return later != kNone ? batch_.stock[later].unit_cost : 0;
  }

  void check_split(LineIndex line, const Shipped& shipped, const OrderTerms& terms) {
    const Quantity ordered = batch_.lines[line].quantity;
    const auto fault = [&](const char* what) {
      tally_.faults.push_back(line_name(batch_, line) + ": ships " + units_text(shipped.quantity) + " of " +
                              units_text(ordered) + what);
    };
    if (shipped.quantity > ordered) {
      fault(", more than was ordered");
    } else if (shipped.quantity < ordered && terms.whole) {
      fault(", but the order must ship whole or not at all");
    } else if (shipped.quantity < ordered && shipped.parts > 0 && terms.split != Split::units) {
      fault(", but the line may not be split");
    }
    if (shipped.parts > 1 && terms.split != Split::units) fault(" in several parts, but the line may not be split");
  }

  // What of the line does not ship.
  void check_rest(LineIndex index, const Shipped& shipped) {
    const Line& line = batch_.lines[index];
    const QuantitySum missing = std::max<QuantitySum>(0, line.quantity - shipped.quantity);
    tally_.ordered += line.quantity;
    if (missing > 0) tally_.penalty += sum_to_units(missing) * unshipped_penalty(batch_, line);
    if (line.assigned_store != kNone) {
      ++tally_.lines_assigned;
      if (shipped.from_assigned < line.quantity) ++tally_.lines_moved;
    }

    const auto first = unfulfilled_;
    while (unfulfilled_ != plan_.unfulfilled.end() && unfulfilled_->line == index) ++unfulfilled_;
    const auto fault = [&](const std::string& what) {
      tally_.faults.push_back(line_name(batch_, index) + ": " + what);
    };
    if (unfulfilled_ - first > 1) {
      fault("listed as unfulfilled more than once");
    } else if (unfulfilled_ == first && missing > 0) {
      fault(units_text(missing) + " not shipped, nor listed as unfulfilled");
    } else if (unfulfilled_ != first && (missing == 0 || first->quantity != missing)) {
      fault(units_text(first->quantity) + " listed as unfulfilled, but " + units_text(missing) + " not shipped");
    }
  }

  void fault(const Shipment& shipment, const std::string& what) {
    tally_.faults.push_back(shipment_name(batch_, shipment) + ": " + what);
  }

  const Batch& batch_;
  const Plan& plan_;
  Tally tally_;
  ParcelChecker parcels_;
  std::vector<Shipment>::const_iterator shipment_;
  std::vector<Unfulfilled>::const_iterator unfulfilled_;
  std::vector<Shipped> shipped_;  // by line of the order
  std::vector<Carriage> carriages_;
};

}  // namespace

Tally check_orders(const Batch& batch, const Plan& plan) {
  const audit::ServiceRules rules(batch);
  return sum_chunks<Tally>(size32(batch.orders), kOrdersPerChunk,
                           [&](Range orders) { return OrderChecker(batch, plan, rules).check(orders); });
}

}  // namespace domsolve
