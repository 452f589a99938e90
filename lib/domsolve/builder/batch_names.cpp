#include "domsolve/builder/batch_names.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Finds names whatever their letter case.
class CaseBlindIndex {
 public:
  struct Match {
    std::uint32_t count = 0;
    std::uint32_t name = kNone;  // one of them
  };

  void add(std::string_view id, std::uint32_t name) {
    Match& match = matches_.facts[matches_.add(fold_case(id))];
    match = {match.count + 1, name};
  }

  [[nodiscard]] Match find(std::string_view id) const {
    const std::uint32_t index = matches_.ids.find(fold_case(id));
    return index == kNone ? Match{} : matches_.facts[index];
  }

 private:
  Names<Match> matches_;
};

void warn(BatchDraft& draft, Warning kind, const References& references, std::string_view id,
          std::string_view meant = {}) {
  if (references.count == 0) return;
  draft.warnings.add(kind, references.count, [&] {
    return draft.name(references.first) + ' ' + in_quotes(id) + (meant.empty() ? "" : " as " + in_quotes(meant));
  });
}

// Inventory rows define the item ids, as written. An entry of `items` with no stock defines one too, unless it is the
// only other spelling of a stocked item that has no entry of its own. `defined` ends up with all of those ids.
void match_listed_items(BatchDraft& draft, CaseBlindIndex& defined, std::vector<std::uint32_t>& meant) {
  auto& [ids, facts] = draft.items;
  CaseBlindIndex listed;
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    if (facts[name].stocked) defined.add(ids[name], name);
    if (facts[name].listing) listed.add(ids[name], name);
  }
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    const std::optional<Spot>& listing = facts[name].listing;
    if (facts[name].stocked || !listing) continue;
    const CaseBlindIndex::Match match = defined.find(ids[name]);
    if (match.count == 1 && listed.find(ids[name]).count == 1) {
      meant[name] = match.name;
      facts[match.name].details = facts[name].details;
      warn(draft, Warning::item_case, {1, *listing}, ids[name], ids[match.name]);
    } else {
      defined.add(ids[name], name);
    }
  }
}

// Not if all are ASCII and no letter occurs in both cases, as in most catalogues.
bool may_differ_only_in_case(const IdTable& ids) {
  std::array<bool, 256> used{};
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    for (const char byte : ids[name]) used[static_cast<unsigned char>(byte)] = true;
  }
  for (unsigned capital = 'A'; capital <= 'Z'; ++capital) {
    if (used[capital] && used[capital - 'A' + 'a']) return true;
  }
  return std::find(used.begin() + 128, used.end(), true) != used.end();
}

// For each name, the name that it stands for.
std::vector<std::uint32_t> match_item_names(BatchDraft& draft, bool case_matters) {
  const auto& [ids, facts] = draft.items;
  std::vector<std::uint32_t> meant(ids.size());
  std::iota(meant.begin(), meant.end(), 0);
  if (!case_matters) return meant;
  CaseBlindIndex defined;
  match_listed_items(draft, defined, meant);
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    if (facts[name].stocked || facts[name].listing) continue;
    const CaseBlindIndex::Match match = defined.find(ids[name]);
    if (match.count == 1) {
      meant[name] = match.name;
      warn(draft, Warning::item_case, facts[name].references, ids[name], ids[match.name]);
    } else if (match.count > 1) {
      warn(draft, Warning::ambiguous_item, facts[name].references, ids[name]);
    }
  }
  return meant;
}

// Two stocked ids that differ only in letter case are two items, as in some real catalogues. Where only one of them
// is ever asked for, the other is more likely a slip that strands its stock.
void warn_of_stranded_stock(BatchDraft& draft) {
  const auto& [ids, facts] = draft.items;
  CaseBlindIndex wanted;
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    if (facts[name].stocked && facts[name].references.count > 0) wanted.add(ids[name], name);
  }
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    const std::optional<Spot>& stocked = facts[name].stocked;
    if (!stocked || facts[name].listing || facts[name].references.count > 0) continue;
    const CaseBlindIndex::Match match = wanted.find(ids[name]);
    if (match.count == 0) continue;
    draft.warnings.add(Warning::stranded_stock, [&] {
      return draft.name(*stocked) + ' ' + in_quotes(draft.items.ids[name]) + " is not " +
             in_quotes(draft.items.ids[match.name]);
    });
  }
}

std::uint64_t head_of(std::string_view id) {
  std::uint64_t head = 0;
  for (std::size_t at = 0; at < sizeof head; ++at)
    head = head << 8 | (at < id.size() ? static_cast<unsigned char>(id[at]) : 0U);
  return head;
}

}  // namespace

StoreNames resolve_store_names(BatchDraft& draft) {
  const auto& [ids, facts] = draft.stores;
  CaseBlindIndex stores;
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    if (facts[name].store != kNone) stores.add(ids[name], name);
  }
  CaseBlindIndex groups;
  for (std::uint32_t group = 0; group < draft.groups.ids.size(); ++group) groups.add(draft.groups.ids[group], group);

  StoreNames names{std::vector<StoreIndex>(ids.size()), std::vector<std::uint32_t>(ids.size(), kNone)};
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    names.stores[name] = facts[name].store;
    if (names.stores[name] != kNone) continue;
    const CaseBlindIndex::Match store = stores.find(ids[name]);
    const References& alone = facts[name].outside_lists;
    std::uint32_t& group = names.groups[name] = draft.groups.ids.find(ids[name]);
    if (const auto other = groups.find(ids[name]); group == kNone && store.count == 0 && other.count == 1) {
      group = other.name;
      const References in_lists{facts[name].references.count - alone.count, facts[name].references.first};
      warn(draft, Warning::group_case, in_lists, ids[name], draft.groups.ids[group]);
    }
    const References& references = group == kNone ? facts[name].references : alone;
    if (store.count == 1) {
      names.stores[name] = facts[store.name].store;
      warn(draft, Warning::store_case, references, ids[name], ids[store.name]);
    } else {
      warn(draft, Warning::unknown_store, references, ids[name]);
    }
  }
  return names;
}

std::vector<ItemIndex> resolve_item_names(BatchDraft& draft) {
  const IdTable& ids = draft.items.ids;
  const bool case_matters = may_differ_only_in_case(ids);
  const std::vector<std::uint32_t> meant = match_item_names(draft, case_matters);
  if (case_matters) warn_of_stranded_stock(draft);
  struct Sorted {
    std::uint64_t head;  // the first bytes of the id, which settle most comparisons without a look at it
    std::uint32_t name;
  };
  std::vector<Sorted> distinct;
  for (std::uint32_t name = 0; name < ids.size(); ++name) {
    if (meant[name] == name) distinct.push_back({head_of(ids[name]), name});
  }
  std::ranges::sort(distinct, [&ids](const Sorted& a, const Sorted& b) {
    return a.head != b.head ? a.head < b.head : ids[a.name] < ids[b.name];
  });

  std::vector<ItemIndex> items(ids.size());
  set_capacity(draft.batch.items, distinct.size());
  for (const auto& [head, name] : distinct) {
    const BatchDraft::ItemFacts& facts = draft.items.facts[name];
    items[name] = size32(draft.batch.items);
    draft.batch.items.push_back({.id = std::string(ids[name]),
                                 .weight_kg = facts.details.weight_kg,
                                 .in_inventory = facts.stocked.has_value(),
                                 .volume_l = facts.details.volume_l,
                                 .tags = facts.details.tags});
  }
  for (std::uint32_t name = 0; name < ids.size(); ++name)
    draft.items.facts[name].item = items[name] = items[meant[name]];
  return items;
}

}  // namespace domsolve
