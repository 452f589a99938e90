#include "domsolve/nights/ahead/destinations.hpp"

#include <map>

#include "domsolve/model/route.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/packing/packer.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve::nights {
namespace {

constexpr std::uint32_t kMostClasses = 16;
constexpr Quantity kHeavyUnits = 6;  // of the probe's item; a mean package weighs three

std::uint32_t position_in(std::vector<std::string>& names, const std::string& name) {
  const auto position = static_cast<std::uint32_t>(std::ranges::find(names, name) - names.begin());
  if (position == names.size()) names.push_back(name);
  return position;
}

// An order of another batch, without its lines. `stores` has the probe's store for each of that batch's.
Order adopt_order(Batch& probe, const Batch& from, Order order, std::span<const StoreIndex> stores) {
  if (order.address != kNone) {
    probe.addresses.push_back(from.addresses[order.address]);
    order.address = size32(probe.addresses) - 1;
  }
  if (order.method != kNone) order.method = position_in(probe.methods, from.methods[order.method]);
  if (order.tags != kNone) {
    std::vector<std::uint32_t> tags;
    for (const std::uint32_t tag : from.tag_sets[order.tags]) tags.push_back(position_in(probe.tags, from.tags[tag]));
    std::ranges::sort(tags);
    order.tags = size32(probe.tag_sets);
    probe.tag_sets.push_back(std::move(tags));
  }
  if (order.filter != kNone) {
    StoreFilter filter = from.filters[order.filter];
    const auto adopt = [&](std::vector<StoreIndex>& list) {
      for (StoreIndex& store : list) store = stores[store];
      std::ranges::sort(list);
    };
    if (filter.allowed) adopt(*filter.allowed);
    adopt(filter.excluded);
    order.filter = size32(probe.filters);
    probe.filters.push_back(std::move(filter));
  }
  if (order.lanes) {
    const std::uint32_t first = size32(probe.lanes);
    for (const Lane& lane : slice(from.lanes, *order.lanes)) {
      if (stores[lane.store] != kNone) probe.lanes.push_back({stores[lane.store], lane.package_cost, lane.unit_cost});
    }
    std::ranges::sort(std::span(probe.lanes).subspan(first), {}, &Lane::store);
    order.lanes = {first, size32(probe.lanes)};
  }
  order.assigned_service = kNone;
  return order;
}

// Tonight's stores and tariffs on an ordinary day, with these orders. Each has one line of an item of that weight.
Batch make_probe(const Batch& tonight, const Sales& sales, std::span<const std::uint32_t> orders, double kg) {
  Batch probe = tonight;
  probe.orders.clear();
  probe.lines.clear();
  probe.items.push_back({.weight_kg = kg});
  for (Store& store : probe.stores) {
    store.closed_days = 0;
    store.enabled = store.enabled && store.max_packages > 0 && store.max_units > 0;
  }
  for (Service& service : probe.services) service.idle_days.reset();
  for (const std::uint32_t index : orders) {
    const SoldOrder& sold = sales.orders[index];
    const Order& order = sold.batch->orders[sold.index];
    const OrderIndex position = size32(probe.orders);
    probe.orders.push_back(index < sales.past_orders ? adopt_order(probe, *sold.batch, order, sales.stores) : order);
    probe.orders.back().lines = {position, position + 1};
    probe.lines.push_back({position, size32(probe.items) - 1, kHeavyUnits * kUnit});
  }
  index_routes(probe);
  return probe;
}

struct StraightTariff {
  double fixed = 0;
  double per_kg = 0;
};

StraightTariff straighten(Packer& packer, std::span<const Carriage> carriages, LineIndex line, double kg) {
  const auto price = [&](Quantity units) { return packer.total(carriages, std::array{Content{line, units * kUnit}}); };
  const double light = price(1);
  if (light == kInfinity || kg == 0) return {light, 0};
  const double slope = std::clamp((price(kHeavyUnits) - light) / (kHeavyUnits - 1), 0.0, light);
  return {light - slope, slope / kg};
}

}  // namespace

Destinations::Destinations(const Batch& tonight, const Sales& sales, const Channel& routed, const Model& model)
    : stores_(size32(tonight.stores)) {
  constexpr double kMostProbeKg = 2;  // which any carrier takes
  double package_kg = 0;
  for (const std::uint32_t order : routed.orders) {
    for (const Sale& sale : slice(sales.sales, sales.orders[order].sales)) {
      package_kg += static_cast<double>(sale.units * sales.products[sale.product].kg) / size32(routed.orders);
    }
  }
  const Batch probe = make_probe(tonight, sales, sample_orders(sales, routed), std::min(package_kg / 3, kMostProbeKg));
  for (const Order& order : probe.orders) terms_.push_back(terms_of(order, model));
  price_routes(probe, classify_products(tonight, sales));
  find_typical_package(tonight, package_kg);
}

// Evenly through each region's orders, by their weight. A region with any order gets one at least.
std::vector<std::uint32_t> Destinations::sample_orders(const Sales& sales, const Channel& routed) {
  const std::uint32_t wanted =
      std::min(std::clamp((1U << 19) / std::max(stores_, 1U), 64U, 2048U), size32(routed.orders));
  const auto weight_of = [&](std::uint32_t order) { return routed.place_weights[sales.orders[order].night]; };
  std::array<std::vector<std::uint32_t>, kRegions> members;
  std::array<double, kRegions> weights{};
  double total = 0;
  for (const std::uint32_t order : routed.orders) {
    members[sales.orders[order].region].push_back(order);
    weights[sales.orders[order].region] += weight_of(order);
    total += weight_of(order);
  }
  std::vector<std::uint32_t> sample;
  for (std::uint32_t region = 0; region < kRegions; ++region) {
    regions_[region].begin = size32(sample);
    const double count = members[region].empty() ? 0 : std::max(1.0, std::round(wanted * weights[region] / total));
    double passed = 0;
    std::size_t member = 0;
    for (std::uint32_t taken = 0; taken < count; ++taken) {
      const double mark = (taken + 0.5) / count * weights[region];
      while (member + 1 < members[region].size() && passed + weight_of(members[region][member]) < mark) {
        passed += weight_of(members[region][member++]);
      }
      sample.push_back(members[region][member]);
      shares_.push_back((shares_.empty() ? 0 : shares_.back()) + weights[region] / total / count);
    }
    regions_[region].end = size32(sample);
  }
  return sample;
}

// Returns an item of each class, or kNone for the first.
std::vector<ItemIndex> Destinations::classify_products(const Batch& tonight, const Sales& sales) {
  std::vector<ItemIndex> examples{kNone};
  std::map<std::vector<std::uint32_t>, std::uint8_t> classes{{{}, 0}};
  class_of_.resize(sales.products.size());
  for (ItemIndex item = 0; item < tonight.items.size(); ++item) {
    if (tonight.items[item].tags == kNone) continue;
    std::vector<std::uint32_t> rules;
    for (std::uint32_t index = 0; index < tonight.rules.size(); ++index) {
      const Rule& rule = tonight.rules[index];
      if (!rule.services && tonight.share_a_tag(rule.item_tags, tonight.items[item].tags)) rules.push_back(index);
    }
    if (!classes.contains(rules) && examples.size() < kMostClasses) {
      classes[rules] = static_cast<std::uint8_t>(examples.size());
      examples.push_back(item);
    }
    if (classes.contains(rules)) class_of_[item] = classes[rules];
  }
  return examples;
}

void Destinations::price_routes(const Batch& probe, std::span<const ItemIndex> examples) {
  package_.assign(std::size_t{size()} * stores_, kNever);
  per_kg_.resize(package_.size());
  unit_.assign(examples.size(), per_kg_);
  const double kg = probe.items.back().weight_kg;
  for_chunks(size(), 64, [&](std::uint32_t, Range run) {
    Packer packer(probe);
    std::vector<Carriage> carriages;
    for (std::size_t cell = std::size_t{run.begin} * stores_; cell < std::size_t{run.end} * stores_; ++cell) {
      const auto destination = static_cast<std::uint32_t>(cell / stores_);
      carriages.clear();
      Route route =
          find_route(probe, probe.orders[destination], static_cast<std::uint32_t>(cell % stores_), 0, &carriages);
      if (!route) continue;
      const StraightTariff tariff =
          route.by_parcels ? straighten(packer, carriages, destination, kg) : StraightTariff{0, route.kg_cost};
      if (tariff.fixed == kInfinity) continue;
      package_[cell] = static_cast<float>(route.package.total() + tariff.fixed);
      per_kg_[cell] = static_cast<float>(tariff.per_kg);
      unit_[0][cell] = static_cast<float>(route.unit.total());
      route.kg_cost = 0;
      route.item_costs = {};
      for (std::size_t kind = 1; kind < examples.size(); ++kind) {
        const Line line{destination, examples[kind], kUnit};
        unit_[kind][cell] = line_refusal(probe, route, line) == Refusal::none
                                ? static_cast<float>(unit_charge(probe, route, line, {}).total())
                                : kNever;
      }
    }
  });
}

void Destinations::find_typical_package(const Batch& tonight, double kg) {
  std::vector<double> cheapest;
  for (std::uint32_t destination = 0; destination < size(); ++destination) {
    double least = kInfinity;
    for (std::size_t cell = std::size_t{destination} * stores_; cell < (destination + std::size_t{1}) * stores_;
         ++cell) {
      if (is_possible(package_[cell])) least = std::min(least, package_[cell] + unit_[0][cell] + kg * per_kg_[cell]);
    }
    if (least > 0 && least < kInfinity) cheapest.push_back(least);
  }
  // A history of walk-in sales alone has no destination, and then the batch's tables must do.
  if (cheapest.empty()) {
    const auto add = [&](double cost) { cheapest.insert(cheapest.end(), cost > 0 ? 1 : 0, cost); };
    for (const Lane& lane : tonight.lanes) add(lane.package_cost + lane.unit_cost);
    for (const Rate& rate : tonight.rates) add(rate.package_cost + rate.unit_cost);
    for (const Service& service : tonight.services) {
      for (const ZonePrices& zone : service.zone_prices) add(zone.bands.empty() ? 0 : zone.bands.front().cost);
    }
  }
  std::ranges::sort(cheapest);
  if (!cheapest.empty()) typical_package_ = static_cast<float>(cheapest[cheapest.size() / 2]);
}

double Destinations::unreachable_share() const {
  double share = 0;
  for (std::uint32_t destination = 0; destination < size(); ++destination) {
    if (std::any_of(package(destination), package(destination) + stores_, is_possible)) continue;
    share += shares_[destination] - (destination > 0 ? shares_[destination - 1] : 0);
  }
  return share;
}

std::uint32_t Destinations::at(double fraction) const {
  return static_cast<std::uint32_t>(std::upper_bound(shares_.begin(), shares_.end() - 1, fraction) - shares_.begin());
}

}  // namespace domsolve::nights
