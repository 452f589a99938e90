#include "domsolve/solver/pipeline/assignments.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "domsolve/solver/pipeline/shipping.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/repair.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Cause = AssignmentReport::Cause;

bool is_kept(const Problem& problem, const State& state, LineIndex line) {
  const StoreIndex store = problem.batch.lines[line].assigned_store;
  return state.missing(line) == 0 && std::ranges::all_of(state.shares(line), [&](const Share& share) {
           return problem.batch.store_of(share.source) == store;
         });
}

// Why the line does not ship from its store, once all assigned lines have had their turn.
Cause cause_of(const Problem& problem, const State& state, const Menu& menu, LineIndex index) {
  const Line& line = problem.batch.lines[index];
  const StockIndex last_row = problem.batch.find_stock(line.assigned_store, line.item);
  if (last_row == kNone || problem.batch.stock[last_row].available < line.quantity) return Cause::oversold;
  if (menu.options_of(index).empty()) {
    const Store& store = problem.batch.stores[line.assigned_store];
    if (store.max_packages == 0 || store.max_units < line.quantity) return Cause::over_capacity;
    return state.free(Limits::of_stock(last_row)) < line.quantity ? Cause::oversold : Cause::not_allowed;
  }
  const auto has_stock = [&](const Option& option) { return state.room(option.stock) >= line.quantity; };
  if (std::ranges::none_of(menu.options_of(index), has_stock)) return Cause::oversold;
  const auto has_capacity = [&](const Option& option) {
    const SourceIndex source = menu.sources[option.origin].source;
    return state.has_room(Draw{option.stock, source, line.quantity}) &&
           (state.shares_in(line.order, source) > 0 || state.has_room(source));
  };
  if (std::ranges::none_of(menu.options_of(index), has_capacity)) return Cause::over_capacity;
  // Only a carrier's cap is left to stop an order that may be cut up freely.
  const OrderShape& order = problem.orders[line.order];
  const bool is_free = !order.whole && order.max_packages >= order.lines.size();
  return is_free && problem.limits.has_caps() ? Cause::over_capacity : Cause::splits_order;
}

// A package that its order's assigned_service would take, and what that would change of the caps' loads.
struct ServiceChange {
  OrderIndex order;
  SourceIndex source;
  std::vector<std::pair<LimitIndex, std::int64_t>> parcels;
  bool takes_capped = false;
};

// Also adds up the caps' loads as they are.
std::vector<ServiceChange> list_service_changes(const Problem& problem, const Allocation& allocation,
                                                std::map<std::uint32_t, std::int64_t>& loads) {
  const Batch& batch = problem.batch;
  std::vector<ServiceChange> changes;
  Shipping shipping(batch);
  Packer packer(batch);
  Shipping::Totals unused;
  const auto visit = [&](OrderIndex order, const Shipping::Package& package) {
    if (package.packing == nullptr) return;
    ServiceChange change{order, batch.source(package.route.store, package.route.day)};
    const auto count = [&](std::uint32_t service, std::int64_t parcels) {
      problem.limits.for_each_cap(change.source, [&](std::uint32_t capped, LimitIndex limit) {
        if (capped == service) change.parcels.emplace_back(limit, parcels);
        change.takes_capped = change.takes_capped || (capped == service && parcels > 0);
      });
    };
    for (const Packing::Parcel& parcel : package.packing->parcels) {
      count(package.carriages[parcel.carriage].service, -parcel.copies);
    }
    for (const auto& [limit, parcels] : change.parcels) loads[limit] -= parcels;
    const auto own = std::ranges::find(package.carriages, batch.orders[order].assigned_service, &Carriage::service);
    const Packing* packing = own == package.carriages.end() ? nullptr : packer.pack({&*own, 1}, package.contents);
    if (packing == nullptr) return;
    for (const Packing::Parcel& parcel : packing->parcels) count(own->service, parcel.copies);
    changes.push_back(std::move(change));
  };
  for_each_order(problem, allocation, {0, size32(batch.orders)}, [&](OrderIndex order, std::span<const Pick> picks) {
    shipping.add(order, picks, 1, unused, [&](const Shipping::Package& package) { visit(order, package); });
  });
  return changes;
}

}  // namespace

Allocation by_assigned_services(const Problem& problem, Allocation allocation) {
  const auto has_service = [](const Order& order) { return order.assigned_service != kNone; };
  if (std::ranges::none_of(problem.batch.orders, has_service)) return allocation;
  std::map<std::uint32_t, std::int64_t> loads;
  std::vector<ServiceChange> changes = list_service_changes(problem, allocation, loads);
  // Those that only make room go first.
  std::ranges::stable_sort(changes, {}, &ServiceChange::takes_capped);
  for (const ServiceChange& change : changes) {
    for (const auto& [limit, parcels] : change.parcels) loads[limit] += parcels;
    const auto is_over = [&](const auto& use) { return loads[use.first] > problem.limits.most(use.first); };
    if (std::ranges::any_of(change.parcels, is_over)) {
      for (const auto& [limit, parcels] : change.parcels) loads[limit] -= parcels;
      continue;
    }
    const Range lines = problem.batch.orders[change.order].lines;
    for (auto pick = std::ranges::lower_bound(allocation, lines.begin, {}, &Pick::line);
         pick != allocation.end() && pick->line < lines.end; ++pick) {
      if (pick->source == change.source) pick->way = kAssignedWay;
    }
  }
  return allocation;
}

bool has_assignments(const Batch& batch) {
  return batch.version > 1 &&
         std::ranges::any_of(batch.lines, [](const Line& line) { return line.assigned_store != kNone; });
}

AssignedRouting route_as_assigned(const Problem& problem, State& state, const Prices& prices, Phase& phase) {
  std::vector<OrderIndex> orders(problem.orders.size());
  std::iota(orders.begin(), orders.end(), 0);
  const std::size_t assigned = plan_in_turn(problem, state, orders, prices, {Turn::Lines::assigned}, phase);

  std::vector<OrderIndex> incomplete = incomplete_orders(problem, state);
  std::erase_if(incomplete, [assigned](OrderIndex order) { return order >= assigned; });
  std::vector<AssignmentReport::Invalid> invalid;
  MenuMaker maker(problem);
  Allocation picks;
  for (const OrderIndex order : incomplete) {
    list_assigned_picks(problem, order, picks);
    const Menu menu = maker.make(order, picks, MenuMaker::Detail::in_part);
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      if (problem.batch.lines[line].assigned_store == kNone) continue;
      // A line that has its store for now loses it if its whole order cannot be completed.
      invalid.push_back({line, state.missing(line) > 0 ? cause_of(problem, state, menu, line) : Cause::splits_order});
    }
  }

  const std::size_t routed = plan_in_turn(problem, state, incomplete, prices, {Turn::Lines::unshipped}, phase);
  AssignedRouting routing;
  if (assigned < orders.size()) routing.first_unreached = orders[assigned];
  if (routed < incomplete.size()) routing.first_unreached = incomplete[routed];
  for (const OrderIndex order : std::span(incomplete).subspan(routed)) {
    const OrderShape& shape = problem.orders[order];
    if (!shape.whole) continue;
    for (LineIndex line = shape.lines.begin; line < shape.lines.end; ++line) state.release(line);
    state.set_parcels(order, {});
  }
  std::erase_if(invalid, [&](const AssignmentReport::Invalid& entry) {
    return is_kept(problem, state, entry.line) || problem.batch.lines[entry.line].order >= routing.first_unreached;
  });
  routing.invalid = std::move(invalid);
  return routing;
}

std::string invalid_assignments_warning(const Batch& batch, std::span<const AssignmentReport::Invalid> invalid) {
  constexpr std::size_t kNamed = 3;
  std::string text = "assigned_store oversells or breaks a rule on " + std::to_string(invalid.size()) +
                     (invalid.size() == 1 ? " line" : " lines");
  const char* separator = ": ";
  for (const auto& [index, cause] : invalid.first(std::min(kNamed, invalid.size()))) {
    const Line& line = batch.lines[index];
    text += std::exchange(separator, "; ") + ("order " + in_quotes(batch.orders[line.order].id)) + ", line " +
            in_quotes(batch.line_id(index)) + " from " + in_quotes(batch.stores[line.assigned_store].id) + " (" +
            std::string(AssignmentReport::kCauseNames[static_cast<std::size_t>(cause)]) + ")";
  }
  return invalid.size() > kNamed ? text + "; all are in metrics.assignments" : text;
}

}  // namespace domsolve
