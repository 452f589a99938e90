#include "domsolve/packing/packer.hpp"

#include "domsolve/model/route_index.hpp"
#include "domsolve/packing/ways.hpp"

namespace domsolve {
namespace {

bool carries_piece(const Batch& batch, const Carriage& carriage, const Item& item, Quantity step) {
  if (carriage.barred != 0 && is_barred(batch, carriage, item)) return false;
  const Service& service = batch.services[carriage.service];
  const std::uint32_t zone = service.zones[carriage.zone].zone;
  const std::vector<Band>& bands = service.zone_prices[zone].bands;
  const auto is_billed = [&](const std::optional<SidesCm>& outer, double tare_kg) {
    const double units = to_units(step);
    const Measures measures = packing::measure(service, outer, item.weight_kg * units + tare_kg, item.volume_l * units);
    const auto allows = [&](double kg) { return !bands.empty() && kg <= bands.back().max_kg + kKgSlack; };
    return allows(std::max(measures.kg, measures.dim_kg)) &&
           std::ranges::none_of(service.size_rules, [&](const SizeRule& rule) {
             return (rule.forbid || !allows(rule.min_kg)) && packing::holds(rule, zone, measures);
           });
  };
  if (batch.cartons.empty() && !item.ships_alone) return is_billed(std::nullopt, 0);
  for (std::uint32_t index = 0; index < batch.cartons.size() && !item.ships_alone; ++index) {
    const Carton& carton = batch.cartons[index];
    if (packing::takes_piece(carton, item, step) && cartons_on(batch, carriage.shelf)[index] &&
        packing::carries(batch, service, index) && is_billed(carton.outer_cm, carton.tare_kg)) {
      return true;
    }
  }
  return step == kUnit && !service.cartons && packing::goes_bare(batch, carriage.shelf, item) &&
         is_billed(item.size_cm, 0);
}

}  // namespace

bool can_carry(const Batch& batch, std::span<const Carriage> carriages, const Line& line) {
  return std::ranges::any_of(carriages, [&](const Carriage& carriage) {
    return carries_piece(batch, carriage, batch.items[line.item], line.step());
  });
}

bool same_prices(const Batch& batch, std::span<const Carriage> a, std::span<const Carriage> b) {
  return std::ranges::equal(a, b, [&](const Carriage& one, const Carriage& other) {
    if (one.service != other.service || one.late_penalty != other.late_penalty || one.shelf != other.shelf ||
        one.barred != other.barred || one.residential != other.residential) {
      return false;
    }
    if (one.zone == other.zone) return true;
    const ZoneRow& row = batch.services[one.service].zones[one.zone];
    const ZoneRow& other_row = batch.services[one.service].zones[other.zone];
    return row.zone == other_row.zone && row.parcel_cost == other_row.parcel_cost && row.fee == other_row.fee;
  });
}

bool packs_exactly(const Batch& batch, const Order& order) { return packing::kExact.admit(batch, order); }

class Packer::Engine {
 public:
  explicit Engine(const Batch& batch) : prices(batch), cheapest(prices), ways(prices, cheapest) {}

  packing::ParcelPrices prices;
  packing::Cheapest cheapest;
  packing::WayFinder ways;
  packing::Floors floors;
  packing::PartTable table;  // which only tabulate() uses, so that it keeps an order's parts from zone to zone
  std::vector<Content> entry;
};

Packer::Packer(const Batch& batch) : engine_(std::make_unique<Engine>(batch)) {}
Packer::~Packer() = default;

const Packing* Packer::pack(std::span<const Carriage> carriages, std::span<const Content> contents, std::uint32_t way) {
  engine_->prices.select(carriages);
  Packing* packing = engine_->ways.pack(contents, way);
  if (packing != nullptr) engine_->prices.complete_bills(*packing);
  return packing;
}

double Packer::total(std::span<const Carriage> carriages, std::span<const Content> contents) {
  engine_->prices.select(carriages);
  return engine_->cheapest.solve(contents, packing::Cheapest::Want::total).total;
}

double Packer::floor(std::span<const Carriage> carriages, std::span<const Content> contents) {
  engine_->prices.select(carriages);
  return engine_->cheapest.solve(contents, packing::Cheapest::Want::floor).floor;
}

bool Packer::tabulate(std::span<const Carriage> carriages, std::span<const Portion> portions, std::span<double> totals,
                      std::span<double> floors) {
  packing::ParcelPrices& prices = engine_->prices;
  packing::PartTable& table = engine_->table;
  prices.select(carriages);
  std::size_t entry = 0;
  const auto add = [&](const packing::Totals& found) {
    totals[entry] = found.total;
    floors[entry++] = found.floor;
  };
  if (packing::kExact.admit(prices.batch(), portions)) {
    table.solve(prices, portions);
    for (const std::uint32_t part : table.entries()) add(table.of(part));
    if (table.floors_are_totals()) return true;
  } else {
    std::vector<Content>& contents = engine_->entry;
    contents.clear();
    do {
      add(engine_->cheapest.solve(contents, packing::Cheapest::Want::floor));
    } while (packing::next_entry(portions, contents));
  }
  return std::ranges::equal(totals, floors);
}

const Ways& Packer::ways(std::span<const Carriage> carriages, std::span<const Content> contents) {
  engine_->prices.select(carriages);
  return engine_->ways.of(contents);
}

const Ways& Packer::tabulate_ways(std::span<const Carriage> carriages, std::span<const Portion> portions) {
  engine_->prices.select(carriages);
  return engine_->ways.tabulate(portions);
}

const LineFloors& Packer::line_floors(std::span<const Carriage> carriages, std::span<const Content> contents,
                                      double share) {
  engine_->prices.select(carriages);
  return engine_->floors.by_lines(engine_->prices, contents, share);
}

std::int64_t Packer::take_work() { return engine_->prices.take_work(); }

}  // namespace domsolve
