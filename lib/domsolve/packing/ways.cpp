#include "domsolve/packing/ways.hpp"

namespace domsolve::packing {
namespace {

// For whole Pareto sets. They are within kExact, and allow no more than 127 pieces.
constexpr TableLimits kExactWays{.order = {1 << 10, 6000}, .contents = {200, 300}};

bool has_caps(const Batch& batch, const Carriage& carriage) { return !batch.services[carriage.service].caps.empty(); }

}  // namespace

void WayFinder::begin() {
  capped_.clear();
  for (const Offer& offer : prices_.offers()) {
    if (has_caps(batch_, *offer.carriage)) capped_.push_back(offer.carriage);
  }
  std::ranges::sort(capped_, {}, &Carriage::service);
  ways_.starts.assign(1, 0);
  ways_.ways.clear();
  ways_.uses.clear();
  ways_.complete = true;
}

std::size_t WayFinder::selections() const {
  return capped_.size() <= 1 ? 1 + capped_.size() : std::min<std::size_t>(2 + capped_.size(), kMostWays);
}

void WayFinder::narrow(std::size_t selection) {
  prices_.narrow([&](const Carriage& carriage) {
    return selection == 0 || !has_caps(batch_, carriage) || (selection > 1 && &carriage == capped_[selection - 2]);
  });
}

bool WayFinder::solve_exactly(std::span<const Content> contents) {
  contents_.clear();
  std::ranges::copy_if(contents, std::back_inserter(contents_), [](const Content& c) { return c.quantity > 0; });
  if (capped_.empty() || capped_.size() > WayTable::kMostServices || !kExactWays.admit(batch_, contents_)) return false;
  narrow(0);
  table_.parts().set(batch_, contents_);
  table_.solve(prices_, capped_);
  return true;
}

WayFinder::Candidate& WayFinder::spare() {
  if (count_ == candidates_.size()) candidates_.emplace_back();
  clear(candidates_[count_].packing);
  return candidates_[count_];
}

// Lists it, unless another beats it, and drops those that it beats.
void WayFinder::keep_spare(double total) {
  Candidate& added = candidates_[count_];
  added.total = total;
  added.counts.assign(capped_.size(), 0);
  for (const Packing::Parcel& parcel : added.packing.parcels) {
    const auto capped = std::ranges::find(capped_, &prices_.carriages()[parcel.carriage]);
    if (capped != capped_.end()) added.counts[capped - capped_.begin()] += parcel.copies;
  }
  const auto beats = [](const Candidate& one, const Candidate& other) {
    return one.total <= other.total && std::ranges::equal(one.counts, other.counts, std::less_equal{});
  };
  if (std::ranges::any_of(listed_, [&](std::uint32_t other) { return beats(candidates_[other], added); })) return;
  std::erase_if(listed_, [&](std::uint32_t other) { return beats(added, candidates_[other]); });
  const auto total_of = [this](std::uint32_t index) { return candidates_[index].total; };
  listed_.insert(std::ranges::upper_bound(listed_, total, {}, total_of), static_cast<std::uint32_t>(count_++));
}

// The cheapest packing keeps its first so many parcels by that service, and the goods of the others are packed anew.
void WayFinder::add_with_fewer(std::size_t capped, std::int64_t parcels) {
  Packing& packing = spare().packing;
  const Packing& first = candidates_[0].packing;
  rest_.clear();
  for (const Packing::Parcel& parcel : first.parcels) {
    std::int64_t kept = parcel.copies;
    if (&prices_.carriages()[parcel.carriage] == capped_[capped]) parcels -= kept = std::min(kept, parcels);
    copy_parcel(first, parcel, kept, packing);
    for (const Content& content : slice(first.contents, parcel.contents)) {
      rest_.push_back({content.line, content.quantity * (parcel.copies - kept)});
    }
  }
  join_lines(rest_);
  prices_.narrow([&](const Carriage& carriage) { return &carriage != capped_[capped]; });
  if (cheapest_.solve(rest_, Cheapest::Want::parcels).total == kInfinity) return;
  const Packing& rest = cheapest_.parcels();
  for (const Packing::Parcel& parcel : rest.parcels) copy_parcel(rest, parcel, parcel.copies, packing);
  keep_spare(packing.charge.total());
}

bool WayFinder::find_candidates(std::uint32_t shared_entry) {
  count_ = 0;
  listed_.clear();
  for (std::size_t selection = 0; selection < selections(); ++selection) {
    // A selection that has all that the cheapest packing uses can give no better one.
    const auto is_unused = [&](std::size_t capped) {
      return capped + 2 == selection || candidates_[0].counts[capped] == 0;
    };
    bool known = selection > 0;
    for (std::size_t capped = 0; capped < capped_.size() && known; ++capped) known = is_unused(capped);
    if (known) continue;
    narrow(selection);
    Packing& packing = spare().packing;
    double total = 0;
    if (shared_entry != kNone) {
      const std::uint32_t part = shared_[selection].entries()[shared_entry];
      total = shared_[selection].of(part).total;
      if (total < kInfinity) shared_[selection].list(prices_, part, packing);
    } else {
      total = cheapest_.solve(contents_, Cheapest::Want::parcels).total;
      std::swap(packing, cheapest_.parcels());
    }
    if (total < kInfinity) keep_spare(total);
    if (count_ == 0) return true;
  }
  for (std::size_t capped = 0; capped < capped_.size(); ++capped) {
    const std::int64_t all = candidates_[0].counts[capped];
    for (std::int64_t fewer = all - 1; fewer > 0 && listed_.size() < kMostWays; fewer /= 2)
      add_with_fewer(capped, fewer);
  }
  return contents_.empty();
}

void WayFinder::add_list(std::span<const Content> contents, std::uint32_t shared_entry) {
  if (solve_exactly(contents)) return table_.report(table_.parts().size() - 1, ways_);
  if (capped_.empty()) {
    const Totals totals = cheapest_.solve(contents_, Cheapest::Want::floor);
    if (totals.total < kInfinity) ways_.ways.push_back({totals.total, {}});
    ways_.complete &= totals.total == totals.floor;
  } else {
    ways_.complete &= find_candidates(shared_entry);
    for (const std::uint32_t index : listed_) {
      const std::uint32_t first = size32(ways_.uses);
      for (std::size_t capped = 0; capped < capped_.size(); ++capped) {
        const std::int64_t parcels = candidates_[index].counts[capped];
        if (parcels > 0) ways_.uses.push_back({capped_[capped]->service, parcels});
      }
      ways_.ways.push_back({candidates_[index].total, {first, size32(ways_.uses)}});
    }
  }
  ways_.starts.push_back(size32(ways_.ways));
}

const Ways& WayFinder::of(std::span<const Content> contents) {
  begin();
  add_list(contents);
  return ways_;
}

const Ways& WayFinder::tabulate(std::span<const Portion> portions) {
  begin();
  if (!capped_.empty() && capped_.size() <= WayTable::kMostServices && kExactWays.admit(batch_, portions)) {
    table_.parts().set(batch_, portions);
    table_.solve(prices_, capped_);
    for (const std::uint32_t part : table_.parts().entries()) table_.report(part, ways_);
    return ways_;
  }
  const bool shared = kExact.admit(batch_, portions);
  shared_.resize(std::max(shared_.size(), selections()));
  for (std::size_t selection = 0; selection < selections() && shared; ++selection) {
    narrow(selection);
    shared_[selection].solve(prices_, portions);
  }
  if (shared && capped_.empty()) {
    for (const std::uint32_t part : shared_[0].entries()) {
      const Totals totals = shared_[0].of(part);
      if (totals.total < kInfinity) ways_.ways.push_back({totals.total, {}});
      ways_.complete &= totals.total == totals.floor;
      ways_.starts.push_back(size32(ways_.ways));
    }
    return ways_;
  }
  entry_.clear();
  std::uint32_t entry = 0;
  do {
    add_list(entry_, shared ? entry++ : kNone);
  } while (next_entry(portions, entry_));
  return ways_;
}

Packing* WayFinder::pack(std::span<const Content> contents, std::uint32_t way) {
  begin();
  if (solve_exactly(contents)) {
    clear(packing_);
    return table_.list(prices_, table_.parts().size() - 1, way, packing_) ? &packing_ : nullptr;
  }
  find_candidates(kNone);
  return way < listed_.size() ? &candidates_[listed_[way]].packing : nullptr;
}

}  // namespace domsolve::packing
