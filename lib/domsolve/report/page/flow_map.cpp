#include "domsolve/report/page/flow_map.hpp"

#include <algorithm>
#include <functional>
#include <map>

namespace domsolve {
namespace {

struct Extent {
  double low = kInfinity;
  double high = -kInfinity;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] double width() const { return high - low; }
};

class Grid {
 public:
  static constexpr std::uint32_t kSide = 64;

  explicit Grid(const Batch& batch) {
    Extent eastward;
    const auto include = [&](const std::optional<Place>& place) {
      if (!place) return;
      lats_.include(place->lat());
      lons_.include(place->lon());
      eastward.include(east_of_greenwich(*place));
    };
    for (const Store& store : batch.stores) include(store.place);
    for (const Order& order : batch.orders) include(order.place);
    eastward_ = eastward.width() < lons_.width() - 1;
    if (eastward_) lons_ = eastward;
    cell_size_ = std::max({lats_.width(), lons_.width(), 1e-6}) / (kSide - 1);
  }

  [[nodiscard]] double lon(const Place& place) const { return eastward_ ? east_of_greenwich(place) : place.lon(); }
  [[nodiscard]] std::uint32_t cell(const Place& place) const {
    return static_cast<std::uint32_t>((place.lat() - lats_.low) / cell_size_) * kSide +
           static_cast<std::uint32_t>((lon(place) - lons_.low) / cell_size_);
  }

 private:
  static double east_of_greenwich(const Place& place) { return place.lon() < 0 ? place.lon() + 360 : place.lon(); }

  Extent lats_, lons_;
  bool eastward_ = false;
  double cell_size_ = 1;
};

// Returns the area of each order, or kNone.
std::vector<std::uint32_t> add_areas(const Batch& batch, const Grid& grid, FlowMap& map) {
  std::vector<std::uint32_t> area_of_cell(Grid::kSide * Grid::kSide, kNone);
  std::vector<std::uint32_t> area_of_order(batch.orders.size(), kNone);
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    const std::optional<Place>& place = batch.orders[order].place;
    if (!place) continue;
    std::uint32_t& index = area_of_cell[grid.cell(*place)];
    if (index == kNone) {
      index = size32(map.areas);
      map.areas.emplace_back();
    }
    area_of_order[order] = index;
    FlowMap::Area& area = map.areas[index];
    ++area.orders;
    area.lat += (place->lat() - area.lat) / area.orders;
    area.lon += (grid.lon(*place) - area.lon) / area.orders;
  }
  return area_of_order;
}

}  // namespace

FlowMap map_flows(const Batch& batch, const Plan& plan, std::size_t most_flows) {
  FlowMap map;
  const Grid grid(batch);
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (const std::optional<Place>& place = batch.stores[store].place)
      map.sites.push_back({store, place->lat(), grid.lon(*place)});
  }
  const std::vector<std::uint32_t> areas = add_areas(batch, grid, map);

  OrderIndex last_short = kNone;
  for (const Unfulfilled& entry : plan.unfulfilled) {
    const OrderIndex order = batch.lines[entry.line].order;
    if (order != last_short && areas[order] != kNone) ++map.areas[areas[order]].short_orders;
    last_short = order;
  }

  std::map<std::pair<StoreIndex, std::uint32_t>, std::uint32_t> packages;
  for (const Shipment& shipment : plan.shipments) {
    if (batch.stores[shipment.store].place && areas[shipment.order] != kNone)
      ++packages[{shipment.store, areas[shipment.order]}];
  }
  for (const auto& [ends, count] : packages) map.flows.push_back({ends.first, ends.second, count});
  std::ranges::stable_sort(map.flows, std::greater{}, &FlowMap::Flow::packages);
  map.flows.resize(std::min(map.flows.size(), most_flows));
  map.flows_left_out = packages.size() - map.flows.size();
  return map;
}

}  // namespace domsolve
