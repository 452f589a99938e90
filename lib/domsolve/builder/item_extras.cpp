#include "domsolve/builder/item_extras.hpp"

#include "domsolve/builder/batch_draft.hpp"
#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

double sum_over_parts(const Batch& batch, const Item& kit, double Item::*measure) {
  double sum = 0;
  for (const KitPart& part : slice(batch.parts, kit.parts))
    sum += batch.items[part.item].*measure * to_units(part.quantity);
  return sum;
}

// An item that is listed twice among the parts is needed twice.
Range add_parts(BatchDraft& draft, std::span<const BatchDraft::Part> given, const std::vector<ItemIndex>& items) {
  std::vector<BatchDraft::Part> sorted(given.begin(), given.end());
  std::ranges::stable_sort(sorted, {}, [&items](const BatchDraft::Part& part) { return items[part.item]; });
  std::vector<KitPart>& parts = draft.batch.parts;
  const std::uint32_t begin = size32(parts);
  for (const BatchDraft::Part& part : sorted) {
    if (parts.size() == begin || parts.back().item != items[part.item]) parts.push_back({.item = items[part.item]});
    parts.back().quantity += part.quantity;
    if (to_units(parts.back().quantity) <= kMaxQuantity) continue;
    draft.fail(part.spot.at(Key::quantity),
               "with the kit's other parts of this item, it is above the limit of " + format_exact(kMaxQuantity));
  }
  return {begin, size32(parts)};
}

void add_tags_of_parts(BatchDraft& draft, Item& kit, const Spot& spot) {
  std::vector<std::uint32_t> tags = kit.tags == kNone ? std::vector<std::uint32_t>() : draft.tag_sets[kit.tags];
  for (const KitPart& part : slice(draft.batch.parts, kit.parts)) {
    const std::uint32_t set = draft.batch.items[part.item].tags;
    if (set != kNone) std::ranges::copy(draft.tag_sets[set], std::back_inserter(tags));
  }
  sort_distinct(tags);
  if (tags.size() > kMaxListEntries) {
    draft.fail(spot, "with those of its parts, a kit is limited to " + std::to_string(kMaxListEntries) + " tags");
  }
  if (!tags.empty()) kit.tags = draft.tag_sets.add(tags).index;
}

void complete_kit(BatchDraft& draft, const BatchDraft::ItemExtras& extras, const std::vector<ItemIndex>& items) {
  Batch& batch = draft.batch;
  Item& kit = batch.items[items[extras.name]];
  const std::span<const BatchDraft::Part> parts = slice(draft.parts, extras.parts);
  for (const BatchDraft::Part& part : parts) {
    const Item& item = batch.items[items[part.item]];
    if (!item.is_kit()) continue;
    draft.fail(part.spot.at(Key::item),
               in_quotes(item.id) + " is a kit, and a kit cannot be a part; list its parts instead");
  }
  const Spot spot{.record = Record::item, .key = Key::parts, .index = parts.front().spot.parent};
  const BatchDraft::ItemDetails& details = draft.items.facts[extras.name].details;
  if (!details.has_weight) kit.weight_kg = implied_weight_kg(batch, kit);
  if (!details.has_volume) kit.volume_l = implied_volume_l(batch, kit);
  if (std::max(kit.weight_kg, kit.volume_l) > kMaxMeasure) {
    draft.fail(spot, "their weight or volume adds up to more than the limit of " + format_exact(kMaxMeasure));
  }
  add_tags_of_parts(draft, kit, spot);
  kit.in_inventory = std::ranges::all_of(slice(batch.parts, kit.parts),
                                         [&batch](const KitPart& part) { return batch.items[part.item].in_inventory; });
}

}  // namespace

double implied_weight_kg(const Batch& batch, const Item& item) { return sum_over_parts(batch, item, &Item::weight_kg); }

double implied_volume_l(const Batch& batch, const Item& item) {
  constexpr double kCubicCmPerLitre = 1000;
  if (!item.size_cm) return sum_over_parts(batch, item, &Item::volume_l);
  const SidesCm& sides = *item.size_cm;
  return sides[0] * sides[1] * sides[2] / kCubicCmPerLitre;
}

void link_item_extras(BatchDraft& draft, const std::vector<ItemIndex>& items) {
  if (draft.item_extras.empty()) return;
  Batch& batch = draft.batch;
  for (const BatchDraft::ItemExtras& extras : draft.item_extras) {
    Item& item = batch.items[items[extras.name]];
    item.size_cm = extras.size_cm;
    item.ships_alone = extras.ships_alone;
    if (item.size_cm && !draft.items.facts[extras.name].details.has_volume)
      item.volume_l = implied_volume_l(batch, item);
    if (!extras.parts.empty()) item.parts = add_parts(draft, slice(draft.parts, extras.parts), items);
  }
  for (std::uint32_t name = 0; name < items.size(); ++name) {
    const std::optional<Spot>& stocked = draft.items.facts[name].stocked;
    if (!stocked || !batch.items[items[name]].is_kit()) continue;
    draft.fail(*stocked,
               in_quotes(draft.items.ids[name]) + " is a kit, which has no stock of its own; give that of its parts");
  }
  for (const BatchDraft::ItemExtras& extras : draft.item_extras) {
    if (!extras.parts.empty()) complete_kit(draft, extras, items);
  }
}

}  // namespace domsolve
