#include "domsolve/check/proof_cover.hpp"

#include <algorithm>

namespace domsolve::proof {
namespace {

constexpr std::size_t kMostSets = 2048;
constexpr double kBeyond = 1 + 1e-10;  // more than the rounding of any sum of weights

// One unit or two may take up more of a carton than its `fill`.
double most_litres(const Carton& carton, std::span<const Item* const> items) {
  double largest = 0;
  double overstated = 0;  // volume_l, as a share of what the sides give
  audit::Goods goods;
  for (const Item* item : items) {
    goods.clear();
    goods.add(*item, kUnit);
    if (!item->size_cm || item->volume_l == 0 || !audit::takes(carton, goods)) continue;
    largest = std::max(largest, item->volume_l);
    overstated = std::max(overstated, item->volume_l / audit::litres_of(*item->size_cm));
  }
  SidesCm inside = carton.size_cm;
  for (double& side : inside) side += audit::kSlack;
  return std::max(carton.fill * audit::litres_of(carton.size_cm) + audit::kSlack,
                  std::min(2 * largest, overstated * audit::litres_of(inside)));
}

// Just past what a parcel holds when it reaches a limit, of which each amount of 1 takes `each`.
double amount_past(double limit, double each) { return each > 0 ? limit * kBeyond / each : kInfinity; }

// Where the price may step up. Any others would give a true floor too, only a lower one.
std::vector<double> steps_of(const Service& service, const ZoneRow& zone, const Carton* carton, const Gauge& gauge) {
  std::vector<double> steps;
  const double tare = carton != nullptr ? carton->tare_kg : 0;
  const double litres = carton != nullptr ? 0 : gauge.litres;
  for (const Band& band : service.zone_prices[zone.zone].bands) {
    steps.push_back(amount_past(band.max_kg + audit::kSlack - tare, gauge.kg));
    steps.push_back(amount_past(band.max_kg + audit::kSlack, litres * service.kg_per_l));
  }
  for (const SizeRule& rule : service.size_rules) {
    steps.push_back(amount_past(rule.kg + audit::kSlack - tare, gauge.kg));
    steps.push_back(amount_past(rule.volume_l + audit::kSlack, litres));
  }
  if (service.dim_above_l) steps.push_back(amount_past(*service.dim_above_l + audit::kSlack, litres));
  return steps;
}

}  // namespace

void add_bins(const Service& service, const ZoneRow& zone, const Order& order, const Carton* carton,
              std::span<const Item* const> items, const Gauge& gauge, std::vector<Bin>& bins) {
  double most = kInfinity;
  audit::Outside outside;
  if (carton != nullptr) {
    most = std::min(amount_past(carton->max_kg + audit::kSlack - carton->tare_kg, gauge.kg),
                    amount_past(most_litres(*carton, items), gauge.litres));
    outside = {.kg = carton->tare_kg, .sides = &carton->outer_cm, .carton_cost = carton->cost};
  }
  std::vector<double> steps = steps_of(service, zone, carton, gauge);
  std::erase_if(steps, [most](double step) { return step <= 0 || step >= most; });
  steps.push_back(std::max(most, 0.0));
  std::ranges::sort(steps);

  // A parcel between two steps costs no less than at the lower one.
  const double tare = outside.kg;
  for (const double step : steps) {
    const double cost = audit::bill(service, zone, order, outside).cost;
    if (cost == kInfinity) return;
    bins.push_back({cost, gauge.piece > 0 ? std::floor(step / gauge.piece) * gauge.piece * kBeyond : step});
    outside.kg = tare + step * gauge.kg;
    outside.litres = step * gauge.litres;
  }
}

Cover::Cover(std::vector<Bin> bins) {
  std::ranges::sort(bins, {}, [](const Bin& bin) { return std::pair(bin.cost, -bin.room); });
  for (const Bin& bin : bins) {
    if (bins_.empty() || bin.room > bins_.back().room) bins_.push_back(bin);
  }
  bases_.resize(bins_.size());
  if (bins_.empty()) return;

  rate_ = bins_.back().room > 0 ? kNever : 0;
  for (const Bin& bin : bins_) rate_ = bin.room > 0 ? std::min(rate_, below(bin.cost / bin.room)) : rate_;
  for (std::size_t index = 0; index < lines_.size(); ++index) {
    Straight& line = lines_[index] = {kNever, rate_ * static_cast<Real>(index) / static_cast<Real>(lines_.size() - 1)};
    for (const Bin& bin : bins_) {
      const Real left = line.slope > 0 ? below(bin.cost) - above(line.slope * bin.room) : bin.cost;
      line.fixed = std::min(line.fixed, std::max<Real>(left, 0));
    }
  }
}

// The next set is the cheapest that has more room than the last. Less one of its bins, it is an earlier one.
void Cover::extend() {
  Bin next{kNever, 0};
  for (std::size_t index = 0; index < bins_.size(); ++index) {
    std::size_t& base = bases_[index];
    while (base < sets_.size() && sets_[base].room + bins_[index].room <= sets_.back().room) ++base;
    if (base == sets_.size()) continue;
    const Bin set{sets_[base].cost + bins_[index].cost, sets_[base].room + bins_[index].room};
    if (std::pair(set.cost, -set.room) < std::pair(next.cost, -next.room)) next = set;
  }
  sets_.push_back(next.cost < kNever ? next : Bin{kNever, kNever});
}

Real Cover::least(Real amount) {
  while (sets_.back().room < amount && sets_.size() < kMostSets) extend();
  const auto enough = std::ranges::lower_bound(sets_, amount, {}, &Bin::room);
  return std::max(cheapest(), enough != sets_.end() ? enough->cost : std::max(sets_.back().cost, rate_ * amount));
}

Real Cover::least_of_several(Real amount) {
  Real found = kNever;
  for (const Bin& first : bins_) found = std::min(found, first.cost + least(amount - first.room));
  return found;
}

Cover::Straight Cover::straight(Real amount) const {
  return std::ranges::max(lines_, {}, [amount](const Straight& line) { return line.fixed + line.slope * amount; });
}

}  // namespace domsolve::proof
