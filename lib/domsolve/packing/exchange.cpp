#include "domsolve/packing/exchange.hpp"

#include <numeric>

#include "domsolve/packing/parts.hpp"

namespace domsolve::packing {
namespace {

constexpr std::size_t kMostOpened = 4;  // parcels
constexpr int kMostRounds = 3;
constexpr std::size_t kMostGoodsToSwap = 16;
// With cartons or barred items, a price takes a look at every line of the parcel.
constexpr std::size_t kMostGoodsByContents = 32;

}  // namespace

// Leaves the other parcels in result_.
void Exchange::open(const Packing& packing) {
  const Batch& batch = prices_->batch();
  std::array<const Packing::Parcel*, kMostOpened> opened{};
  std::size_t whole = packing.parcels.size();
  std::int64_t copies_left = 0;
  contents_.clear();
  for (count_ = 0; count_ < kMostOpened && (whole > 0 || copies_left > 0); ++count_, --copies_left) {
    if (copies_left == 0) copies_left = packing.parcels[--whole].copies;
    opened[count_] = &packing.parcels[whole];
    const auto held = slice(packing.contents, opened[count_]->contents);
    contents_.insert(contents_.end(), held.begin(), held.end());
  }
  clear(result_);
  for (std::size_t index = 0; index <= whole; ++index) {
    const Packing::Parcel& parcel = packing.parcels[index];
    copy_parcel(packing, parcel, index < whole ? parcel.copies : copies_left, result_);
  }

  join_lines(contents_);
  by_load_ = prices_->go_by_load(contents_);
  goods_.clear();
  for (const Content& content : contents_) {
    const Quantity step = batch.lines[content.line].step();
    const Load piece = load_of(batch, {content.line, step});
    goods_.push_back({content.line, step, piece, piece.kg > 0 ? 1 - piece.kg / bulk_of(batch, content.line) : 1});
  }
  by_lightness_.resize(goods_.size());
  std::iota(by_lightness_.begin(), by_lightness_.end(), 0);
  std::ranges::sort(by_lightness_, {}, [this](std::uint32_t good) { return std::pair(-goods_[good].lightness, good); });

  parcels_.resize(kMostOpened + 1);
  for (std::size_t index = 0; index <= count_; ++index) {
    Parcel& parcel = parcels_[index];
    parcel.steps.assign(goods_.size(), 0);
    parcel.pieces = 0;
    parcel.load = {};
    parcel.total = 0;
    parcel.changed = 0;
    if (index == count_) break;
    const auto held = slice(packing.contents, opened[index]->contents);
    std::size_t good = 0;
    for (const Content& content : held) {
      while (goods_[good].line != content.line) ++good;
      parcel.pieces += parcel.steps[good] = content.quantity / goods_[good].step;
    }
    parcel.load = load_of(batch, held);
    parcel.total = opened[index]->bill.charge.total();
  }
  ++count_;  // an empty one
  prices_->charge(30 * std::ssize(goods_) + std::ssize(packing.contents));
}

std::span<const Content> Exchange::contents_of(const Parcel& parcel) {
  contents_.clear();
  for (std::size_t good = 0; good < goods_.size(); ++good) {
    if (parcel.steps[good] > 0) contents_.push_back({goods_[good].line, parcel.steps[good] * goods_[good].step});
  }
  return contents_;
}

// Loads drift by rounding, so the parcels are priced afresh.
void Exchange::close(Packing& packing) {
  for (const Parcel& parcel : std::span(parcels_).first(count_)) {
    if (parcel.pieces > 0 && !prices_->add_parcel(contents_of(parcel), 1, result_)) return;
  }
  if (!meets(result_.charge.total(), packing.charge.total())) std::swap(packing, result_);
}

double Exchange::price(const Parcel& parcel) {
  if (parcel.pieces == 0) return 0;
  prices_->charge(16);
  if (!by_load_) return prices_->price(contents_of(parcel)).total;
  return prices_->price(Load{std::max(0.0, parcel.load.kg), std::max(0.0, parcel.load.litres)}).total;
}

void Exchange::shift(std::uint32_t good, std::int64_t steps, Parcel& from, Parcel& to) const {
  const double kg = static_cast<double>(steps) * goods_[good].piece.kg;
  const double litres = static_cast<double>(steps) * goods_[good].piece.litres;
  from.steps[good] -= steps;
  from.pieces -= steps;
  from.load.kg -= kg;
  from.load.litres -= litres;
  to.steps[good] += steps;
  to.pieces += steps;
  to.load.kg += kg;
  to.load.litres += litres;
}

bool Exchange::accept(Parcel& one, Parcel& other) {
  const double before = one.total + other.total;
  const double first = price(one);
  if (meets(first + (other.pieces > 0 ? prices_->cheapest() : 0), before)) return false;
  const double second = price(other);
  if (meets(first + second, before)) return false;
  one.total = first;
  other.total = second;
  return true;
}

bool Exchange::move_pieces(Parcel& from, Parcel& to) {
  bool gained = false;
  for (std::uint32_t good = 0; good < goods_.size(); ++good) {
    // Cutting by three finds about the right amount of a line of many pieces. Only a whole line repays a new parcel.
    for (std::int64_t steps = from.steps[good]; steps > 0; steps = std::min((steps + 1) / 3, from.steps[good])) {
      shift(good, steps, from, to);
      if (accept(to, from)) {
        gained = true;
      } else {
        shift(good, steps, to, from);
        if (to.pieces == 0) break;
      }
    }
  }
  return gained;
}

bool Exchange::swap_pieces(Parcel& one, Parcel& other) {
  bool gained = false;
  for (std::uint32_t out = 0; out < goods_.size(); ++out) {
    for (std::uint32_t in = 0; in < goods_.size() && one.steps[out] > 0; ++in) {
      if (in == out || other.steps[in] == 0) continue;
      shift(out, 1, one, other);
      shift(in, 1, other, one);
      if (accept(one, other)) {
        gained = true;
      } else {
        shift(out, 1, other, one);
        shift(in, 1, one, other);
      }
    }
  }
  return gained;
}

// Services differ most in how they bill volume. So the goods of both are lined up by density, and cut at each place.
bool Exchange::cut_anew(Parcel& one, Parcel& other) {
  dense_ = one;
  light_ = other;
  for (std::uint32_t good = 0; good < goods_.size(); ++good) shift(good, light_.steps[good], light_, dense_);
  bool gained = false;
  const auto try_cut = [&] {
    dense_.total = one.total;
    light_.total = other.total;
    if (!accept(dense_, light_)) return;
    one = dense_;
    other = light_;
    gained = true;
  };
  for (const std::uint32_t good : by_lightness_) {
    if (dense_.steps[good] == 0) continue;
    try_cut();
    if (dense_.steps[good] > 1) {
      shift(good, dense_.steps[good] / 2, dense_, light_);
      try_cut();
    }
    shift(good, dense_.steps[good], dense_, light_);
  }
  return gained;
}

void Exchange::improve(ParcelPrices& prices, Packing& packing) {
  prices_ = &prices;
  open(packing);
  if (!by_load_ && goods_.size() > kMostGoodsByContents) return;
  bool changed = false;
  for (int round = 1; round <= kMostRounds; ++round) {
    for (std::size_t first = 0; first < count_; ++first) {
      for (std::size_t second = first + 1; second < count_; ++second) {
        Parcel& one = parcels_[first];
        Parcel& other = parcels_[second];
        if (one.pieces + other.pieces == 0 || std::max(one.changed, other.changed) < round - 1) continue;
        bool gained = cut_anew(one, other);
        gained |= move_pieces(one, other);
        gained |= move_pieces(other, one);
        if (goods_.size() <= kMostGoodsToSwap) gained |= swap_pieces(one, other);
        if (!gained) continue;
        one.changed = other.changed = round;
        changed = true;
      }
    }
  }
  if (changed) close(packing);
}

}  // namespace domsolve::packing
