#include "domsolve/builder/store_lists.hpp"

#include <utility>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/builder/batch_names.hpp"

namespace domsolve {
namespace {

class FilterLinker {
 public:
  FilterLinker(BatchDraft& draft, const StoreNames& names)
      : draft_(draft),
        names_(names),
        lists_(draft.store_lists.list_count(), kNone),
        filters_(draft.store_lists.filter_count(), kNone),
        last_list_(draft.batch.stores.size(), kNone) {}

  void link(std::uint32_t& filter) {
    if (filter == kNone) return;
    if (filters_[filter] == kNone) filters_[filter] = add_filter(draft_.store_lists.filter(filter));
    filter = filters_[filter];
  }

 private:
  std::uint32_t add_filter(StoreLists::Filter named) {
    const StoreLists::Filter filter{spelt_out(named.allowed), spelt_out(named.excluded)};
    const std::uint32_t index = of_stores_.add_filter(filter);
    if (index < draft_.batch.filters.size()) return index;
    StoreFilter& added = draft_.batch.filters.emplace_back();
    if (named.allowed != kNone) added.allowed = stores_of(named.allowed);
    if (named.excluded != kNone) added.excluded = stores_of(named.excluded);
    return index;
  }

  std::uint32_t spelt_out(std::uint32_t list) {
    if (list == kNone) return kNone;
    if (lists_[list] != kNone) return lists_[list];
    std::vector<std::uint32_t> stores;
    const auto add = [&](StoreIndex store) {
      if (store != kNone && std::exchange(last_list_[store], list) != list) stores.push_back(store);
    };
    for (const std::uint32_t name : draft_.store_lists.list(list)) {
      if (names_.groups[name] == kNone) {
        add(names_.stores[name]);
        continue;
      }
      const std::vector<StoreIndex>& members = draft_.groups.facts[names_.groups[name]];
      count(members.size());
      std::ranges::for_each(members, add);
    }
    if (!std::ranges::is_sorted(stores)) std::ranges::sort(stores);
    return lists_[list] = of_stores_.add_list(stores);
  }

  // Each filter has a copy of its own, so a list counts again for each further one that it is in.
  std::vector<StoreIndex> stores_of(std::uint32_t list) {
    const std::vector<std::uint32_t> stores = of_stores_.list(lists_[list]);
    copied_.resize(of_stores_.list_count());
    if (copied_[lists_[list]]) count(stores.size() - std::min(stores.size(), draft_.store_lists.list(list).size()));
    copied_[lists_[list]] = true;
    return {stores.begin(), stores.end()};
  }

  void count(std::size_t stores) {
    from_groups_ += stores;
    if (from_groups_ <= kMaxStoresFromGroups) return;
    throw InputError("with their groups spelt out, the distinct lists of stores pass the limit of " +
                     std::to_string(kMaxStoresFromGroups) + " entries in all; let more orders have the same lists");
  }

  BatchDraft& draft_;
  const StoreNames& names_;
  StoreLists of_stores_;                  // these hold stores, not names
  std::vector<std::uint32_t> lists_;      // for each list of the draft, the one in of_stores_
  std::vector<std::uint32_t> filters_;    // likewise
  std::vector<std::uint32_t> last_list_;  // that each store was put in
  std::vector<bool> copied_;
  std::size_t from_groups_ = 0;
};

}  // namespace

std::uint32_t StoreLists::add_filter(Filter filter) {
  if (filter.allowed == kNone && filter.excluded == kNone) return kNone;
  const IdTable::Entry entry = pairs_.add(std::array{filter.allowed, filter.excluded});
  if (entry.is_new) filters_.push_back(filter);
  return entry.index;
}

void link_filters(BatchDraft& draft, const StoreNames& names) {
  if (draft.store_lists.filter_count() == 0) return;
  FilterLinker linker(draft, names);
  for (Order& order : draft.batch.orders) linker.link(order.filter);
  for (Line& line : draft.batch.lines) linker.link(line.filter);
  for (Rule& rule : draft.batch.rules) linker.link(rule.filter);
  for (Service& service : draft.batch.services) {
    linker.link(service.filter);
    for (ZoneRow& row : service.zones) linker.link(row.filter);
    for (Cap& cap : service.caps) linker.link(cap.filter);
  }
  for (Carton& carton : draft.batch.cartons) linker.link(carton.filter);
}

}  // namespace domsolve
