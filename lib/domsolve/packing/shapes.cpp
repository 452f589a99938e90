#include "domsolve/packing/shapes.hpp"

#include <tuple>

namespace domsolve::packing {
namespace {

constexpr std::size_t kBucketsPerBand = 4;  // so that few buckets have the limits of two bands

// The different limits of one threshold, with their slack, and infinity.
std::vector<double> limits_of(const Service& service, double SizeRule::*threshold, std::vector<double> limits = {}) {
  limits.push_back(kInfinity);
  for (const SizeRule& rule : service.size_rules) limits.push_back(rule.*threshold + kSizeSlack);
  std::ranges::sort(limits);
  limits.erase(std::unique(limits.begin(), limits.end()), limits.end());
  return limits;
}

// The greatest number within the limit, where it is finite.
double up_to(double limit) { return std::min(limit, std::numeric_limits<double>::max()); }

}  // namespace

Shapes::Shapes(const Batch& batch, const Service& service)
    : kg_limits_(limits_of(service, &SizeRule::kg)), dim_max_kg_(service.dim_max_kg) {
  static_assert(kSizeSlack == kKgSlack);
  if (batch.cartons.empty()) {
    add_volumes(service);
  } else {
    add_cartons(batch, service);
  }
}

void Shapes::add_volumes(const Service& service) {
  const double unbilled = service.dim_above_l ? *service.dim_above_l + kSizeSlack : -kInfinity;
  for (const double litres : limits_of(service, &SizeRule::volume_l, {service.dim_above_l ? unbilled : kInfinity})) {
    shapes_.push_back({.most_litres = litres, .kg_per_l = litres > unbilled ? service.kg_per_l : 0});
  }
}

void Shapes::add_cartons(const Batch& batch, const Service& service) {
  const std::array limits{limits_of(service, &SizeRule::longest_cm), limits_of(service, &SizeRule::second_cm),
                          limits_of(service, &SizeRule::length_girth_cm), limits_of(service, &SizeRule::volume_l)};
  // All that a carton's price rises with: dim weight, cost, tare, and how many thresholds of each kind it exceeds.
  using Burden = std::array<double, 3 + limits.size()>;
  std::vector<std::tuple<Burden, double, std::uint32_t>> cartons;
  for (std::uint32_t index = 0; index < batch.cartons.size(); ++index) {
    if (!carries(batch, service, index)) continue;
    const Carton& carton = batch.cartons[index];
    const Measures measures = measure(service, carton.outer_cm, 0, 0);
    const auto [longest, second, shortest] = measures.sides.value_or(SidesCm{});
    const std::array sizes{longest, second, longest + 2 * (second + shortest), measures.litres};
    Burden burden{measures.dim_kg, carton.cost, carton.tare_kg};
    for (std::size_t kind = 0; kind < limits.size(); ++kind) {
      burden[3 + kind] =
          static_cast<double>(std::ranges::lower_bound(limits[kind], sizes[kind]) - limits[kind].begin());
    }
    cartons.emplace_back(burden, measures.litres, index);
  }
  std::ranges::sort(cartons);
  for (std::size_t at = 0; at < cartons.size(); ++at) {
    const auto& [burden, litres, index] = cartons[at];
    const Carton& carton = batch.cartons[index];
    Shape shape{index, carton.tare_kg, carton.cost, carton.max_kg + kKgSlack, fill_limit(carton), burden[0]};
    for (std::size_t later = at; later < cartons.size() && later / 64 == at / 64; ++later) {
      if (std::ranges::equal(burden, std::get<0>(cartons[later]), std::less_equal{})) {
        shape.beats |= std::uint64_t{1} << later % 64;
      }
    }
    shapes_.push_back(shape);
  }
}

Card::Card(const Batch& batch, const Service& service, const Shapes& shapes, std::uint32_t zone)
    : bands_(service.zone_prices[zone].bands) {
  for (Band& band : bands_) band.max_kg += kKgSlack;
  heaviest_ = bands_.back().max_kg;
  buckets_per_kg_ = static_cast<double>(kBucketsPerBand * bands_.size()) / heaviest_;
  for (std::uint32_t band = 0; band < bands(); ++band) first_band_.resize(bucket_of(limit(band)) + 1, band);
  first_band_.push_back(bands());

  for (const Shape& shape : shapes.all()) {
    const auto outer = shape.carton == kNone ? std::nullopt : std::optional(batch.cartons[shape.carton].outer_cm);
    for (const double kg : shapes.kg_limits()) {
      const SizeCharges charges =
          size_charges(service, zone, measure(service, outer, up_to(kg), up_to(shape.most_litres)));
      cells_.push_back({charges.forbidden ? kInfinity : charges.min_kg, charges.fees, shape.cost});
    }
  }
}

}  // namespace domsolve::packing
