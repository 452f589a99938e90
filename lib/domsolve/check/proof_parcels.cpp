#include "domsolve/check/proof_parcels.hpp"

#include <algorithm>

namespace domsolve::proof {
namespace {

constexpr double kMostPackingPairs = 1 << 18;
constexpr double kWorkOfABill = 30;

// A bill is worked out in doubles.
Real safe(Real floor) { return floor * (1 - Real{1e-14}); }

}  // namespace

ParcelFloors::ParcelFloors(const Batch& batch, const PriceTable& prices)
    : batch_(batch), prices_(prices), rules_(batch) {
  std::map<std::vector<bool>, StoreIndex> firsts;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    std::vector<bool> has;
    for (const Carton& carton : batch.cartons) has.push_back(batch.admits(carton.filter, store));
    first_with_same_cartons_.push_back(firsts.try_emplace(has, store).first->second);
  }
}

void ParcelFloors::start(const Order& order, double work) {
  order_ = &order;
  ordered_.clear();
  for (const Line& line : slice(batch_.lines, order.lines)) ordered_.push_back(line.quantity);
  is_small_ = Packings::size_of(batch_, order, ordered_).pairs <= kMostPackingPairs;
  exact_ = true;
  work_ = work_left_ = work;
  couriers_.clear();
  tariffs_.clear();
  tariffs_by_ways_.clear();
  packings_.reset();
  pieces_.clear();
  sharing_.clear();
  gauges_.clear();
  bins_.clear();
}

const Item& ParcelFloors::item_of(std::uint32_t line) const {
  return batch_.items[batch_.lines[order_->lines.begin + line].item];
}

Real ParcelFloors::amount_of(const Gauge& gauge, std::span<const Quantity> quantities) const {
  Real amount = 0;
  for (std::uint32_t line = 0; line < quantities.size(); ++line) {
    if (quantities[line] > 0) amount += units(quantities[line]) * item_of(line).*gauge.measure;
  }
  return amount;
}

std::uint32_t ParcelFloors::courier_of(const Route& route, const Carriage& carriage) {
  Courier own{carriage.service, &batch_.services[carriage.service].zones[carriage.zone],
              first_with_same_cartons_[route.store]};
  for (std::uint32_t line = 0; line < ordered_.size() && rules_.any_on(own.service); ++line) {
    own.barred.push_back(rules_.forbidding(own.service, *order_, route.store, route.km, item_of(line)) != nullptr);
  }
  const auto found = std::ranges::find_if(couriers_, [&own](const Courier& other) {
    return other.service == own.service && other.zone->zone == own.zone->zone && other.store == own.store &&
           other.zone->parcel_cost == own.zone->parcel_cost && other.zone->fee == own.zone->fee &&
           other.barred == own.barred;
  });
  const auto index = static_cast<std::uint32_t>(found - couriers_.begin());
  if (index == couriers_.size()) couriers_.push_back(std::move(own));
  return index;
}

std::uint32_t ParcelFloors::tariff_of(const Route& route, std::span<const Carriage> carriages) {
  ways_.clear();
  for (const Carriage& carriage : carriages) {
    const double capped = prices_.of_parcel(carriage.service, route.store, route.day);
    if (capped < kInfinity) ways_.push_back({courier_of(route, carriage), carriage.late_penalty + capped});
  }
  const auto [entry, is_new] = tariffs_by_ways_.try_emplace(ways_, size32(tariffs_));
  if (is_new) tariffs_.push_back({ways_, std::vector<std::optional<Piece>>(ordered_.size())});
  return entry->second;
}

bool ParcelFloors::is_no_dearer(std::uint32_t tariff, std::uint32_t other) const {
  return std::ranges::all_of(tariffs_[other].ways, [&](const Way& theirs) {
    return std::ranges::any_of(tariffs_[tariff].ways, [&](const Way& own) {
      return own.courier == theirs.courier && own.extra <= theirs.extra;
    });
  });
}

const ParcelFloors::Piece& ParcelFloors::piece_of(Tariff& tariff, std::uint32_t line) {
  std::optional<Piece>& known = tariff.pieces[line];
  if (known) return *known;
  const Quantity step = batch_.lines[order_->lines.begin + line].step();
  const auto parcel_of = [&](Quantity quantity) -> const OneParcel& {
    return pieces_.try_emplace({line, quantity}, batch_, *order_, line, quantity).first->second;
  };
  const bool alone = item_of(line).ships_alone;
  const bool has_own_size = (alone || !batch_.cartons.empty()) && ordered_[line] >= kUnit;
  Real shared = kNever;
  Piece piece;
  for (const Way& way : tariff.ways) {
    const Courier& courier = couriers_[way.courier];
    if (has_own_size) piece.bare = std::min(piece.bare, Real{parcel_of(kUnit).in_none(courier)} + way.extra);
    if (alone) continue;
    const OneParcel& least = parcel_of(step);
    shared =
        std::min(shared, Real{batch_.cartons.empty() ? least.in_none(courier) : least.in_carton(courier)} + way.extra);
    // A whole unit has its sides, and then needs no `fill`.
    if (step < kUnit && has_own_size) shared = std::min(shared, Real{parcel_of(kUnit).in_carton(courier)} + way.extra);
  }
  piece.cost = std::min(shared, piece.bare);
  piece.lone = shared == kNever;
  return known.emplace(piece);
}

bool ParcelFloors::carries(std::uint32_t tariff, std::uint32_t line) {
  return piece_of(tariffs_[tariff], line).cost < kNever;
}

void ParcelFloors::find_gauges() {
  for (std::uint32_t line = 0; line < ordered_.size(); ++line) {
    if (!item_of(line).ships_alone) sharing_.push_back(&item_of(line));
  }
  for (const auto measure : {&Item::weight_kg, &Item::volume_l}) {
    std::optional<Gauge> gauge;
    for (std::uint32_t line = 0; line < ordered_.size(); ++line) {
      const Item& item = item_of(line);
      if (item.ships_alone || item.*measure == 0) continue;
      const Gauge own{measure, item.weight_kg / item.*measure, item.volume_l / item.*measure,
                      item.*measure * to_units(batch_.lines[order_->lines.begin + line].step())};
      gauge = !gauge ? own
                     : Gauge{measure, std::min(gauge->kg, own.kg), std::min(gauge->litres, own.litres),
                             gauge->piece == own.piece ? own.piece : 0};
    }
    gauges_.push_back(gauge.value_or(Gauge{measure}));
  }
}

const std::vector<Bin>& ParcelFloors::bins_of(std::uint32_t courier, std::size_t gauge) {
  const auto [entry, is_new] = bins_.try_emplace({courier, gauge});
  std::vector<Bin>& bins = entry->second;
  if (!is_new) return bins;
  const Courier& by = couriers_[courier];
  const Service& service = batch_.services[by.service];
  const auto add = [&](const Carton* carton) {
    add_bins(service, *by.zone, *order_, carton, sharing_, gauges_[gauge], bins);
  };
  if (batch_.cartons.empty()) add(nullptr);
  for (std::uint32_t index = 0; index < batch_.cartons.size(); ++index) {
    const Carton& carton = batch_.cartons[index];
    if (audit::carries(batch_, service, index) && batch_.admits(carton.filter, by.store)) add(&carton);
  }
  return bins;
}

void ParcelFloors::find_covers(Tariff& tariff) {
  if (gauges_.empty()) find_gauges();
  for (std::size_t gauge = tariff.covers.size(); gauge < gauges_.size(); ++gauge) {
    std::vector<Bin> bins;
    for (const Way& way : tariff.ways) {
      for (const Bin& bin : bins_of(way.courier, gauge)) bins.push_back({bin.cost + way.extra, bin.room});
    }
    for (std::uint32_t line = 0; line < ordered_.size(); ++line) {
      const Piece& piece = piece_of(tariff, line);
      const Real room = item_of(line).*gauges_[gauge].measure * (1 + Real{1e-10});
      if (!piece.lone && piece.bare < kNever) bins.push_back({piece.bare, room});
    }
    tariff.covers.emplace_back(std::move(bins));
  }
}

Real ParcelFloors::floor(std::uint32_t tariff, std::span<const Quantity> quantities) {
  Tariff& own = tariffs_[tariff];
  if (!is_small_) return safe(floor_of_large(own, quantities));
  if (!packings_) packings_.emplace(batch_, *order_, ordered_);
  if (own.by_part.empty()) own.by_part = packings_->solve(couriers_, own.ways);
  return safe(own.by_part[packings_->part_of(quantities)]);
}

Real ParcelFloors::floor_of_all(std::uint32_t tariff) {
  std::optional<Real>& known = tariffs_[tariff].of_all;
  if (!known) known = floor(tariff, ordered_);
  return *known;
}

Real ParcelFloors::floor_of_large(Tariff& tariff, std::span<const Quantity> quantities) {
  Real lone = 0;
  std::vector<Quantity> shared(quantities.begin(), quantities.end());
  for (std::uint32_t line = 0; line < shared.size(); ++line) {
    if (shared[line] == 0 || !piece_of(tariff, line).lone) continue;
    if (shared[line] % kUnit != 0) return kNever;
    lone += units(std::exchange(shared[line], 0)) * piece_of(tariff, line).bare;
  }
  return std::ranges::max(shared) == 0 ? lone : lone + floor_of_shared(tariff, shared);
}

Real ParcelFloors::floor_of_shared(Tariff& tariff, std::span<const Quantity> quantities) {
  find_covers(tariff);
  Real dearest_piece = 0;
  for (std::uint32_t line = 0; line < quantities.size(); ++line) {
    if (quantities[line] > 0) dearest_piece = std::max(dearest_piece, piece_of(tariff, line).cost);
  }
  const bool hurried = work_left_ <= 0;
  Real floor = dearest_piece + (hurried ? 0 : tariff.covers.front().cheapest());
  for (std::size_t gauge = 0; gauge < gauges_.size(); ++gauge) {
    Cover& cover = tariff.covers[gauge];
    const Real amount = amount_of(gauges_[gauge], quantities);
    floor = std::max(floor, hurried ? cover.least(amount) : cover.least_of_several(amount));
    work_left_ -= kWorkOfABill * static_cast<double>(cover.size());
  }
  if (hurried) {
    exact_ = false;
    return floor;
  }

  const OneParcel parcel(batch_, *order_, quantities);
  Real in_one = kNever;
  for (const Way& way : tariff.ways) in_one = std::min(in_one, Real{parcel.cost(couriers_[way.courier])} + way.extra);
  const double bills = kWorkOfABill * static_cast<double>((1 + tariff.ways.size()) * (1 + batch_.cartons.size()));
  work_left_ -= bills;
  if (in_one <= floor) return in_one;

  const auto [parts, pairs] = Packings::size_of(batch_, *order_, quantities);
  if (pairs > kMostPackingPairs || work_left_ - pairs - parts * bills < work_ / 2) {
    exact_ = false;
    return floor;
  }
  work_left_ -= pairs + parts * bills;
  return Packings(batch_, *order_, quantities).solve(couriers_, tariff.ways).back();
}

Real ParcelFloors::straight_floor(std::uint32_t tariff, std::span<const Quantity> quantities,
                                  std::vector<Real>& per_unit) {
  Tariff& own = tariffs_[tariff];
  find_covers(own);
  std::vector<Quantity> shared(quantities.begin(), quantities.end());
  Real cheapest_lone = kNever;
  for (std::uint32_t line = 0; line < shared.size(); ++line) {
    if (shared[line] == 0 || !piece_of(own, line).lone) continue;
    shared[line] = 0;
    cheapest_lone = std::min(cheapest_lone, piece_of(own, line).bare);
  }

  Cover::Straight best;
  const Gauge* by = &gauges_.front();
  Real height = 0;
  for (std::size_t gauge = 0; gauge < gauges_.size() && std::ranges::max(shared) > 0; ++gauge) {
    const Real amount = amount_of(gauges_[gauge], shared);
    const Cover::Straight line = own.covers[gauge].straight(amount);
    if (line.fixed + line.slope * amount <= height) continue;
    height = line.fixed + line.slope * amount;
    best = line;
    by = &gauges_[gauge];
  }
  // A package may hold nothing but one lone unit, so each of those stands for the fixed part.
  const Real fixed = std::min(best.fixed, cheapest_lone);
  per_unit.assign(quantities.size(), 0);
  for (std::uint32_t line = 0; line < quantities.size(); ++line) {
    if (quantities[line] == 0) continue;
    per_unit[line] =
        safe(shared[line] > 0 ? best.slope * item_of(line).*by->measure : piece_of(own, line).bare - fixed);
  }
  return safe(fixed);
}

}  // namespace domsolve::proof
