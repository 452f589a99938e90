#include "domsolve/packing/first_fit.hpp"

namespace domsolve::packing {
namespace {

// Piles that are passed over, from each end of the ring, before a parcel counts as full. It keeps long orders linear.
constexpr int kMostMisses = 32;
constexpr int kBinsTried = 3;  // of each offer

double share_of(double part, double whole) { return part > 0 ? part / whole : 0; }

}  // namespace

// For each shape, the size with the best rate and the largest that is of use.
void FirstFit::make_bins(ParcelPrices& prices, const Load& all) {
  bins_.clear();
  for (const Offer& offer : prices.offers()) {
    const std::size_t first = bins_.size();
    offer.for_each_size([&](const Size& size) {
      prices.charge(7);
      Bin bin{&offer, 0, size, size.net_kg(), size.litres()};
      const double parcels = std::max({1.0, share_of(all.kg, bin.kg), share_of(all.litres, bin.litres)});
      bin.rate = size.total * std::min(parcels, std::numeric_limits<double>::max());
      if (bins_.size() == first || bins_.back().size.shape != size.shape) bins_.insert(bins_.end(), 2, bin);
      if (bin.rate <= bins_.end()[-2].rate) bins_.end()[-2] = bin;
      bins_.back() = bin;
      return all.kg > bin.kg || (size.shape->kg_per_l > 0 && all.litres > bin.litres);
    });
    const auto own = bins_.begin() + static_cast<std::ptrdiff_t>(first);
    const auto key = [](const Bin& bin) { return std::tuple(bin.rate, bin.size.shape, bin.kg, bin.litres); };
    std::sort(own, bins_.end(), [&](const Bin& a, const Bin& b) { return key(a) < key(b); });
    bins_.erase(std::unique(own, bins_.end(), [&](const Bin& a, const Bin& b) { return key(a) == key(b); }),
                bins_.end());
  }
  for (Bin& bin : bins_) {
    bin.kg = std::min(bin.kg, all.kg);
    bin.litres = std::min(bin.litres, all.litres);
  }
}

template <class Visit>
void FirstFit::for_each_bin(ParcelPrices& prices, const Pile& pile, const Visit& visit) {
  const Item& item = item_of(prices.batch(), pile.line);
  const Offer* offer = nullptr;
  int left = 0;
  for (const Bin& bin : bins_) {
    if (std::exchange(offer, bin.offer) != bin.offer) left = prices.admits(*offer, pile.line) ? kBinsTried : 0;
    if (left == 0 || !bin.size.holds(pile.piece)) continue;
    const std::uint32_t carton = bin.size.shape->carton;
    if (carton != kNone && is_sized(item, pile.step) && !fits_inside(*item.size_cm, prices.batch().cartons[carton])) {
      continue;
    }
    --left;
    visit(bin);
  }
  prices.charge(10 + std::ssize(bins_));
}

double FirstFit::begin(ParcelPrices& prices, std::span<const Content> contents) {
  const Batch& batch = prices.batch();
  by_load_ = prices.go_by_load(contents);
  make_bins(prices, load_of(batch, contents));
  piles_.assign(1, {});
  double worth = 0;
  for (const Content& content : contents) {
    const Content piece{content.line, batch.lines[content.line].step()};
    Pile pile{piece.line, piece.quantity, content.quantity / piece.quantity, load_of(batch, piece), kInfinity};
    for_each_bin(prices, pile, [&](const Bin& bin) {
      const double share = std::max(share_of(pile.piece.kg, bin.kg), share_of(pile.piece.litres, bin.litres));
      if (bin.size.total * std::min(share, 1.0) >= pile.worth) return;
      pile.worth = bin.size.total * std::min(share, 1.0);
      pile.home = bin.offer;
    });
    pile.worth = std::min(pile.worth, (by_load_ ? prices.price(pile.piece) : prices.price({&piece, 1})).total);
    worth += pile.worth * static_cast<double>(pile.steps);
    piles_.push_back(pile);
  }
  prices.charge(30 * std::ssize(contents));
  return worth;
}

bool FirstFit::take_what_fits(ParcelPrices& prices, const Bin& bin, std::uint32_t pile) {
  const Pile& goods = piles_[pile];
  const Load& load = trial_.load;
  const Size& size = bin.size;
  prices.charge(10);
  if (!size.holds(load + goods.piece) || (!by_load_ && !prices.admits(*bin.offer, goods.line))) return false;
  auto steps = static_cast<double>(goods.steps);
  if (goods.steps > 1) {
    // Short of the limits by more than Load::doubt.
    const double lean = 1 - static_cast<double>(piles_.size() + 8) * 0x1p-50;
    const double uncrowded = size.shape->carton != kNone && goods.piece.crowd == 1 ? 2.0 - load.crowd : 0;
    if (goods.piece.kg > 0)
      steps = std::min(steps, (size.most_kg * lean - size.shape->tare_kg - load.kg) / goods.piece.kg);
    if (goods.piece.litres > 0) {
      steps = std::min(steps, std::max(uncrowded, (size.litres() * lean - load.litres) / goods.piece.litres));
    }
  }
  std::int64_t taken = std::max<std::int64_t>(1, static_cast<std::int64_t>(std::max(steps, 0.0)));
  if (const Item& item = item_of(prices.batch(), goods.line); size.shape->carton != kNone && item.size_cm) {
    if (goods.step == kUnit) {
      taken = std::min(taken, neighbours_.room_for(*item.size_cm));
      if (taken == 0) return false;
      neighbours_.add();
      prices.charge(6);
    } else if (taken % kUnit == 0) {
      --taken;  // whole units would have a size
    }
  }
  trial_.takes.push_back({pile, taken});
  trial_.load = load + load_of(prices.batch(), {goods.line, taken * goods.step});
  trial_.worth += static_cast<double>(taken) * goods.worth;
  return true;
}

void FirstFit::fill(ParcelPrices& prices, const Bin& bin, bool at_home) {
  const auto take = [&](std::uint32_t index) {
    return (piles_[index].home == bin.offer) == at_home && take_what_fits(prices, bin, index);
  };
  const std::size_t before = trial_.takes.size();
  std::uint32_t front = piles_[0].next;
  for (int misses = 0; misses < kMostMisses && piles_[front].next != 0;) {
    front = piles_[front].next;
    if (!take(front)) ++misses;
  }
  std::uint32_t back = piles_[0].previous;
  for (int misses = 0; misses < kMostMisses && back != front; back = piles_[back].previous) {
    if (!take(back)) ++misses;
  }
  if (at_home || trial_.takes.size() > before) keep_if_better(prices);
}

std::span<const Content> FirstFit::contents_of(std::span<const Take> takes) {
  parcel_.clear();
  for (const Take& take : takes) parcel_.push_back({piles_[take.pile].line, take.steps * piles_[take.pile].step});
  return parcel_;
}

void FirstFit::keep_if_better(ParcelPrices& prices) {
  prices.charge(40);
  const double total = (by_load_ ? prices.price(trial_.load) : prices.price(contents_of(trial_.takes))).total;
  if (total == kInfinity) return;
  const double rate = trial_.worth > 0 ? total / trial_.worth : kInfinity;
  // Pieces of no worth go in as few parcels as they can.
  const auto held = [](std::span<const Take> takes) { return std::pair(takes.size(), takes[0].steps); };
  if (!chosen_.empty() && (rate > chosen_rate_ || (rate == chosen_rate_ && held(trial_.takes) <= held(chosen_))))
    return;
  chosen_rate_ = rate;
  chosen_ = trial_.takes;
}

void FirstFit::choose_parcel(ParcelPrices& prices) {
  const std::uint32_t first = piles_[0].next;
  chosen_.clear();
  trial_.takes.assign(1, {first, 1});
  trial_.load = piles_[first].piece;
  trial_.worth = piles_[first].worth;
  keep_if_better(prices);
  for_each_bin(prices, piles_[first], [&](const Bin& bin) {
    trial_.takes.clear();
    trial_.load = {};
    trial_.worth = 0;
    if (bin.size.shape->carton != kNone) neighbours_.clear(prices.batch().cartons[bin.size.shape->carton]);
    take_what_fits(prices, bin, first);
    fill(prices, bin, true);
    fill(prices, bin, false);
  });
}

void FirstFit::send_parcel(ParcelPrices& prices, Packing& packing) {
  std::int64_t copies = 0;
  // A parcel is refused only if its weight is on the very edge of a limit, and never with one line.
  for (;; chosen_.pop_back()) {
    copies = kUnlimited;
    for (const Take& take : chosen_) copies = std::min(copies, piles_[take.pile].steps / take.steps);
    contents_of(chosen_);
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

Content FirstFit::pack(ParcelPrices& prices, Packing& packing) {
  std::sort(piles_.begin() + 1, piles_.end(),
            [](const Pile& a, const Pile& b) { return a.worth != b.worth ? a.worth > b.worth : a.line < b.line; });
  const std::uint32_t count = size32(piles_);
  for (std::uint32_t index = 0; index < count; ++index) {
    piles_[index].previous = (index + count - 1) % count;
    piles_[index].next = (index + 1) % count;
  }
  prices.charge(20 * std::int64_t{count});
  while (piles_[0].next != piles_[0].previous) {
    choose_parcel(prices);
    send_parcel(prices, packing);
  }
  const Pile& last = piles_[piles_[0].next];
  return {last.line, last.steps * last.step};
}

}  // namespace domsolve::packing
