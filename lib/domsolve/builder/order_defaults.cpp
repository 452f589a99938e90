#include "domsolve/builder/order_defaults.hpp"

namespace domsolve {

void apply_order_defaults(BatchDraft& draft) {
  if (!draft.defaults) return;
  const Order& defaults = draft.defaults->order;
  const StoreLists::Filter default_lists = draft.store_lists.filter(defaults.filter);
  for (OrderIndex index = 0; index < draft.batch.orders.size(); ++index) {
    Order& order = draft.batch.orders[index];
    const KeySet& given = draft.orders[index].given;
    const auto fill = [&given](Key key, auto& value, const auto& fallback) {
      if (!given.has(key)) value = fallback;
    };
    fill(Key::max_km, order.max_km, defaults.max_km);
    fill(Key::max_packages, order.max_packages, defaults.max_packages);
    fill(Key::split, order.split, defaults.split);
    fill(Key::whole, order.whole, defaults.whole);
    fill(Key::priority, order.priority, defaults.priority);
    fill(Key::method, order.method, defaults.method);
    fill(Key::max_days, order.max_days, defaults.max_days);
    fill(Key::tags, order.tags, defaults.tags);
    fill(Key::wait_penalty, order.wait_penalty, defaults.wait_penalty);
    fill(Key::late_penalty, order.late_penalty, defaults.late_penalty);
    fill(Key::move_penalty, order.move_penalty, defaults.move_penalty);
    fill(Key::placed, order.placed, defaults.placed);
    fill(Key::residential, order.residential, defaults.residential);
    fill(Key::assigned_service, order.assigned_service, defaults.assigned_service);
    if (defaults.filter != kNone) {
      StoreLists::Filter lists = draft.store_lists.filter(order.filter);
      fill(Key::allowed_stores, lists.allowed, default_lists.allowed);
      fill(Key::excluded_stores, lists.excluded, default_lists.excluded);
      order.filter = draft.store_lists.add_filter(lists);
    }
    if (!given.has(Key::method) && order.method != kNone && !order.lanes) {
      draft.methods.facts[order.method].references.add(draft.defaults->spot.at(Key::method));
    }
  }
}

}  // namespace domsolve
