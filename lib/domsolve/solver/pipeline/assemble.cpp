#include "domsolve/solver/pipeline/assemble.hpp"

#include <algorithm>
#include <atomic>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/plan_loads.hpp"
#include "domsolve/reasons/reasons.hpp"
#include "domsolve/solver/pipeline/shipping.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kOrdersASection = 2048;

// The part of a plan for a run of orders. Its ranges count from its own start.
struct Section {
  Plan plan;
  Shipping::Totals totals;
  QuantitySum ordered = 0;
  std::int64_t assigned = 0;
  std::int64_t moved = 0;
};

class Assembler {
 public:
  Assembler(const Batch& batch, const Allocation& allocation, OrderIndex first_unreached)
      : batch_(batch), allocation_(allocation), first_unreached_(first_unreached) {}

  Section section_of(Range orders) {
    Section section;
    auto next = std::ranges::lower_bound(allocation_, batch_.orders[orders.begin].lines.begin, {}, &Pick::line);
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      const auto first = next;
      while (next != allocation_.end() && next->line < batch_.orders[order].lines.end) ++next;
      shipping_.local(batch_).add(order, {first, next}, 1, section.totals, [&](const Shipping::Package& package) {
        add_shipment(order, package, section.plan);
      });
      add_lines(order, {first, next}, section);
    }
    return section;
  }

  [[nodiscard]] bool has_too_many_parcels() const { return parcels_ > kMostParcels; }

 private:
  static Range append(std::span<const Content> contents, std::vector<ShippedLine>& lines) {
    for (const Content& content : contents) lines.push_back({content.line, content.quantity});
    return {size32(lines) - size32(contents), size32(lines)};
  }

  void add_shipment(OrderIndex order, const Shipping::Package& package, Plan& plan) {
    const std::uint32_t first_parcel = size32(plan.parcels);
    if (package.packing != nullptr) add_parcels(package, *package.packing, plan);
    plan.shipments.push_back({order,
                              package.route.store,
                              package.charge.cost,
                              append(package.contents, plan.shipped_lines),
                              package.route.day,
                              {first_parcel, size32(plan.parcels)}});
  }

  void add_parcels(const Shipping::Package& package, const Packing& packing, Plan& plan) {
    for (const Packing::Parcel& parcel : packing.parcels) {
      if ((parcels_ += std::min(parcel.copies, kMostParcels + 1)) > kMostParcels) return;
      const Carriage& carriage = package.carriages[parcel.carriage];
      const Parcel listed{carriage.service,        batch_.services[carriage.service].zones[carriage.zone].zone,
                          parcel.bill.kg,          delivery_days(batch_, package.route, carriage),
                          parcel.bill.charge.cost, append(slice(packing.contents, parcel.contents), plan.parcel_lines),
                          parcel.bill.carton};
      plan.parcels.insert(plan.parcels.end(), parcel.copies, listed);
    }
  }

  void add_lines(OrderIndex order, std::span<const Pick> picks, Section& section) const {
    auto pick = picks.begin();
    for (LineIndex index = batch_.orders[order].lines.begin; index < batch_.orders[order].lines.end; ++index) {
      const Line& line = batch_.lines[index];
      Quantity missing = line.quantity;
      Quantity kept = 0;
      for (; pick != picks.end() && pick->line == index; ++pick) {
        missing -= pick->quantity;
        if (line.assigned_store != kNone && batch_.stock[pick->stock].store == line.assigned_store)
          kept += pick->quantity;
      }
      section.ordered += line.quantity;
      section.assigned += line.assigned_store != kNone ? 1 : 0;
      section.moved += line.assigned_store != kNone && kept < line.quantity ? 1 : 0;
      if (missing > 0)
        section.plan.unfulfilled.push_back(
            {index, missing, order >= first_unreached_ ? Reason::not_reached : Reason::stock_contended});
    }
  }

  const Batch& batch_;
  const Allocation& allocation_;
  OrderIndex first_unreached_;
  PerThread<Shipping> shipping_;
  std::atomic<std::int64_t> parcels_ = 0;
};

// Where each section's entries start in the whole plan's list, which it sizes.
template <class T>
std::vector<std::uint32_t> lay_out(const std::vector<Section>& sections, std::vector<T> Plan::*list, Plan& plan) {
  std::vector<std::uint32_t> starts{0};
  for (const Section& section : sections) starts.push_back(starts.back() + size32(section.plan.*list));
  (plan.*list).resize(starts.back());
  return starts;
}

void join(std::vector<Section>& sections, Plan& plan) {
  const auto shipments = lay_out(sections, &Plan::shipments, plan);
  const auto lines = lay_out(sections, &Plan::shipped_lines, plan);
  const auto parcels = lay_out(sections, &Plan::parcels, plan);
  const auto parcel_lines = lay_out(sections, &Plan::parcel_lines, plan);
  const auto unfulfilled = lay_out(sections, &Plan::unfulfilled, plan);
  const auto shift = [](Range& range, std::uint32_t by) { range = {range.begin + by, range.end + by}; };
  for_chunks(size32(sections), 1, [&](std::uint32_t index, Range) {
    Plan part = std::move(sections[index].plan);
    for (Shipment& shipment : part.shipments) {
      shift(shipment.lines, lines[index]);
      shift(shipment.parcels, parcels[index]);
    }
    for (Parcel& parcel : part.parcels) shift(parcel.lines, parcel_lines[index]);
    std::ranges::copy(part.shipments, plan.shipments.begin() + shipments[index]);
    std::ranges::copy(part.shipped_lines, plan.shipped_lines.begin() + lines[index]);
    std::ranges::copy(part.parcels, plan.parcels.begin() + parcels[index]);
    std::ranges::copy(part.parcel_lines, plan.parcel_lines.begin() + parcel_lines[index]);
    std::ranges::copy(part.unfulfilled, plan.unfulfilled.begin() + unfulfilled[index]);
  });
}

void count_store_loads(const Batch& batch, Plan& plan) {
  IndexedVector<StoreIndex, QuantitySum> units(batch.stores.size());
  std::vector<StoreLoad>& loads = plan.metrics.store_loads;
  loads.resize(batch.stores.size());
  for (const Shipment& shipment : plan.shipments) {
    ++loads[shipment.store].packages;
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) units[shipment.store] += part.quantity;
  }
  QuantitySum shipped = 0;
  for (StoreIndex store = 0; store < loads.size(); ++store) {
    loads[store] = {store, loads[store].packages, sum_to_units(units[store])};
    shipped += units[store];
  }
  plan.metrics.units_shipped = sum_to_units(shipped);
}

// Only the paper's roundings oversell, and they know no days.
double units_oversold(const Batch& batch, const Allocation& allocation) {
  IndexedVector<StockIndex, QuantitySum> loads(batch.stock.size());
  for (const Pick& pick : allocation) loads[pick.stock] += pick.quantity;
  QuantitySum oversold = 0;
  for (StockIndex row = 0; row < loads.size(); ++row)
    oversold += std::max<QuantitySum>(0, loads[row] - batch.stock[row].available);
  return sum_to_units(oversold);
}

}  // namespace

Plan assemble_plan(const Batch& batch, const Model& model, const Allocation& allocation, OrderIndex first_unreached) {
  Assembler assembler(batch, allocation, first_unreached);
  std::vector<Section> sections(chunk_count(size32(batch.orders), kOrdersASection));
  for_chunks(size32(batch.orders), kOrdersASection,
             [&](std::uint32_t chunk, Range orders) { sections[chunk] = assembler.section_of(orders); });
  if (assembler.has_too_many_parcels()) {
    throw InputError("the plan would have more than " + std::to_string(kMostParcels) +
                     " parcels, which is the limit; check the quantities and the items' weights, or split the batch");
  }
  Plan plan{.version = batch.version, .model = model};
  join(sections, plan);

  Shipping::Totals totals;
  QuantitySum ordered = 0;
  AssignmentReport assignments;
  for (const Section& section : sections) {
    totals += section.totals;
    ordered += section.ordered;
    assignments.lines += section.assigned;
    assignments.lines_moved += section.moved;
  }
  Metrics& metrics = plan.metrics;
  metrics.cost = static_cast<double>(totals.cost);
  metrics.revenue = static_cast<double>(totals.revenue);
  metrics.profit = static_cast<double>(totals.revenue - totals.cost);
  if (const Limits limits(batch); limits.has_steps()) totals.penalty += PlanLoads(batch, limits, plan).penalty(limits);
  metrics.penalty = static_cast<double>(totals.penalty);
  metrics.fill = static_cast<double>(totals.fill / kUnit);
  metrics.packages = std::ssize(plan.shipments);
  metrics.parcels = std::ssize(plan.parcels);
  metrics.units_ordered = sum_to_units(ordered);
  if (model.algorithm == Algorithm::paper) metrics.units_oversold = units_oversold(batch, allocation);
  if (assignments.lines > 0) metrics.assignments = assignments;
  count_store_loads(batch, plan);
  find_reasons(batch, plan);
  return plan;
}

}  // namespace domsolve
