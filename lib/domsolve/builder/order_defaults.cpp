#include "domsolve/builder/order_defaults.hpp"

#include "domsolve/builder/batch_fields.hpp"

namespace domsolve {

void apply_order_defaults(BatchDraft& draft) {
  if (!draft.defaults) return;
  const BatchDraft::Defaults& defaults = *draft.defaults;
  std::vector<const BatchField*> fields;
  for (const Key key : keys_of(Record::order_defaults)) {
    if (defaults.given.has(key)) fields.push_back(&layout_of(Record::order_defaults)[key]);
  }
  for (OrderIndex index = 0; index < draft.batch.orders.size(); ++index) {
    Order& order = draft.batch.orders[index];
    const KeySet& given = draft.orders[index].given;
    for (const BatchField* field : fields) {
      if (!given.has(field->key)) field->inherit(draft, order, defaults.order);
    }
    if (!given.has(Key::method) && order.method != kNone && !order.lanes) {
      draft.methods.facts[order.method].references.add(defaults.spot.at(Key::method));
    }
  }
}

}  // namespace domsolve
