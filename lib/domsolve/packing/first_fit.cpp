#include "domsolve/packing/first_fit.hpp"

namespace domsolve::packing {
namespace {

// Piles that do not fit, from each end of the ring, before a parcel counts as full. It keeps long orders linear.
constexpr int kMostMisses = 12;

}  // namespace

void FirstFit::make_piles(const ParcelPrices& prices, std::span<const Content> contents) {
  const std::span<const Offer> offers = prices.offers();
  work_ += best_rates_.set(offers);
  piles_.assign(1, {});
  for (const Content& content : contents) {
    const Quantity step = prices.batch().lines[content.line].step();
    Pile pile{content.line, step, content.quantity / step, load_of(prices.batch(), {content.line, step}), kInfinity};
    for (std::size_t index = 0; index < offers.size(); ++index) {
      const Offer& offer = offers[index];
      const double billed = pile.piece.billed(offer.kg_per_l);
      if (billed > offer.bands->heaviest()) continue;
      pile.worth = std::min(pile.worth, billed * offer.rate(best_rates_.from(index, offer.bands->band_of(billed))));
    }
    piles_.push_back(pile);
  }
  std::sort(piles_.begin() + 1, piles_.end(),
            [](const Pile& a, const Pile& b) { return a.worth != b.worth ? a.worth > b.worth : a.line < b.line; });
  const std::uint32_t count = size32(piles_);
  for (std::uint32_t index = 0; index < count; ++index) {
    piles_[index].previous = (index + count - 1) % count;
    piles_[index].next = (index + 1) % count;
  }
  work_ += 40 * std::int64_t{count};
}

double FirstFit::fill(const ParcelPrices& prices, const Offer& offer, std::uint32_t band) {
  trial_.clear();
  Load load;
  double worth = 0;
  const auto take = [&](std::uint32_t index, std::int64_t steps) {
    const Pile& pile = piles_[index];
    trial_.push_back({index, steps});
    load = load + load_of(prices.batch(), {pile.line, steps * pile.step});
    worth += static_cast<double>(steps) * pile.worth;
  };
  const std::uint32_t first = piles_[0].next;
  const Content dearest{piles_[first].line, piles_[first].steps * piles_[first].step};
  take(first, steps_within(prices.batch(), dearest, offer.kg_per_l, offer.bands->limit(band)));

  // Short of the limit by more than Load::doubt.
  const double limit = offer.bands->limit(band) * (1 - static_cast<double>(piles_.size() + 8) * 0x1p-50);
  const auto take_what_fits = [&](std::uint32_t index) {
    work_ += 4;
    const Load& piece = piles_[index].piece;
    auto steps = static_cast<double>(piles_[index].steps);
    if (piece.kg > 0) steps = std::min(steps, (limit - load.kg) / piece.kg);
    const double bulk = piece.litres * offer.kg_per_l;
    if (bulk > 0) steps = std::min(steps, (limit - load.litres * offer.kg_per_l) / bulk);
    if (steps >= 1) take(index, static_cast<std::int64_t>(steps));
    return steps >= 1;
  };
  std::uint32_t front = first;
  for (int misses = 0; misses < kMostMisses && piles_[front].next != 0;) {
    front = piles_[front].next;
    if (!take_what_fits(front)) ++misses;
  }
  std::uint32_t back = piles_[0].previous;
  for (int misses = 0; misses < kMostMisses && back != front; back = piles_[back].previous) {
    if (!take_what_fits(back)) ++misses;
  }
  work_ += 30;
  return worth > 0 ? prices.price(load).floor / worth : -static_cast<double>(trial_.size());
}

void FirstFit::choose_parcel(const ParcelPrices& prices) {
  chosen_.clear();
  double best_rate = kInfinity;
  for (std::size_t index = 0; index < prices.offers().size(); ++index) {
    const Offer& offer = prices.offers()[index];
    const double billed = piles_[piles_[0].next].piece.billed(offer.kg_per_l);
    if (billed > offer.bands->heaviest()) continue;
    const std::uint32_t lightest = offer.bands->band_of(billed);
    std::uint32_t tried = kNone;
    for (const std::uint32_t band : {offer.bands->size() - 1, best_rates_.from(index, lightest), lightest}) {
      if (band == std::exchange(tried, band)) continue;
      const double rate = fill(prices, offer, band);
      if (chosen_.empty() || rate < best_rate) {
        best_rate = rate;
        chosen_.swap(trial_);
      }
    }
  }
}

void FirstFit::send_parcel(const ParcelPrices& prices, Packing& packing) {
  std::int64_t copies = 0;
  // A parcel is refused only if its weight is on the very edge of a band, and never with one line.
  for (;; chosen_.pop_back()) {
    copies = kUnlimited;
    parcel_.clear();
    for (const Take& take : chosen_) {
      copies = std::min(copies, piles_[take.pile].steps / take.steps);
      parcel_.push_back({piles_[take.pile].line, take.steps * piles_[take.pile].step});
    }
    std::ranges::sort(parcel_, {}, &Content::line);
    if (prices.add_parcel(parcel_, copies, packing)) break;
  }
  for (const Take& take : chosen_) {
    Pile& pile = piles_[take.pile];
    pile.steps -= copies * take.steps;
    if (pile.steps > 0) continue;
    piles_[pile.previous].next = pile.next;
    piles_[pile.next].previous = pile.previous;
  }
}

Content FirstFit::pack(const ParcelPrices& prices, std::span<const Content> contents, Packing& packing) {
  make_piles(prices, contents);
  while (piles_[0].next != piles_[0].previous) {
    choose_parcel(prices);
    send_parcel(prices, packing);
  }
  const Pile& last = piles_[piles_[0].next];
  return {last.line, last.steps * last.step};
}

}  // namespace domsolve::packing
