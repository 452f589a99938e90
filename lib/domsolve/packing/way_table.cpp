#include "domsolve/packing/way_table.hpp"

namespace domsolve::packing {
namespace {

constexpr std::uint64_t kTopBits = 0x8080'8080'8080'8080;

// In every byte.
bool no_more(std::uint64_t counts, std::uint64_t than) { return (((than | kTopBits) - counts) & kTopBits) == kTopBits; }

}  // namespace

void WayTable::add(const Label& label) {
  for (const Label& other : front_) {
    if (no_more(other.counts, label.counts) && meets(label.total, other.total)) return;
  }
  std::erase_if(front_,
                [&](const Label& other) { return no_more(label.counts, other.counts) && label.total <= other.total; });
  front_.insert(std::ranges::upper_bound(front_, label.total, {}, &Label::total), label);
}

// Keeps the cheapest and, for each capped service alone, the cheapest and the one with the fewest parcels.
void WayTable::shorten() {
  complete_ = false;
  std::vector<bool> kept(front_.size());
  const auto keep_ends = [&](std::uint64_t others) {
    std::size_t last = 0;
    for (std::size_t index = 0, found = 0; index < front_.size(); ++index) {
      if ((front_[index].counts & others) != 0 || (front_[index].counts == 0 && others != ~std::uint64_t{0})) continue;
      if (found++ == 0) kept[index] = true;
      last = index;
    }
    kept[last] = true;
  };
  keep_ends(~std::uint64_t{0});
  for (std::size_t kind = 0; kind < capped_.size(); ++kind) keep_ends(~(std::uint64_t{0xff} << 8 * kind));
  auto spare = kMostWays - std::ranges::count(kept, true);
  std::size_t count = 0;
  for (std::size_t index = 0; index < front_.size(); ++index) {
    if (kept[index] || spare-- > 0) front_[count++] = front_[index];
  }
  front_.resize(count);
}

void WayTable::solve(ParcelPrices& prices, std::span<const Carriage* const> capped) {
  capped_ = capped;
  complete_ = true;
  const std::size_t size = parts_.size();
  const std::size_t kinds = capped.size() + 1;
  parcels_.assign(kinds * size, kInfinity);
  for (const Offer& offer : prices.offers()) {
    const std::size_t kind = std::ranges::find(capped, offer.carriage) - capped.begin();
    complete_ &= parts_.price(prices, offer, &Totals::total, std::span(parcels_).subspan(kind * size, size));
  }
  labels_.assign(1, {});
  starts_.assign({0, 1});
  std::int64_t work = 10;
  for (std::uint32_t part = 1; part < size; ++part) {
    front_.clear();
    parts_.for_each_first_parcel(part, [&](std::uint32_t parcel) {
      const std::span<const Label> rests = slice(labels_, {starts_[part - parcel], starts_[part - parcel + 1]});
      for (std::size_t kind = 0; kind < kinds; ++kind) {
        const double total = parcels_[kind * size + parcel];
        const std::uint64_t count = kind < capped.size() ? std::uint64_t{1} << 8 * kind : 0;
        // What costs as much as a way with no other capped parcel than this one is of no use.
        const auto plain =
            std::ranges::find_if(front_, [count](const Label& label) { return (label.counts | count) == count; });
        const double ceiling = plain == front_.end() ? kInfinity : plain->total;
        for (std::size_t rest = 0; rest < rests.size() && total + rests[rest].total < ceiling; ++rest, work += 5) {
          add({total + rests[rest].total, count + rests[rest].counts, parcel, static_cast<std::uint16_t>(kind),
               static_cast<std::uint16_t>(rest)});
        }
        work += 3;
      }
      return true;
    });
    if (front_.size() > kMostWays) shorten();
    labels_.insert(labels_.end(), front_.begin(), front_.end());
    starts_.push_back(size32(labels_));
    work += 20;
  }
  prices.charge(work);
}

void WayTable::report(std::uint32_t part, Ways& ways) const {
  for (const Label& label : slice(labels_, {starts_[part], starts_[part + 1]})) {
    const std::uint32_t first = size32(ways.uses);
    for (std::size_t kind = 0; kind < capped_.size(); ++kind) {
      const auto parcels = static_cast<std::int64_t>(label.counts >> 8 * kind & 0xff);
      if (parcels > 0) ways.uses.push_back({capped_[kind]->service, parcels});
    }
    ways.ways.push_back({label.total, {first, size32(ways.uses)}});
  }
  ways.starts.push_back(size32(ways.ways));
  ways.complete &= complete_;
}

bool WayTable::list(ParcelPrices& prices, std::uint32_t part, std::uint32_t way, Packing& packing) {
  if (way >= starts_[part + 1] - starts_[part]) return false;
  while (part != 0) {
    const Label& label = labels_[starts_[part] + way];
    prices.narrow([&](const Carriage& carriage) {
      return std::ranges::find(capped_, &carriage) - capped_.begin() == label.kind;
    });
    prices.add_parcel(parts_.contents_of(label.parcel), 1, packing);
    part -= label.parcel;
    way = label.rest;
  }
  return true;
}

}  // namespace domsolve::packing
