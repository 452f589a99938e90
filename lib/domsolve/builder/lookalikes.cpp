#include "domsolve/builder/lookalikes.hpp"

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using ItemFacts = BatchDraft::ItemFacts;
using MethodFacts = BatchDraft::MethodFacts;

bool offered_and_wanted(const ItemFacts& item) { return item.stocked && item.references.count > 0; }
bool offered_and_wanted(const MethodFacts& method) { return method.offered && method.references.count > 0; }

std::optional<Spot> first_of(const References& references) {
  return references.count > 0 ? std::optional(references.first) : std::nullopt;
}

std::optional<Spot> spot_of(const ItemFacts& item) {
  if (item.stocked) return item.stocked;
  return item.listing ? item.listing->at(Key::id) : first_of(item.references);
}

// Nothing for a method that only orders with lanes name, since it has no effect there.
std::optional<Spot> spot_of(const MethodFacts& method) {
  return method.offered ? method.offered : first_of(method.references);
}

template <class Facts>
void warn_among(BatchDraft& draft, const Names<Facts>& names) {
  for (std::uint32_t name = 0; name < names.ids.size(); ++name) {
    const std::string_view id = names.ids[name];
    std::string plain = plain_forms(id);
    if (plain.size() > 1 && plain.back() == '.') plain.pop_back();
    const std::uint32_t twin = plain == id ? kNone : names.ids.find(plain);
    const std::optional<Spot> spot = spot_of(names.facts[name]);
    if (twin == kNone || !spot) continue;
    // A catalogue may really have both.
    if (offered_and_wanted(names.facts[name]) && offered_and_wanted(names.facts[twin])) continue;
    draft.warnings.add(Warning::lookalike_id,
                       [&] { return draft.name(*spot) + " is " + in_quotes(id) + ", like " + in_quotes(plain); });
  }
}

// A night may have nothing with a rule's tag. But where something has it in other letters, the rule was meant for that.
void warn_of_missed_tags(BatchDraft& draft) {
  const auto& [ids, facts] = draft.tags;
  Names<std::uint32_t> asked;  // in folded case, with the tag of a rule
  for (std::uint32_t tag = 0; tag < ids.size(); ++tag) {
    if (facts[tag]) asked.facts[asked.add(fold_case(ids[tag]))] = tag;
  }
  for (std::uint32_t tag = 0; tag < ids.size(); ++tag) {
    const std::uint32_t match = facts[tag] ? kNone : asked.ids.find(fold_case(ids[tag]));
    if (match == kNone) continue;
    const std::uint32_t meant = asked.facts[match];
    draft.warnings.add(Warning::tag_case, [&] {
      return in_quotes(draft.tags.ids[tag]) + " is not " + in_quotes(draft.tags.ids[meant]) + " of " +
             draft.name(*draft.tags.facts[meant]);
    });
  }
}

}  // namespace

void warn_of_lookalikes(BatchDraft& draft) {
  warn_among(draft, draft.items);
  warn_among(draft, draft.methods);
  warn_of_missed_tags(draft);
}

}  // namespace domsolve
