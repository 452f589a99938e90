#include "domsolve/packing/floor.hpp"

#include <array>

namespace domsolve::packing {
namespace {

// More than the rounding of a sum of a few thousand terms, as a share of it.
constexpr double kMargin = 0x1p-40;

double margin_for(std::size_t terms) { return kMargin + static_cast<double>(terms) * 0x1p-51; }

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

double Floors::by_measure(const ParcelPrices& prices, double Load::*measure) {
  amounts_.clear();
  double amount = 0;
  for (const Load& load : loads_) amount += amounts_.emplace_back(load.*measure);
  const double margin = margin_for(loads_.size());
  amount *= 1 - margin;
  if (amount == 0) return 0;
  by_kg_.set(loads_, amounts_, &Load::kg);
  by_litres_.set(loads_, amounts_, &Load::litres);
  work_ += 40 * std::ssize(loads_);
  cover_.set_sizes(prices, amount, [&](const Offer& offer, double limit) {
    limit *= 1 + margin;
    const double room = by_kg_.within(limit);
    return (1 + margin) * (offer.kg_per_l > 0 ? std::min(room, by_litres_.within(limit / offer.kg_per_l)) : room);
  });
  return cover_.solve(amount).floor;
}

double Floors::by_pieces(const ParcelPrices& prices, std::span<const Content> contents) {
  constexpr std::array kSharesOfWeight{0.0, 0.25, 0.5, 0.75, 1.0};
  const std::span<const Offer> offers = prices.offers();
  work_ += best_rates_.set(offers) + 10 * std::ssize(contents) * std::ssize(offers);
  std::array<double, kSharesOfWeight.size()> sums{};
  for (std::size_t index = 0; index < contents.size(); ++index) {
    const LineIndex line = contents[index].line;
    const Load piece = load_of(prices.batch(), {line, prices.batch().lines[line].step()});
    const Load& load = loads_[index];
    std::array<double, kSharesOfWeight.size()> least{};
    least.fill(kInfinity);
    for (std::size_t at = 0; at < offers.size(); ++at) {
      const Offer& offer = offers[at];
      const double billed = piece.billed(offer.kg_per_l);
      if (billed > offer.bands->heaviest()) continue;
      const double rate = offer.rate(best_rates_.from(at, offer.bands->band_of(billed)));
      const double bulk = offer.kg_per_l > 0 ? load.litres * offer.kg_per_l : load.kg;
      for (std::size_t blend = 0; blend < least.size(); ++blend) {
        const double share = kSharesOfWeight[blend];
        least[blend] = std::min(least[blend], rate * (share * load.kg + (1 - share) * bulk));
      }
    }
    for (std::size_t blend = 0; blend < least.size(); ++blend) sums[blend] += least[blend];
  }
  return std::ranges::max(sums) * (1 - margin_for(contents.size()));
}

double Floors::of_contents(const ParcelPrices& prices, std::span<const Content> contents) {
  loads_.clear();
  for (const Content& content : contents) loads_.push_back(load_of(prices.batch(), content));
  const double floor = std::max({prices.cheapest(), by_measure(prices, &Load::kg), by_pieces(prices, contents)});
  const double kg_per_l = std::ranges::max(prices.offers(), {}, &Offer::kg_per_l).kg_per_l;
  const bool bulky = std::ranges::any_of(loads_, [&](const Load& load) { return load.billed(kg_per_l) > load.kg; });
  return bulky ? std::max(floor, by_measure(prices, &Load::litres)) : floor;
}

std::pair<double, double> Floors::line_under_sizes(double amount) {
  using Size = Cover::Size;
  const auto slope_of = [](const Size& a, const Size& b) { return (b.total - a.total) / (b.room - a.room); };
  hull_.clear();
  for (const Size& size : cover_.sizes()) {
    while (hull_.size() > 1 && slope_of(hull_.end()[-2], hull_.back()) >= slope_of(hull_.back(), size)) {
      hull_.pop_back();
    }
    hull_.push_back(size);
  }
  // A steeper line than the least rate would start below 0, which many parcels would multiply.
  double slope = kInfinity;
  for (const Size& size : hull_) slope = std::min(slope, size.total / size.room);
  const auto above = std::ranges::lower_bound(hull_, amount, {}, &Size::room);
  if (above == hull_.begin()) return {above->total, 0};
  if (above != hull_.end()) slope = std::min(slope, slope_of(above[-1], *above));

  slope *= 1 - 2 * kMargin;
  double fixed = kInfinity;
  for (const Size& size : cover_.sizes()) fixed = std::min(fixed, size.total - slope * size.room * (1 + kMargin));
  return {std::max(0.0, fixed * (1 - kMargin)), slope};
}

LinearFloor Floors::linear(const ParcelPrices& prices, double kg, double litres) {
  if (prices.offers().empty()) return {};
  cover_.set_sizes(prices, kInfinity, [](const Offer&, double limit) { return limit; });
  const auto [fixed, per_kg] = line_under_sizes(kg);
  // A service that ignores volume takes any amount of it at its lowest price.
  if (litres > 0 && std::ranges::all_of(prices.offers(), [](const Offer& offer) { return offer.kg_per_l > 0; })) {
    cover_.set_sizes(prices, kInfinity, [](const Offer& offer, double limit) { return limit / offer.kg_per_l; });
    const auto [base, per_litre] = line_under_sizes(litres);
    if (base + per_litre * litres > fixed + per_kg * kg) return {base, 0, per_litre};
  }
  return {fixed, per_kg, 0};
}

}  // namespace domsolve::packing
