#include "domsolve/generate/tariff.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "domsolve/generate/draws.hpp"

namespace domsolve {
namespace {

// How far each zone reaches.
constexpr std::array kZoneKm{120.0, 320.0, 650.0, 1100.0, 1800.0, 2700.0, kInfinity};
constexpr std::uint32_t kZones = kZoneKm.size();

// A price is (base + per_kg * kg^(3/4)), each part growing by its share with each zone.
struct PriceCurve {
  double base = 0;
  double base_growth = 0;
  double per_kg = 0;
  double per_kg_growth = 0;

  [[nodiscard]] double at(std::uint32_t zone, double kg) const {
    const double root = std::sqrt(kg);
    return rounded(base * (1 + base_growth * zone) + per_kg * (1 + per_kg_growth * zone) * root * std::sqrt(root), 100);
  }
};

struct Offer {
  std::string_view id;
  std::vector<double> band_kg;
  PriceCurve prices;
  std::array<double, kZones> days{};
  double kg_per_l = 0;
  double surcharge = 0;
  double parcel_cost = 0;
  double farthest_zone_cost = 0;
};

std::vector<Offer> offers() {
  const std::vector<double> kilos{0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30};
  return {
      {"post", {0.25, 0.5, 1, 1.5, 2, 3}, {3.6, 0.05, 1.9, 0.16}, {3, 3, 4, 4, 5, 6, 7}, 0, 0, 0.25, 0},
      {"ground", kilos, {5.4, 0.06, 0.62, 0.42}, {1, 1, 2, 3, 3, 4, 5}, 0.2, 0.12, 0, 1.5},
      {"express", kilos, {11.5, 0.13, 1.5, 0.5}, {1, 1, 1, 1, 1, 1, 1}, 0.2, 0.15, 0, 3},
  };
}

// Made-up postcodes of five digits. The first three name a cell of a grid over the map, counted row by row, and the
// last two a part of that cell.
class PostcodeGrid {
 public:
  static constexpr std::uint32_t kAreas = 900;
  static constexpr std::uint32_t kCodesInArea = 100;

  static std::uint32_t code_of(const Place& place) {
    const std::uint32_t row = step_of((place.lat() - kSouth) / kHeight);
    const std::uint32_t column = step_of((place.lon() - kWest) / kWidth);
    return (row / 10 * kSide + column / 10) * kCodesInArea + row % 10 * 10 + column % 10;
  }
  static Place centre_of(std::uint32_t area) {
    const std::uint32_t row = area / kSide;
    return {kSouth + (row + 0.5) * kHeight / kSide, kWest + (area % kSide + 0.5) * kWidth / kSide};
  }
  static std::string area_text(std::uint32_t area) { return std::to_string(kFirstArea + area); }
  static std::string code_text(std::uint32_t code) { return std::to_string(kFirstArea * kCodesInArea + code); }

 private:
  static constexpr std::uint32_t kSide = 30;
  static constexpr std::uint32_t kFirstArea = 100;
  static constexpr double kSouth = 25.5, kHeight = 24, kWest = -125, kWidth = 55;

  static std::uint32_t step_of(double share) {
    return static_cast<std::uint32_t>(std::clamp(share * 10 * kSide, 0.0, 10.0 * kSide - 1));
  }
};

void add_postcodes(Batch& batch) {
  std::vector<std::uint32_t> addresses(std::size_t{PostcodeGrid::kAreas} * PostcodeGrid::kCodesInArea, kNone);
  const auto locate = [&](auto& holder) {
    if (!holder.place) return;
    const std::uint32_t code = PostcodeGrid::code_of(*holder.place);
    if (addresses[code] == kNone) {
      addresses[code] = size32(batch.addresses);
      batch.addresses.push_back({.postcode = PostcodeGrid::code_text(code)});
    }
    holder.address = addresses[code];
  };
  std::ranges::for_each(batch.stores, locate);
  std::ranges::for_each(batch.orders, locate);
}

std::vector<ZoneRow> zones_by_distance() {
  std::vector<ZoneRow> rows;
  for (std::uint32_t zone = 0; zone < kZones; ++zone) rows.push_back({.zone = zone, .max_km = kZoneKm[zone]});
  return rows;
}

// As carriers publish it: for each area that parcels leave from, runs of areas that share a zone.
std::vector<ZoneRow> zones_by_postcode(const Batch& batch) {
  std::set<std::uint32_t> origins;
  for (const Store& store : batch.stores) {
    if (store.place) origins.insert(PostcodeGrid::code_of(*store.place) / PostcodeGrid::kCodesInArea);
  }
  std::vector<ZoneRow> rows;
  for (const std::uint32_t origin : origins) {
    const std::string from = PostcodeGrid::area_text(origin);
    const Place centre = PostcodeGrid::centre_of(origin);
    for (std::uint32_t area = 0; area < PostcodeGrid::kAreas; ++area) {
      const double km = centre.km_to(PostcodeGrid::centre_of(area));
      const auto zone = static_cast<std::uint32_t>(std::ranges::lower_bound(kZoneKm, km) - kZoneKm.begin());
      const std::string to = PostcodeGrid::area_text(area);
      if (area > 0 && rows.back().zone == zone) {
        rows.back().to.last = to;
      } else {
        rows.push_back({.zone = zone, .from = {from, from}, .to = {to, to}});
      }
    }
  }
  return rows;
}

void add_service(Batch& batch, const Offer& offer, const std::vector<ZoneRow>& chart) {
  Service service{.name = size32(batch.methods),
                  .kg_per_l = offer.kg_per_l,
                  .surcharge = offer.surcharge,
                  .parcel_cost = offer.parcel_cost,
                  .zones = chart};
  batch.methods.emplace_back(offer.id);
  for (ZoneRow& row : service.zones) {
    row.days = offer.days[row.zone];
    if (row.zone + 1 == kZones) row.parcel_cost = offer.farthest_zone_cost;
  }
  for (std::uint32_t zone = 0; zone < kZones; ++zone) {
    ZonePrices& prices = service.zone_prices.emplace_back();
    prices.name = std::to_string(zone + 1);
    for (const double kg : offer.band_kg) prices.bands.push_back({kg, offer.prices.at(zone, kg)});
  }
  batch.services.push_back(std::move(service));
}

}  // namespace

void add_tariff(Batch& batch, Tariff tariff, Random random) {
  constexpr double kLitresInAKilo = 4.5;
  constexpr double kMostLitres = 120;
  for (Item& item : batch.items) {
    if (item.weight_kg == 0) item.weight_kg = draw_weight_kg(random);
    item.volume_l = rounded(std::min(kMostLitres, 0.1 + item.weight_kg * kLitresInAKilo * skewed(random, 0.6)), 100);
  }
  batch.rates.clear();
  batch.methods.clear();
  if (tariff == Tariff::postcodes) add_postcodes(batch);
  const std::vector<ZoneRow> chart = tariff == Tariff::postcodes ? zones_by_postcode(batch) : zones_by_distance();
  for (const Offer& offer : offers()) add_service(batch, offer, chart);
}

}  // namespace domsolve
