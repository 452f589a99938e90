#include "domsolve/packing/prices.hpp"

#include <cmath>

namespace domsolve {
namespace {

double band_cost(const Service& service, const Band& band) {
  return band.cost * (1 + service.surcharge) + service.parcel_cost;
}

}  // namespace

bool can_carry(const Batch& batch, std::span<const Carriage> carriages, const Line& line) {
  const Item& item = batch.items[line.item];
  const double units = to_units(line.step());
  const packing::Load piece{item.weight_kg * units, item.volume_l * units};
  return std::ranges::any_of(carriages, [&](const Carriage& carriage) {
    const Service& service = batch.services[carriage.service];
    const std::vector<Band>& bands = service.zone_prices[service.zones[carriage.zone].zone].bands;
    return !bands.empty() && piece.billed(service.kg_per_l) <= bands.back().max_kg + kKgSlack;
  });
}

bool same_prices(const Batch& batch, std::span<const Carriage> a, std::span<const Carriage> b) {
  return std::ranges::equal(a, b, [&](const Carriage& one, const Carriage& other) {
    if (one.service != other.service || one.late_penalty != other.late_penalty) return false;
    const std::vector<ZoneRow>& rows = batch.services[one.service].zones;
    return one.zone == other.zone ||
           (rows[one.zone].zone == rows[other.zone].zone && rows[one.zone].parcel_cost == rows[other.zone].parcel_cost);
  });
}

namespace packing {

Load load_of(const Batch& batch, std::span<const Content> contents) {
  Load load;
  for (const Content& content : contents) load = load + load_of(batch, content);
  return load;
}

std::int64_t steps_within(const Batch& batch, Content content, double kg_per_l, double limit) {
  const Quantity step = batch.lines[content.line].step();
  const std::int64_t all = content.quantity / step;
  const auto billed = [&](std::int64_t count) { return load_of(batch, {content.line, count * step}).billed(kg_per_l); };
  const double whole = billed(all);
  if (whole <= limit) return all;
  auto steps = static_cast<std::int64_t>(limit / whole * static_cast<double>(all));
  while (billed(steps + 1) <= limit) ++steps;
  while (billed(steps) > limit) --steps;
  return steps;
}

BandTable::BandTable(const Service& service, const ZonePrices& prices) {
  for (const Band& band : prices.bands) {
    limits_.push_back(band.max_kg + kKgSlack);
    costs_.push_back(band_cost(service, band));
  }
  constexpr double kBucketsPerBand = 8;  // so that most buckets lie within one band
  buckets_per_kg_ = kBucketsPerBand * size() / heaviest();
  for (std::uint32_t band = 0; band < size(); ++band) first_band_.resize(bucket_of(limits_[band]) + 1, band);
  first_band_.push_back(size());
}

void ParcelPrices::select(std::span<const Carriage> carriages) {
  carriages_ = carriages;
  offers_.clear();
  cheapest_ = kInfinity;
  for (std::uint32_t index = 0; index < carriages.size(); ++index) {
    const Carriage& carriage = carriages[index];
    const Service& service = batch_.services[carriage.service];
    const ZoneRow& row = service.zones[carriage.zone];
    auto& tables = tables_[carriage.service];
    if (tables.empty()) tables.resize(service.zone_prices.size());
    if (!tables[row.zone]) {
      if (service.zone_prices[row.zone].bands.empty()) continue;
      tables[row.zone] = std::make_unique<BandTable>(service, service.zone_prices[row.zone]);
    }
    Offer offer{tables[row.zone].get(), service.kg_per_l, row.parcel_cost, carriage.late_penalty, 0, index};
    offer.cheapest = offer.total(0);
    offers_.push_back(offer);
    // With the cheapest first, price() can pass over the others for most light parcels.
    if (offer.cheapest < cheapest_) {
      cheapest_ = offer.cheapest;
      std::swap(offers_.front(), offers_.back());
    }
  }
}

bool ParcelPrices::add_parcel(std::span<const Content> contents, std::int64_t copies, Packing& packing) const {
  const Load load = load_of(batch_, contents);
  const Offer* best = nullptr;
  std::tuple<double, double, std::uint32_t> best_rank;
  for (const Offer& offer : offers_) {
    const double billed = load.billed(offer.kg_per_l);
    const double most = billed * (1 + load.doubt());
    if (most > offer.bands->heaviest()) continue;
    const std::uint32_t band = offer.bands->band_of(most);
    if (band != offer.bands->band_of(billed * (1 - load.doubt()))) continue;
    const Carriage& carriage = carriages_[offer.carriage];
    const std::tuple rank{offer.total(band), batch_.services[carriage.service].zones[carriage.zone].days,
                          offer.carriage};
    if (best == nullptr || rank < best_rank) {
      best = &offer;
      best_rank = rank;
    }
  }
  if (best == nullptr) return false;

  const double billed = load.billed(best->kg_per_l);
  const std::uint32_t band = best->bands->band_of(billed);
  const Bill bill{billed, band, {best->bands->cost(band) + best->zone_cost, best->late_penalty}};
  packing.charge += static_cast<double>(copies) * bill.charge;
  const auto same = [](const Content& a, const Content& b) { return a.line == b.line && a.quantity == b.quantity; };
  if (!packing.parcels.empty() &&
      std::ranges::equal(slice(packing.contents, packing.parcels.back().contents), contents, same)) {
    packing.parcels.back().copies += copies;
    return true;
  }
  const std::uint32_t begin = size32(packing.contents);
  packing.contents.insert(packing.contents.end(), contents.begin(), contents.end());
  packing.parcels.push_back({best->carriage, bill, {begin, size32(packing.contents)}, copies});
  return true;
}

std::int64_t BestRates::set(std::span<const Offer> offers) {
  std::int64_t work = 0;
  bands_.resize(std::max(bands_.size(), offers.size()));
  for (std::size_t index = 0; index < offers.size(); ++index) {
    const Offer& offer = offers[index];
    bands_[index].resize(offer.bands->size());
    std::uint32_t best = offer.bands->size() - 1;
    for (std::uint32_t band = offer.bands->size(); band-- > 0;) {
      if (offer.rate(band) < offer.rate(best)) best = band;
      bands_[index][band] = best;
    }
    work += 3 * std::int64_t{offer.bands->size()};
  }
  return work;
}

}  // namespace packing
}  // namespace domsolve
