// The price of one parcel by the cheapest of some carriages, which every method of packing asks many times.
//
// No part of a parcel costs more than the whole, and the searches and floors rest on that. The one exception is a line
// with a fractional quantity, which has a size only where a parcel happens to hold whole units of it.
#pragma once

#include <memory>
#include <utility>

#include "domsolve/packing/packer.hpp"
#include "domsolve/packing/shapes.hpp"

namespace domsolve::packing {

// Of a real packing, and what no packing is under.
struct Totals {
  double total = kInfinity;
  double floor = kInfinity;
};

// Within the rounding of one sum of money taken in two orders.
inline bool meets(double floor, double total) { return floor >= total * (1 - 0x1p-50); }

// The parcels of one shape up to some weight, which all cost at most `total`.
struct Size {
  const Shape* shape = nullptr;
  double most_kg = 0;      // with the tare
  double most_dim_kg = 0;  // infinite where no volume is billed at more
  double total = 0;

  [[nodiscard]] double net_kg() const { return most_kg - shape->tare_kg; }
  // For crowded contents.
  [[nodiscard]] double litres() const {
    return shape->kg_per_l > 0 ? std::min(shape->most_litres, most_dim_kg / shape->kg_per_l) : shape->most_litres;
  }
  // By weight and volume alone.
  [[nodiscard]] bool holds(const Load& load) const {
    return load.kg + shape->tare_kg <= most_kg && load.litres * shape->kg_per_l <= most_dim_kg &&
           (load.litres <= shape->most_litres || (shape->carton != kNone && load.crowd < Load::kCrowded));
  }
};

// A carriage whose zone has bands.
struct Offer {
  const Carriage* carriage = nullptr;
  const Shapes* shapes = nullptr;
  const Card* card = nullptr;
  const std::vector<bool>* shelf = nullptr;  // in a batch with cartons
  Terms terms;
  double late_penalty = 0;
  double cheapest = 0;  // no parcel costs less

  [[nodiscard]] bool has(const Shape& shape) const { return shelf == nullptr || (*shelf)[shape.carton]; }
  [[nodiscard]] double total(std::uint32_t band, const Card::Cell& cell) const {
    return terms.cost(card->price(band), cell.fees, cell.carton_cost) + late_penalty;
  }
  [[nodiscard]] Totals price(const Option& option) const {
    const Card::Cell& cell = card->cell(option.cell);
    const double billed = std::max(option.least_kg, cell.min_kg);
    if (billed > card->heaviest()) return {};
    const std::uint32_t band = card->band_of(billed);
    const double floor = total(band, cell);
    return {option.most_kg <= card->limit(band) ? floor : kInfinity, floor};
  }

  // Calls visit(size) for each shape that the store has, by rising total, until that returns false for the shape.
  template <class Visit>
  void for_each_size(const Visit& visit) const {
    for (std::uint32_t shape = 0; shape < shapes->all().size(); ++shape) {
      if (has(shapes->all()[shape])) for_each_size_of(shape, visit);
    }
  }

 private:
  template <class Visit>
  void for_each_size_of(std::uint32_t index, const Visit& visit) const {
    const Shape& shape = shapes->all()[index];
    const std::vector<double>& kg_limits = shapes->kg_limits();
    double lightest = shape.tare_kg;
    for (std::uint32_t level = 0; level < kg_limits.size() && lightest <= shape.most_kg; ++level) {
      if (kg_limits[level] < lightest) continue;
      const Card::Cell& cell = card->cell(index * size32(kg_limits) + level);
      const double billed = std::max({lightest, shape.dim_kg, cell.min_kg});
      if (billed > card->heaviest()) return;
      const double most_kg = std::min(kg_limits[level], shape.most_kg);
      for (std::uint32_t band = card->band_of(billed); band < card->bands(); ++band) {
        const double limit = card->limit(band);
        const double most_dim_kg = shapes->dim_max_kg() <= limit ? kInfinity : limit;
        if (!visit(Size{&shape, std::min(limit, most_kg), most_dim_kg, total(band, cell)})) return;
        if (limit >= most_kg && shape.kg_per_l == 0) break;
      }
      lightest = kg_limits[level];
    }
  }
};

class ParcelPrices {
 public:
  explicit ParcelPrices(const Batch& batch) : batch_(batch), services_(batch.services.size()) {}

  // They must be from one store, and outlive the calls that follow.
  void select(std::span<const Carriage> carriages);
  // Keeps those of the selected offers for which keep(carriage) holds.
  template <class Keep>
  void narrow(const Keep& keep) {
    if (selected_.empty()) selected_.swap(offers_);
    offers_.clear();
    cheapest_ = kInfinity;
    for (const Offer& offer : selected_) {
      if (keep(*offer.carriage)) add_offer(offer);
    }
  }

  [[nodiscard]] const Batch& batch() const { return batch_; }
  [[nodiscard]] std::span<const Carriage> carriages() const { return carriages_; }
  [[nodiscard]] std::span<const Offer> offers() const { return offers_; }
  // No parcel costs less.
  [[nodiscard]] double cheapest() const { return cheapest_; }
  [[nodiscard]] bool has_cartons() const { return !batch_.cartons.empty(); }
  // Whether the line may share a parcel of that offer.
  [[nodiscard]] bool admits(const Offer& offer, LineIndex line) const {
    const Item& item = item_of(batch_, line);
    return !item.ships_alone && (offer.carriage->barred == 0 || !is_barred(batch_, *offer.carriage, item));
  }
  // Whether the price of any part of the contents follows from its weight and volume.
  [[nodiscard]] bool go_by_load(std::span<const Content> contents) const;

  // For contents that go_by_load.
  [[nodiscard]] Totals price(const Load& load) const {
    Totals best;
    for (const Offer& offer : offers_) {
      if (offer.cheapest >= best.total) continue;
      const Totals found = offer.price(offer.shapes->loose(load));
      best = {std::min(best.total, found.total), std::min(best.floor, found.floor)};
    }
    return best;
  }
  Totals price(std::span<const Content> contents) { return choose(contents).totals; }
  // How the offer's service measures one unit of the line without a carton, if it carries it so.
  [[nodiscard]] std::optional<Measures> bare(const Offer& offer, LineIndex line) const;
  [[nodiscard]] double price_bare(const Offer& offer, const Measures& measures) const;

  // Appends the parcel of price()'s total, by the fastest service at that price, with only the charge and the carton
  // of its bill. False if there is none.
  bool add_parcel(std::span<const Content> contents, std::int64_t copies, Packing& packing);
  // Sets the rest of each bill.
  void complete_bills(Packing& packing) const;

  void charge(std::int64_t work) { work_ += work; }
  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct OfService {
    std::unique_ptr<Shapes> shapes;
    std::vector<std::unique_ptr<Card>> cards;  // by zone
  };
  struct Choice {
    Totals totals;
    const Offer* offer = nullptr;
    std::uint32_t carton = kNone;
  };

  void add_offer(const Offer& offer);
  Choice choose(std::span<const Content> contents);
  void try_cartons(const Offer& offer, std::span<const Content> contents, const Load& load, Choice& best);
  void consider(const Choice& choice, Choice& best) const;

  const Batch& batch_;
  std::vector<OfService> services_;  // filled in when first used
  std::span<const Carriage> carriages_;
  std::vector<Offer> offers_;
  std::vector<Offer> selected_;  // once narrowed
  double cheapest_ = kInfinity;
  Neighbours neighbours_;
  std::int64_t work_ = 0;  // of all the methods that use these prices
};

inline void clear(Packing& packing) {
  packing.parcels.clear();
  packing.contents.clear();
  packing.charge = {};
}

// Appends so many copies of a parcel of another packing.
void copy_parcel(const Packing& from, const Packing::Parcel& parcel, std::int64_t copies, Packing& to);

// Sorts them by line, and joins those of one line.
void join_lines(std::vector<Content>& contents);

}  // namespace domsolve::packing
