#include "domsolve/reasons/cap_room.hpp"

#include <algorithm>

namespace domsolve {

CapRoom::Need CapRoom::need_of(Content content, StoreIndex store, Day day) {
  const std::span<const Carriage> all = serving_.carriages(store, day);
  const auto room = [&](std::uint32_t service) { return supply_.parcel_room(batch_.source(store, day), service); };
  const auto carry_with_room_for = [&](std::int64_t parcels) {
    open_.clear();
    std::ranges::copy_if(all, std::back_inserter(open_),
                         [&](const Carriage& one) { return room(one.service) >= parcels; });
    return !open_.empty() && can_carry(batch_, open_, batch_.lines[content.line]);
  };
  if (all.empty() || carry_with_room_for(kUnlimited)) return Need::none;
  if (!carry_with_room_for(1)) return Need::more_than_is_left;

  const Ways& ways = packer_.ways(open_, std::span(&content, 1));
  const bool fits = std::ranges::any_of(ways.ways, [&](const auto& way) {
    return std::ranges::all_of(slice(ways.uses, way.uses),
                               [&](const ServiceParcels& use) { return use.parcels <= room(use.service); });
  });
  return fits ? Need::some_of_what_is_left : Need::more_than_is_left;
}

}  // namespace domsolve
