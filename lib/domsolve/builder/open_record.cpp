#include "domsolve/builder/open_record.hpp"

namespace domsolve {

SidesCm sides_of(const BatchDraft& draft, const OpenRecord& open, Key key) {
  const std::vector<double>& given = key == Key::size_cm ? open.size_cm : open.outer_cm;
  if (given.size() != 3) draft.fail(open.spot.at(key), "expected three sides, found " + std::to_string(given.size()));
  SidesCm sides{given[0], given[1], given[2]};
  std::ranges::sort(sides, std::greater());
  return sides;
}

std::uint32_t filter_of(BatchDraft& draft, const OpenRecord& open) {
  StoreLists::Filter filter;
  if (open.given.has(Key::allowed_stores) || open.given.has(Key::stores)) {
    filter.allowed = draft.store_lists.add_list(open.allowed);
  }
  if (!open.excluded.empty()) filter.excluded = draft.store_lists.add_list(open.excluded);
  return draft.store_lists.add_filter(filter);
}

std::uint32_t address_of(BatchDraft& draft, OpenRecord& open) {
  Address& address = open.address;
  if (address.postcode.empty() && address.country.empty() && address.region.empty()) return kNone;
  constexpr char kNotUtf8 = '\xFF';
  const IdTable::Entry entry =
      draft.addresses.add(address.postcode + kNotUtf8 + address.country + kNotUtf8 + address.region);
  if (entry.is_new) draft.batch.addresses.push_back(address);
  address = {};
  return entry.index;
}

std::uint32_t tags_of(BatchDraft& draft, OpenRecord& open, Key key) {
  std::vector<std::uint32_t>& tags = key == Key::item_tags ? open.item_tags : open.tags;
  // A rule's empty list is a condition that never holds.
  if (!open.given.has(key) || (tags.empty() && key == Key::tags)) return kNone;
  sort_distinct(tags);
  return draft.tag_sets.add(tags).index;
}

}  // namespace domsolve
