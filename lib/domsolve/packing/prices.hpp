// The price of one parcel by the cheapest of some carriages, which every method of packing asks many times.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "domsolve/packing/packer.hpp"

namespace domsolve::packing {

// What some contents weigh, summed in the order of their lines.
struct Load {
  double kg = 0;
  double litres = 0;
  std::uint32_t terms = 0;  // of each sum

  [[nodiscard]] double billed(double kg_per_l) const { return std::max(kg, litres * kg_per_l); }
  // The share by which a sum in another order may differ. Two terms add up alike either way.
  [[nodiscard]] double doubt() const { return terms <= 2 ? 0 : (terms + 2) * 0x1p-52; }
  friend Load operator+(const Load& a, const Load& b) { return {a.kg + b.kg, a.litres + b.litres, a.terms + b.terms}; }
};

inline Load load_of(const Batch& batch, Content content) {
  const Item& item = batch.items[batch.lines[content.line].item];
  const double units = to_units(content.quantity);
  return {item.weight_kg * units, item.volume_l * units, 1};
}
Load load_of(const Batch& batch, std::span<const Content> contents);

// The most steps of the content, from none to all, that a parcel holds within a limit on its billed weight.
std::int64_t steps_within(const Batch& batch, Content content, double kg_per_l, double limit);

// Of a real packing, and what no packing is under.
struct Totals {
  double total = kInfinity;
  double floor = kInfinity;
};

// One zone's bands, arranged to find a weight's in constant time.
class BandTable {
 public:
  BandTable(const Service& service, const ZonePrices& prices);

  [[nodiscard]] std::uint32_t size() const { return size32(limits_); }
  [[nodiscard]] double limit(std::uint32_t band) const { return limits_[band]; }  // with kKgSlack
  [[nodiscard]] double cost(std::uint32_t band) const { return costs_[band]; }    // but for the zone row's part
  [[nodiscard]] double heaviest() const { return limits_.back(); }
  // For a weight up to heaviest().
  [[nodiscard]] std::uint32_t band_of(double kg) const {
    const std::uint32_t* first = &first_band_[bucket_of(kg)];
    const double* limits = limits_.data();
    return static_cast<std::uint32_t>(std::lower_bound(limits + first[0], limits + first[1], kg) - limits);
  }

 private:
  [[nodiscard]] std::uint32_t bucket_of(double kg) const { return static_cast<std::uint32_t>(kg * buckets_per_kg_); }

  std::vector<double> limits_;
  std::vector<double> costs_;
  double buckets_per_kg_ = 0;
  std::vector<std::uint32_t> first_band_;  // whose limit is in each bucket or a later one
};

// A carriage whose zone has bands.
struct Offer {
  const BandTable* bands = nullptr;
  double kg_per_l = 0;
  double zone_cost = 0;
  double late_penalty = 0;
  double cheapest = 0;  // total(0)
  std::uint32_t carriage = 0;

  [[nodiscard]] double total(std::uint32_t band) const { return bands->cost(band) + zone_cost + late_penalty; }
  [[nodiscard]] double rate(std::uint32_t band) const { return total(band) / bands->limit(band); }  // for each kg
};

class ParcelPrices {
 public:
  explicit ParcelPrices(const Batch& batch) : batch_(batch), tables_(batch.services.size()) {}

  // They must outlive the calls that follow.
  void select(std::span<const Carriage> carriages);

  [[nodiscard]] const Batch& batch() const { return batch_; }
  [[nodiscard]] std::span<const Offer> offers() const { return offers_; }
  // Of any parcel at all.
  [[nodiscard]] double cheapest() const { return cheapest_; }

  // Where the band would depend on the order of the sum, the floor takes the lower and the total does without that
  // service: whoever checks a plan must find the same price.
  [[nodiscard]] Totals price(const Load& load) const {
    Totals best;
    const double doubt = load.doubt();
    for (const Offer& offer : offers_) {
      const double billed = load.billed(offer.kg_per_l);
      const double least = billed * (1 - doubt);
      if (offer.cheapest >= best.total || least > offer.bands->heaviest()) continue;
      const std::uint32_t band = offer.bands->band_of(least);
      const double total = offer.total(band);
      best.floor = std::min(best.floor, total);
      if (billed * (1 + doubt) <= offer.bands->limit(band)) best.total = std::min(best.total, total);
    }
    return best;
  }

  // Appends the parcel of price()'s total, by the fastest service at that price. False if there is none.
  bool add_parcel(std::span<const Content> contents, std::int64_t copies, Packing& packing) const;

 private:
  const Batch& batch_;
  std::vector<std::vector<std::unique_ptr<BandTable>>> tables_;  // by service and zone, made when first used
  std::span<const Carriage> carriages_;
  std::vector<Offer> offers_;
  double cheapest_ = kInfinity;
};

// For each offer, the band with the least rate among those that take some weight.
class BestRates {
 public:
  // Returns the work.
  std::int64_t set(std::span<const Offer> offers);
  [[nodiscard]] std::uint32_t from(std::size_t offer, std::uint32_t lightest) const { return bands_[offer][lightest]; }

 private:
  std::vector<std::vector<std::uint32_t>> bands_;
};

inline void clear(Packing& packing) {
  packing.parcels.clear();
  packing.contents.clear();
  packing.charge = {};
}

}  // namespace domsolve::packing
