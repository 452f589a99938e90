#include "domsolve/packing/cartons.hpp"

namespace domsolve {
namespace packing {

Extents extents_in(const SidesCm& size, const Carton& carton) {
  const SidesCm& inside = carton.size_cm;
  // Whether two sides of the unit fit across two of the carton's, the longer first in both.
  const auto across = [&](int longer, int shorter, int first, int second) {
    return size[longer] <= inside[first] + kSizeSlack && size[shorter] <= inside[second] + kSizeSlack;
  };
  return {across(0, 1, 1, 2) ? size[2] : (across(0, 2, 1, 2) ? size[1] : size[0]),
          across(0, 1, 0, 2) ? size[2] : size[1], size[2]};
}

std::int64_t Neighbours::room_for(const SidesCm& size) {
  if (!fits_inside(size, *carton_)) return 0;
  asked_ = extents_in(size, *carton_);
  const auto fits_by = [this](const Extents& other) { return fit_side_by_side(asked_, other, *carton_); };
  if (!fits_by(greatest_) && !std::ranges::all_of(units_, fits_by)) return 0;
  return fits_by(asked_) ? kUnlimited : 1;
}

void Neighbours::add() {
  const auto exceeds = [this](const Extents& other) {
    return other[0] >= asked_[0] && other[1] >= asked_[1] && other[2] >= asked_[2];
  };
  if (std::ranges::any_of(units_, exceeds)) return;
  units_.push_back(asked_);
  for (std::size_t side = 0; side < greatest_.size(); ++side) greatest_[side] = std::max(greatest_[side], asked_[side]);
}

bool Neighbours::take(const Batch& batch, std::span<const Content> contents) {
  for (const Content& content : contents) {
    const Item& item = item_of(batch, content.line);
    if (!is_sized(item, content.quantity)) continue;
    if (room_for(*item.size_cm) < content.quantity / kUnit) return false;
    add();
  }
  return true;
}

}  // namespace packing

Misfit misfit_of(const Batch& batch, const Carton& carton, std::span<const Content> contents) {
  double kg = 0;
  double litres = 0;
  double units = 0;
  bool all_sized = true;
  for (const Content& content : contents) {
    const Item& item = packing::item_of(batch, content.line);
    const bool sized = packing::is_sized(item, content.quantity);
    if (sized && !packing::fits_inside(*item.size_cm, carton)) return Misfit::unit;
    all_sized &= sized;
    kg += item.weight_kg * to_units(content.quantity);
    litres += item.volume_l * to_units(content.quantity);
    units += to_units(content.quantity);
  }
  if (kg + carton.tare_kg > carton.max_kg + kKgSlack) return Misfit::weight;
  if (units > 1) {
    packing::Neighbours neighbours;
    neighbours.clear(carton);
    if (!neighbours.take(batch, contents)) return Misfit::pair;
  }
  return (!all_sized || units > 2) && litres > packing::fill_limit(carton) ? Misfit::fill : Misfit::none;
}

}  // namespace domsolve
