#include "domsolve/packing/floor.hpp"

#include <numeric>

namespace domsolve::packing {
namespace {

// More than the rounding of a sum of a few thousand terms, as a share of it.
constexpr double kMargin = 0x1p-40;
constexpr double kFarShare = 1e9;

}  // namespace

void Floors::Room::set(std::span<const Load> loads, std::span<const double> amounts, double Load::*limited) {
  entries_.clear();
  double free = 0;
  for (std::size_t index = 0; index < loads.size(); ++index) {
    const double used = loads[index].*limited;
    const double density = used > 0 ? amounts[index] / used : kInfinity;
    if (density == kInfinity) {
      free += amounts[index];
    } else {
      entries_.push_back({density, used, amounts[index]});
    }
  }
  std::ranges::sort(entries_, {}, [](const Entry& entry) { return std::pair(-entry.density, entry.used); });
  entries_.emplace_back();
  Entry before{.amount = free};
  for (Entry& entry : entries_) {
    before.used += std::exchange(entry.used, before.used);
    before.amount += std::exchange(entry.amount, before.amount);
  }
}

double Floors::Room::within(double limit) const {
  const Entry& last = std::ranges::upper_bound(entries_, limit, {}, &Entry::used)[-1];
  return last.density > 0 ? last.amount + last.density * (limit - last.used) : last.amount;
}

void Floors::set_contents(ParcelPrices& prices, std::span<const Content> contents) {
  const Batch& batch = prices.batch();
  contents_ = contents;
  margin_ = kMargin + static_cast<double>(contents.size()) * 0x1p-51;
  loads_.clear();
  std::array<double, 2> largest{};
  for (const Content& content : contents) {
    loads_.push_back(load_of(batch, content));
    const Item& item = item_of(batch, content.line);
    for (std::int64_t unit = 0; unit < std::min<std::int64_t>(2, content.quantity / kUnit) && item.size_cm; ++unit) {
      largest = {std::max(largest[0], item.volume_l), std::max(largest[1], std::min(largest[0], item.volume_l))};
    }
  }
  two_units_litres_ = largest[0] + largest[1];
  uses_.clear();
  for (const Offer& offer : prices.offers()) {
    for (const Content& content : contents) {
      Use& found = uses_.emplace_back();
      const auto measures = content.quantity >= kUnit ? prices.bare(offer, content.line) : std::nullopt;
      if (measures) found.bare = prices.price_bare(offer, *measures);
      // A unit that goes bare is in no carton of that service, unless it is cut.
      const Quantity step = batch.lines[content.line].step();
      const Load piece = load_of(batch, {content.line, step});
      found.shares = prices.admits(offer, content.line) && (!measures || step != kUnit) &&
                     (prices.has_cartons() ? piece.kg <= offer.card->heaviest()
                                           : offer.price(offer.shapes->loose(piece)).floor < kInfinity);
    }
  }
  prices.charge((prices.has_cartons() ? 20 : 6) * std::ssize(uses_));
}

void Floors::add_bins(ParcelPrices& prices, std::size_t offer, double amount, double ceiling) {
  admitted_.clear();
  double most = 0;
  for (std::size_t index = 0; index < loads_.size(); ++index) {
    most += admitted_.emplace_back(use(offer, index).shares ? amounts_[index] : 0);
  }
  if (most == 0) return;
  by_kg_.set(loads_, admitted_, &Load::kg);
  by_litres_.set(loads_, admitted_, &Load::litres);
  prices.charge(40 * std::ssize(loads_));
  const double over = 1 + margin_;
  cover_.add(prices, prices.offers()[offer], std::min(amount, most * over), ceiling, [&](const Size& size) {
    const double litres = size.shape->carton == kNone ? size.litres() : std::max(size.litres(), two_units_litres_);
    const double kg = size.most_kg * over - size.shape->tare_kg;
    return over * std::min(by_kg_.within(kg), by_litres_.within(litres * over));
  });
}

double Floors::cover_amounts(ParcelPrices& prices, double total) {
  const double amount = std::accumulate(amounts_.begin(), amounts_.end(), 0.0) * (1 - margin_);
  if (amount == 0) return 0;
  cover_.clear();
  for (std::size_t offer = 0; offer < prices.offers().size(); ++offer) {
    add_bins(prices, offer, amount, total);
    for (std::size_t index = 0; index < loads_.size(); ++index) {
      const double room = amounts_[index] / to_units(contents_[index].quantity) * (1 + margin_);
      if (use(offer, index).bare < kInfinity && room > 0) cover_.add({std::min(room, amount), use(offer, index).bare});
    }
  }
  return std::min(total, cover_.solve(prices, amount).floor);
}

Floors::Side Floors::side_under_bins(double amount) {
  using Bin = Cover::Bin;
  const auto slope_of = [](const Bin& a, const Bin& b) { return (b.total - a.total) / (b.room - a.room); };
  hull_.clear();
  for (const Bin& bin : cover_.bins()) {
    while (hull_.size() > 1 && slope_of(hull_.end()[-2], hull_.back()) >= slope_of(hull_.back(), bin)) hull_.pop_back();
    hull_.push_back(bin);
  }
  // A steeper line than the least rate would start below 0, which many parcels would multiply.
  double slope = kInfinity;
  for (const Bin& bin : hull_) slope = std::min(slope, bin.total / bin.room);
  const auto above = std::ranges::lower_bound(hull_, amount, {}, &Bin::room);
  if (above == hull_.begin()) return {above->total, 0};
  if (above != hull_.end()) slope = std::min(slope, slope_of(above[-1], *above));

  slope *= 1 - 2 * kMargin;
  double fixed = kInfinity;
  for (const Bin& bin : cover_.bins()) fixed = std::min(fixed, bin.total - slope * bin.room * (1 + kMargin));
  return {std::max(0.0, fixed * (1 - kMargin)), slope};
}

void Floors::add_offer_line(ParcelPrices& prices, std::size_t offer, double share) {
  const std::size_t count = loads_.size();
  // Parcels of goods that have none of the measure still cost this much.
  double least = kInfinity;
  prices.offers()[offer].for_each_size([&](const Size& size) {
    least = std::min(least, size.total);
    return false;
  });
  Side best{least, 0};
  double Load::*best_measure = &Load::kg;
  double best_value = least;
  for (double Load::*measure : {&Load::kg, &Load::litres}) {
    amounts_.clear();
    double amount = 0;
    for (std::size_t index = 0; index < count; ++index) {
      amount += amounts_.emplace_back(use(offer, index).shares ? loads_[index].*measure : 0);
    }
    cover_.clear();
    add_bins(prices, offer, kInfinity, kInfinity);
    if (cover_.bins().empty()) continue;
    Side side = side_under_bins(share * amount);
    side.fixed = std::min(side.fixed, least);
    if (side.fixed + side.slope * share * amount <= best_value) continue;
    best_value = side.fixed + side.slope * share * amount;
    best = side;
    best_measure = measure;
  }
  for (std::size_t index = 0; index < count; ++index) best.fixed = std::min(best.fixed, use(offer, index).bare);
  offer_lines_.fixed.push_back(best.fixed);
  for (std::size_t index = 0; index < count; ++index) {
    const auto [bare, shares] = use(offer, index);
    const double amount = loads_[index].*best_measure / to_units(contents_[index].quantity);
    const double shared = shares && least < kInfinity ? best.slope * amount : kInfinity;
    offer_lines_.per_unit.push_back(std::min(shared, bare < kInfinity ? bare - best.fixed : bare) * (1 - margin_));
  }
}

// Unless an earlier piece is nowhere above it.
void Floors::add_piece(double fixed, std::span<const double> per_unit) {
  if (fixed == kInfinity) return;
  for (std::size_t piece = 0; piece < pieces_.fixed.size(); ++piece) {
    double excess = pieces_.fixed[piece] - fixed;
    for (std::size_t index = 0; index < per_unit.size(); ++index) {
      const double other = pieces_.per_unit[piece * per_unit.size() + index];
      if (other > per_unit[index]) excess += (other - per_unit[index]) * to_units(contents_[index].quantity);
    }
    if (excess <= 0) return;
  }
  pieces_.fixed.push_back(fixed);
  pieces_.per_unit.insert(pieces_.per_unit.end(), per_unit.begin(), per_unit.end());
}

void Floors::set_offer_lines(ParcelPrices& prices, double share) {
  offer_lines_.fixed.clear();
  offer_lines_.per_unit.clear();
  for (std::size_t offer = 0; offer < prices.offers().size(); ++offer) add_offer_line(prices, offer, share);
}

const LineFloors& Floors::by_lines(ParcelPrices& prices, std::span<const Content> contents, double share) {
  set_contents(prices, contents);
  set_offer_lines(prices, share);
  pieces_.fixed.clear();
  pieces_.per_unit.clear();
  const std::vector<double>& fixed = offer_lines_.fixed;
  by_fixed_.resize(fixed.size());
  std::iota(by_fixed_.begin(), by_fixed_.end(), 0);
  std::ranges::sort(by_fixed_, {}, [&](std::uint32_t offer) { return std::pair(fixed[offer], offer); });
  mixed_.assign(contents.size(), kInfinity);
  for (const std::uint32_t offer : by_fixed_) {
    const auto own = std::span(offer_lines_.per_unit).subspan(offer * contents.size(), contents.size());
    add_piece(fixed[offer] * (1 - kMargin), own);
    for (std::size_t index = 0; index < own.size(); ++index) mixed_[index] = std::min(mixed_[index], own[index]);
    if (offer != by_fixed_[0]) add_piece((fixed[offer] + fixed[by_fixed_[0]]) * (1 - kMargin), mixed_);
  }
  return pieces_;
}

double Floors::of_contents(ParcelPrices& prices, std::span<const Content> contents, double total) {
  set_contents(prices, contents);
  amounts_.clear();
  for (const Load& load : loads_) amounts_.push_back(load.kg);
  const double by_weight = cover_amounts(prices, total);
  if (meets(by_weight, total)) return by_weight;

  // Far beyond the contents, an offer's line has the least rate of its sizes.
  set_offer_lines(prices, kFarShare);
  amounts_.assign(contents.size(), kInfinity);
  for (std::size_t at = 0; at < offer_lines_.per_unit.size(); ++at) {
    const std::size_t index = at % contents.size();
    amounts_[index] = std::min(amounts_[index], offer_lines_.per_unit[at] * to_units(contents[index].quantity));
  }
  return std::max(by_weight, cover_amounts(prices, total));
}

}  // namespace domsolve::packing
