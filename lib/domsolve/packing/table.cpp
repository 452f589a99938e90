#include "domsolve/packing/table.hpp"

namespace domsolve::packing {

bool same_portions(std::span<const Portion> a, std::span<const Portion> b) {
  return std::ranges::equal(a, b, [](const Portion& one, const Portion& other) {
    return one.line == other.line && one.step == other.step && one.steps == other.steps;
  });
}

void PartTable::set_portions(const Batch& batch, std::span<const Portion> portions) {
  if (!loads_.empty() && same_portions(portions, portions_)) return;
  portions_.assign(portions.begin(), portions.end());
  first_subpart_.clear();
  loads_.assign(1, Load{});
  for (const Portion& portion : portions) {
    const std::size_t stride = loads_.size();
    loads_.resize(stride * (portion.steps + 1));
    for (std::uint32_t count = 1; count <= portion.steps; ++count) {
      const Load load = load_of(batch, {portion.line, count * portion.step});
      for (std::size_t rest = 0; rest < stride; ++rest) loads_[count * stride + rest] = loads_[rest] + load;
    }
  }
  totals_.resize(loads_.size());
  floors_.resize(loads_.size());
}

void PartTable::list_subparts() {
  double pairs = 1;
  for (const Portion& portion : portions_) pairs *= pairs_of(portion.steps);
  subparts_.resize(std::max(subparts_.size(), static_cast<std::size_t>(pairs)));
  first_subpart_ = {0, 1};
  std::uint32_t next = 1;
  std::uint32_t stride = 1;
  for (const Portion& portion : portions_) {
    for (std::uint32_t count = 1; count <= portion.steps; ++count) {
      for (std::uint32_t rest = 0; rest < stride; ++rest) {
        const Range of_rest{first_subpart_[rest], first_subpart_[rest + 1]};
        for (std::uint32_t taken = 0; taken <= count * stride; taken += stride) {
          for (std::uint32_t at = of_rest.begin; at < of_rest.end; ++at) {
            subparts_[next++] = static_cast<std::uint16_t>(subparts_[at] + taken);
          }
        }
        first_subpart_.push_back(next);
      }
    }
    stride *= portion.steps + 1;
  }
}

std::int64_t PartTable::take_best_cuts(double cheapest, std::vector<double>& totals) {
  std::int64_t cuts = 0;
  for (std::uint32_t part = 2; part < totals.size(); ++part) {
    if (totals[part] <= 2 * cheapest) continue;
    if (first_subpart_.empty()) list_subparts();
    // The second half of the list holds the complements of the first.
    const std::uint16_t* subparts = &subparts_[first_subpart_[part]];
    const std::uint32_t half = (first_subpart_[part + 1] - first_subpart_[part] - 1) / 2;
    const auto cut = [&](std::uint32_t at) { return totals[subparts[at]] + totals[part - subparts[at]]; };
    double best = totals[part];
    std::uint32_t at = 1;
    for (; at < half; at += 2) best = std::min(best, std::min(cut(at), cut(at + 1)));
    totals[part] = at == half ? std::min(best, cut(at)) : best;
    cuts += half;
  }
  return cuts;
}

std::int64_t PartTable::solve(const ParcelPrices& prices) {
  floors_are_totals_ = true;
  for (std::uint32_t part = 1; part < loads_.size(); ++part) {
    const Totals parcel = prices.price(loads_[part]);
    totals_[part] = parcel.total;
    floors_[part] = parcel.floor;
    floors_are_totals_ &= parcel.total == parcel.floor;
  }
  std::int64_t cuts = take_best_cuts(prices.cheapest(), totals_);
  if (!floors_are_totals_) cuts += take_best_cuts(prices.cheapest(), floors_);
  return cuts / 2 + static_cast<std::int64_t>(loads_.size() * (3 + 2 * prices.offers().size()));
}

void PartTable::list(const ParcelPrices& prices, std::uint32_t part, Packing& packing) {
  // No cut is made to save a rounding error.
  if (prices.price(loads_[part]).total > totals_[part] * (1 + 0x1p-51)) {
    const std::uint16_t* subpart = &subparts_[first_subpart_[part] + 1];
    while (totals_[*subpart] + totals_[part - *subpart] != totals_[part]) ++subpart;
    list(prices, part - *subpart, packing);
    list(prices, *subpart, packing);
    return;
  }
  parcel_.clear();
  for (const Portion& portion : portions_) {
    if (const std::uint32_t count = part % (portion.steps + 1)) parcel_.push_back({portion.line, count * portion.step});
    part /= portion.steps + 1;
  }
  prices.add_parcel(parcel_, 1, packing);
}

}  // namespace domsolve::packing
