#include "domsolve/model/route_floors.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/model/route.hpp"
#include "domsolve/util/simd.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostRates = 16;
constexpr float kNever = std::numeric_limits<float>::infinity();

// A little below, by twice the margin, so that the roundings which follow cannot use it up.
float lowered(double value) { return static_cast<float>(value * (1 - 2.0 * RouteFloors::kMargin)); }
// A little above, and below.
float at_least(double limit) { return static_cast<float>(std::min(limit, 1e30) * (1 + 1e-6) + 1e-6); }
float at_most(double limit) { return static_cast<float>(std::min(limit, 1e30) * (1 - 1e-6) - 1e-6); }

std::array<float, 3> direction_of(const Place& place) {
  const double radius = maths::cos_degrees(place.lat());
  return {static_cast<float>(radius * maths::cos_degrees(place.lon())),
          static_cast<float>(radius * maths::sin_degrees(place.lon())),
          static_cast<float>(maths::sin_degrees(place.lat()))};
}

struct RateFloor {
  float package, package_per_km, unit, unit_per_km, kg;
  // It may fit up to the first of each pair, and certainly does up to the second.
  float km_if, km_sure, handling_if, handling_sure;
};

struct Stores {
  const float *x, *y, *z, *package, *unit, *max_km, *handling_days;
  std::size_t count;
};

DOMSOLVE_FOR_EACH_VECTOR_WIDTH void find_floors(const Stores& stores, const std::array<float, 3>& to, float max_km,
                                                std::span<const RateFloor> rates, RouteFloors::Charges& charges) {
  constexpr auto kDiameter = static_cast<float>(Place::kDiameterKm);
  constexpr float kKmError = 0.02F;  // of single precision
  const Floats zero{};
  for (std::size_t at = 0; at < stores.count; at += kSimdWidth) {
    const Floats dx = *floats_at(stores.x + at) - to[0];
    const Floats dy = *floats_at(stores.y + at) - to[1];
    const Floats dz = *floats_at(stores.z + at) - to[2];
    const Floats z = (dx * dx + dy * dy + dz * dz) * 0.25F;
    Floats half_chord;
    for (std::uint32_t lane = 0; lane < kSimdWidth; ++lane) half_chord[lane] = __builtin_sqrtf(z[lane]);
    // The series of asin has only positive terms, and all the later ones add up to less than this.
    const Floats series = kDiameter * half_chord * (1 + z * (1.0F / 6 + z * (3.0F / 40 + z * (15.0F / 336))));
    const Floats near = series > kKmError ? series - kKmError : zero;
    const Floats far = series + kKmError + 0.3F * kDiameter * (z * z) * (z * z);
    const Floats handling = *floats_at(stores.handling_days + at);

    Floats package = zero + kNever;
    Floats unit = package;
    Floats kg = package;
    // The first rate that fits counts, so they are laid over one another from the last.
    for (auto rate = rates.rbegin(); rate != rates.rend(); ++rate) {
      const Ints may_fit = (near <= rate->km_if) & (handling <= rate->handling_if);
      const Ints fits = (far <= rate->km_sure) & (handling <= rate->handling_sure);
      const Floats own_package = rate->package + near * rate->package_per_km;
      const Floats own_unit = rate->unit + near * rate->unit_per_km;
      package = (fits | (may_fit & (own_package < package))) ? own_package : package;
      unit = (fits | (may_fit & (own_unit < unit))) ? own_unit : unit;
      kg = (fits | (may_fit & (rate->kg < kg))) ? zero + rate->kg : kg;
    }
    const Ints serves = (near <= max_km) & (near <= *floats_at(stores.max_km + at)) & (package < kNever);
    *floats_at(charges.package.data() + at) = serves ? package + *floats_at(stores.package + at) : zero + kNever;
    *floats_at(charges.unit.data() + at) = serves ? unit + *floats_at(stores.unit + at) : zero + kNever;
    *floats_at(charges.kg.data() + at) = serves ? kg : zero;
  }
}

}  // namespace

bool RouteFloors::cover(const Batch& batch) {
  return !batch.rates.empty() && batch.rates.size() <= kMostRates && batch.horizon_days == 0 &&
         std::ranges::all_of(batch.stores, [](const Store& store) { return store.place || !store.enabled; }) &&
         least_unit_charge(batch) == 0;
}

RouteFloors::RouteFloors(const Batch& batch) : batch_(batch) {
  const std::uint32_t count = padded_for_simd(size32(batch.stores));
  for (std::vector<float>* values : {&x_, &y_, &z_, &package_, &unit_, &handling_days_}) values->resize(count);
  max_km_.assign(count, -1);
  for (StoreIndex index = 0; index < batch.stores.size(); ++index) {
    const Store& store = batch.stores[index];
    if (!store.enabled || !store.place) continue;
    const std::array<float, 3> direction = direction_of(*store.place);
    x_[index] = direction[0];
    y_[index] = direction[1];
    z_[index] = direction[2];
    package_[index] = lowered(store.package_cost);
    unit_[index] = lowered(store.unit_cost);
    max_km_[index] = at_least(store.max_km);
    handling_days_[index] = static_cast<float>(store.handling_days);
  }
}

void RouteFloors::find(const Order& order, Charges& charges) const {
  std::array<RateFloor, kMostRates> rates;
  std::size_t count = 0;
  for (const Rate& rate : batch_.rates) {
    const double handling = order.max_days - rate.days.value_or(0);
    if ((order.method != kNone && rate.method != order.method) || handling < -1e-6) continue;
    rates[count++] = {lowered(rate.package_cost), lowered(rate.package_cost_per_km),
                      lowered(rate.unit_cost),    lowered(rate.unit_cost_per_km),
                      lowered(rate.kg_cost),      at_least(rate.max_km),
                      at_most(rate.max_km),       at_least(std::max(0.0, handling)),
                      at_most(handling)};
  }
  for (std::vector<float>* values : {&charges.package, &charges.unit, &charges.kg}) values->resize(x_.size());
  find_floors({x_.data(), y_.data(), z_.data(), package_.data(), unit_.data(), max_km_.data(), handling_days_.data(),
               x_.size()},
              order.place ? direction_of(*order.place) : std::array<float, 3>{}, at_least(order.max_km),
              std::span(rates).first(count), charges);
}

}  // namespace domsolve
