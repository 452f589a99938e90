// What a carton takes. That depends on the contents alone, and on no store, zone or price.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// So much of one line, in a package or a parcel. A multiple of Line::step.
struct Content {
  LineIndex line = 0;
  Quantity quantity = 0;
};

inline constexpr double kSizeSlack = 1e-6;  // in every comparison of cm or litres

// The first condition by which a carton does not take some contents.
enum class Misfit : std::uint8_t {
  none,
  unit,    // one does not fit, however it is turned
  weight,  // over its max_kg
  pair,    // two do not fit next to each other
  fill,    // three or more, or one without a size, have too much volume
};
Misfit misfit_of(const Batch& batch, const Carton& carton, std::span<const Content> contents);

namespace packing {

inline const Item& item_of(const Batch& batch, LineIndex line) { return batch.items[batch.lines[line].item]; }

// A fractional quantity counts as having no size.
inline bool is_sized(const Item& item, Quantity quantity) { return item.size_cm && quantity % kUnit == 0; }

inline double fill_limit(const Carton& carton) {
  return carton.fill * (carton.size_cm[0] * carton.size_cm[1] * carton.size_cm[2]) / 1000 + kSizeSlack;
}

inline bool fits_inside(const SidesCm& size, const Carton& carton) {
  const SidesCm& inside = carton.size_cm;
  return size[0] <= inside[0] + kSizeSlack && size[1] <= inside[1] + kSizeSlack && size[2] <= inside[2] + kSizeSlack;
}

// misfit_of for one unit, or less.
inline bool takes_piece(const Carton& carton, const Item& item, Quantity step) {
  return item.weight_kg * to_units(step) + carton.tare_kg <= carton.max_kg + kKgSlack &&
         (is_sized(item, step) ? fits_inside(*item.size_cm, carton)
                               : item.volume_l * to_units(step) <= fill_limit(carton));
}

// Along each side of a carton, the least that a unit takes up.
using Extents = std::array<double, 3>;
// For a unit that fits inside.
Extents extents_in(const SidesCm& size, const Carton& carton);

inline bool fit_side_by_side(const Extents& a, const Extents& b, const Carton& carton) {
  const SidesCm& inside = carton.size_cm;
  return a[0] + b[0] <= inside[0] + kSizeSlack || a[1] + b[1] <= inside[1] + kSizeSlack ||
         a[2] + b[2] <= inside[2] + kSizeSlack;
}

// Units that are put into one carton, each of which must fit next to every other.
class Neighbours {
 public:
  void clear(const Carton& carton) {
    carton_ = &carton;
    units_.clear();
    greatest_ = {};
  }
  // How many units of this size may join: none, one, or any number, which is given as kUnlimited. With any, add() must
  // follow before the next call if they do join.
  [[nodiscard]] std::int64_t room_for(const SidesCm& size);
  void add();
  // Whether all those of the contents that have a size may join.
  bool take(const Batch& batch, std::span<const Content> contents);

 private:
  const Carton* carton_ = nullptr;
  std::vector<Extents> units_;  // but for those that an earlier one exceeds along every side
  Extents greatest_{};
  Extents asked_{};
};

}  // namespace packing
}  // namespace domsolve
