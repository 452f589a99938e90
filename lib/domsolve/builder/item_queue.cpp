#include "domsolve/builder/item_queue.hpp"

#include "domsolve/builder/batch_draft.hpp"
#include "domsolve/util/prefetch.hpp"

namespace domsolve {

void ItemQueue::add(BatchDraft& draft, const Spot& spot, std::string_view id) {
  constexpr std::size_t kMostWaiting = 64;
  ids_.insert(ids_.end(), id.begin(), id.end());
  const std::uint32_t records = spot.record == Record::line ? size32(draft.batch.lines) : size32(draft.inventory);
  waiting_.push_back({spot, records - 1, size32(ids_) - size32(id), size32(id)});
  if (waiting_.size() == kMostWaiting) flush(draft);
}

void ItemQueue::flush(BatchDraft& draft) {
  const auto id_of = [this](const Waiting& item) {
    return std::string_view(ids_.data() + item.id_begin, item.id_size);
  };
  for (const Waiting& item : waiting_) draft.items.ids.prefetch(id_of(item));
  for (Waiting& item : waiting_) {
    item.name = draft.items.add(id_of(item));
    prefetch_one(&draft.items.facts[item.name]);
  }
  for (const Waiting& item : waiting_) {
    BatchDraft::ItemFacts& facts = draft.items.facts[item.name];
    if (item.spot.record == Record::inventory) {
      if (!facts.stocked) facts.stocked = item.spot.at(Key::item);
      draft.inventory[item.record].item = item.name;
    } else {
      facts.references.add(item.spot.at(Key::item));
      // A line that was skipped has gone, or its place has gone to one that comes later in the queue.
      if (item.record < draft.batch.lines.size()) draft.batch.lines[item.record].item = item.name;
    }
  }
  waiting_.clear();
  ids_.clear();
}

}  // namespace domsolve
