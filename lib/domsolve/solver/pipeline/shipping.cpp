#include "domsolve/solver/pipeline/shipping.hpp"

#include <algorithm>

#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pricing/picks.hpp"

namespace domsolve {

Shipping::Totals& Shipping::Totals::operator+=(const Totals& other) {
  cost += other.cost;
  penalty += other.penalty;
  revenue += other.revenue;
  fill += other.fill;
  units += other.units;
  return *this;
}

void Shipping::begin(OrderIndex index, std::span<const Pick> picks, double share, Totals& totals) {
  const Order& order = batch_.orders[index];
  parts_.clear();
  for (const Pick& pick : picks) parts_.push_back({pick.source, &pick});
  std::ranges::sort(parts_, {}, [](const Part& part) { return std::uint64_t{part.source} << 32 | part.pick->line; });
  auto pick = picks.begin();
  for (LineIndex position = order.lines.begin; position < order.lines.end; ++position) {
    const Line& line = batch_.lines[position];
    Quantity shipped = 0;
    for (; pick != picks.end() && pick->line == position; ++pick) shipped += pick->quantity;
    totals.units += static_cast<long double>(share) * shipped / kUnit;
    totals.revenue += share * to_units(shipped) * line.price;
    totals.fill += static_cast<long double>(share * order.priority) * shipped;
    totals.penalty += share * to_units(line.quantity - shipped) * unshipped_penalty(batch_, line);
  }
}

Shipping::Package Shipping::package_at(OrderIndex order, std::size_t first) {
  const SourceIndex source = parts_[first].source;
  carriages_.clear();
  contents_.clear();
  Package package{
      find_route(batch_, batch_.orders[order], batch_.store_of(source), batch_.day_of(source), &carriages_)};
  package.charge = package.route.package;
  for (std::size_t index = first; index < parts_.size() && parts_[index].source == source; ++index) {
    const Pick& pick = *parts_[index].pick;
    contents_.push_back({pick.line, pick.quantity});
    package.charge +=
        to_units(pick.quantity) * unit_charge(batch_, package.route, batch_.lines[pick.line], batch_.stock[pick.stock]);
  }
  package.contents = contents_;
  if (!package.route.by_parcels) return package;
  std::uint8_t way = parts_[first].pick->way;
  if (way == kAssignedWay) {
    std::erase_if(carriages_,
                  [&](const Carriage& each) { return each.service != batch_.orders[order].assigned_service; });
    way = 0;
  }
  package.carriages = carriages_;
  package.packing = packer_.pack(carriages_, contents_, way);
  if (package.packing == nullptr) throw InternalError("a plan ships what no service carries");
  package.charge += package.packing->charge;
  return package;
}

}  // namespace domsolve
