#include "domsolve/builder/id_table.hpp"

#include "domsolve/util/large_vector.hpp"

namespace domsolve {

std::uint32_t IdTable::insert(std::size_t slot, std::string_view id, std::uint64_t tag) {
  char* copy = static_cast<char*>(bytes_.allocate(id.size() + 1, 1));
  std::ranges::copy(id, copy);
  const std::uint32_t index = size();
  append_to_large(ids_) = {copy, id.size()};
  slots_[slot] = {tag, size32(id), index};
  if (2 * ids_.size() > slots_.size()) grow();
  return index;
}

void IdTable::grow() {
  std::vector<Slot> slots;
  set_capacity(slots, 2 * slots_.size());
  slots.resize(2 * slots_.size());
  slots.swap(slots_);
  --shift_;
  for (const Slot& slot : slots) {
    if (slot.index == kNone) continue;
    std::size_t at = home_of(slot.tag);
    while (slots_[at].index != kNone) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }
}

}  // namespace domsolve
