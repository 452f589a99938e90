// The forms that one service's parcels can take, and what each costs in a zone. They are worked out once, so that a
// price is then two look-ups: a shape and a weight give a cell of size charges, and the billed weight gives a band.
#pragma once

#include <algorithm>
#include <vector>

#include "domsolve/packing/bill.hpp"

namespace domsolve::packing {

// What some contents weigh.
struct Load {
  double kg = 0;
  double litres = 0;
  std::uint32_t terms = 0;  // of each sum
  std::uint32_t crowd = 0;  // 1 for each unit with a size, and at least kCrowded if a carton's `fill` applies

  static constexpr std::uint32_t kCrowded = 3;

  // The share by which a sum in another order may differ. Two terms add up alike either way.
  [[nodiscard]] double doubt() const { return terms <= 2 ? 0 : (terms + 3) * 0x1p-52; }
  friend Load operator+(const Load& a, const Load& b) {
    return {a.kg + b.kg, a.litres + b.litres, a.terms + b.terms, a.crowd + b.crowd};
  }
};

inline Load load_of(const Batch& batch, Content content) {
  const Item& item = item_of(batch, content.line);
  const double units = to_units(content.quantity);
  const bool few = units < Load::kCrowded && is_sized(item, content.quantity);
  return {item.weight_kg * units, item.volume_l * units, 1, few ? static_cast<std::uint32_t>(units) : Load::kCrowded};
}

inline Load load_of(const Batch& batch, std::span<const Content> contents) {
  Load load;
  for (const Content& content : contents) load = load + load_of(batch, content);
  return load;
}

// A carton or, in a batch without any, the parcels up to the next volume at which the service's terms change.
struct Shape {
  std::uint32_t carton = kNone;
  double tare_kg = 0;
  double cost = 0;
  double most_kg = kInfinity;      // with the tare. Both limits include the slack
  double most_litres = kInfinity;  // of a carton's contents where they are crowded
  double dim_kg = 0;               // of a carton
  double kg_per_l = 0;             // without a carton, where volume is billed
  std::uint64_t beats = 0;         // itself and the later cartons of its 64 that cost no less, in any zone
};

// A load in a shape, before any zone prices it.
//
// Where a limit lies within the doubt of a sum, floors take the lower price and totals do without the option: whoever
// checks a plan must find the same price, in whatever order they add.
struct Option {
  double least_kg = 0;     // billed, but for the size rules
  double most_kg = 0;      // infinite if the shape or the cell is in doubt
  std::uint32_t cell = 0;  // of Card::cells
  std::uint32_t part = 0;  // for tables
};

class Shapes {
 public:
  Shapes(const Batch& batch, const Service& service);

  // Cartons by rising dim weight, so that one beats only later ones; other shapes by rising volume.
  [[nodiscard]] const std::vector<Shape>& all() const { return shapes_; }
  // The weights at which the size rules change, the last being infinite. A shape has a cell for each.
  [[nodiscard]] const std::vector<double>& kg_limits() const { return kg_limits_; }
  [[nodiscard]] double dim_max_kg() const { return dim_max_kg_; }

  // In a batch without cartons.
  [[nodiscard]] Option loose(const Load& load) const {
    const double doubt = load.doubt();
    std::uint32_t shape = 0;
    while (load.litres * (1 - doubt) > shapes_[shape].most_litres) ++shape;
    const double dim_kg = std::min(load.litres * shapes_[shape].kg_per_l, dim_max_kg_);
    return option(shape, load.kg, dim_kg, doubt, load.litres * (1 + doubt) <= shapes_[shape].most_litres);
  }
  // Whether a carton may take the weight and the volume.
  [[nodiscard]] static bool may_hold(const Shape& shape, const Load& load, double lean) {
    return (load.crowd < Load::kCrowded || load.litres * lean <= shape.most_litres) &&
           (load.kg + shape.tare_kg) * lean <= shape.most_kg;
  }
  // For a load that it may hold.
  [[nodiscard]] Option boxed(std::uint32_t shape, const Load& load) const {
    const Shape& box = shapes_[shape];
    return option(shape, load.kg + box.tare_kg, box.dim_kg, load.doubt(), may_hold(box, load, 1 + load.doubt()));
  }

 private:
  [[nodiscard]] Option option(std::uint32_t shape, double kg, double dim_kg, double doubt, bool sure) const {
    std::uint32_t level = 0;
    while (kg * (1 - doubt) > kg_limits_[level]) ++level;
    const double billed = std::max(kg, dim_kg);
    sure &= kg * (1 + doubt) <= kg_limits_[level];
    return {billed * (1 - doubt), sure ? billed * (1 + doubt) : kInfinity, shape * size32(kg_limits_) + level};
  }
  void add_volumes(const Service& service);
  void add_cartons(const Batch& batch, const Service& service);

  std::vector<Shape> shapes_;
  std::vector<double> kg_limits_;
  double dim_max_kg_ = kInfinity;
};

// One zone's prices. It must have bands.
class Card {
 public:
  struct Cell {
    double min_kg = 0;  // infinite if forbidden
    double fees = 0;
    double carton_cost = 0;
  };

  Card(const Batch& batch, const Service& service, const Shapes& shapes, std::uint32_t zone);

  [[nodiscard]] const Cell& cell(std::uint32_t index) const { return cells_[index]; }
  [[nodiscard]] std::uint32_t bands() const { return size32(bands_); }
  [[nodiscard]] double limit(std::uint32_t band) const { return bands_[band].max_kg; }  // with kKgSlack
  [[nodiscard]] double price(std::uint32_t band) const { return bands_[band].cost; }
  [[nodiscard]] double heaviest() const { return heaviest_; }
  // For a weight up to heaviest().
  [[nodiscard]] std::uint32_t band_of(double kg) const {
    const std::uint32_t* first = &first_band_[bucket_of(kg)];
    if (first[1] - first[0] <= 1) return first[0] + (limit(first[0]) < kg ? 1 : 0);
    const Band* band = std::ranges::lower_bound(&bands_[first[0]], bands_.data() + first[1], kg, {}, &Band::max_kg);
    return static_cast<std::uint32_t>(band - bands_.data());
  }

 private:
  [[nodiscard]] std::uint32_t bucket_of(double kg) const { return static_cast<std::uint32_t>(kg * buckets_per_kg_); }

  std::vector<Band> bands_;
  double heaviest_ = 0;
  double buckets_per_kg_ = 0;
  std::vector<std::uint32_t> first_band_;  // whose limit is in each bucket or a later one
  std::vector<Cell> cells_;
};

}  // namespace domsolve::packing
