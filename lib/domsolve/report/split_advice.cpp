#include "domsolve/report/split_advice.hpp"

#include <algorithm>
#include <functional>

#include "domsolve/model/plan_loads.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool one_store_could_send(const Batch& batch, const Line& line) {
  for (const StockRow& row : slice(batch.stock, batch.items[line.item].stock)) {
    if (row.available < line.quantity) continue;
    for (Day day = row.day; day <= batch.horizon_days; ++day) {
      const Route route = find_route(batch, batch.orders[line.order], row.store, day);
      if (route && line_refusal(batch, route, line) == Refusal::none) return true;
      if (route.refusal != Refusal::store_closed) break;
    }
  }
  return false;
}

// For lines that must ship together: one, or all of an order that is whole at any split.
SplitAdvice::Remedy remedy_for(const Batch& batch, const Plan& plan, OrderIndex index, Range lines) {
  const Order& order = batch.orders[index];
  const OrderTerms terms = terms_of(order, plan.model);
  const bool uncut = std::ranges::all_of(slice(batch.lines, lines),
                                         [&batch](const Line& line) { return one_store_could_send(batch, line); });
  Split needed = uncut ? Split::lines : Split::units;
  const bool split_suffices = needed <= terms.split;
  // With no limit on packages, what is left is lines of one item that no store has enough for together.
  if (split_suffices && order.max_packages == kUnlimited) needed = Split::units;

  SplitAdvice::Remedy remedy;
  if (plan.model.split < needed) remedy.flag = needed;
  if (order.split < needed) remedy.order_key = needed;
  const std::int64_t fewest = order.whole || plan.model.whole_orders ? 2 : std::ssize(shipments_of(plan, index)) + 1;
  remedy.max_packages = order.max_packages != kUnlimited && (split_suffices || order.max_packages < fewest);
  return remedy;
}

std::string name_of(Split split) { return std::string(kSplitNames[static_cast<std::size_t>(split)]); }

}  // namespace

std::vector<SplitAdvice> advise_splits(const Batch& batch, const Plan& plan) {
  std::vector<SplitAdvice> advice;
  SplitAdvice::Remedy remedy;
  OrderIndex last_order = kNone;
  for (const Unfulfilled& entry : plan.unfulfilled) {
    if (entry.reason != Reason::needs_split) continue;
    const OrderIndex order = batch.lines[entry.line].order;
    if (!batch.orders[order].whole && !plan.model.whole_orders) {
      remedy = remedy_for(batch, plan, order, {entry.line, entry.line + 1});
    } else if (order != last_order) {
      remedy = remedy_for(batch, plan, order, batch.orders[order].lines);
    }
    last_order = order;
    if (remedy == SplitAdvice::Remedy{}) continue;
    const auto same = std::ranges::find(advice, remedy, &SplitAdvice::remedy);
    ++(same == advice.end() ? advice.emplace_back(SplitAdvice{remedy, 0, order}) : *same).lines;
  }
  std::ranges::stable_sort(advice, std::greater{}, &SplitAdvice::lines);
  return advice;
}

std::string advice_words(const Batch& batch, const SplitAdvice& advice) {
  const auto& [flag, order_key, max_packages] = advice.remedy;
  std::vector<std::string> changes;
  if (flag) changes.push_back("--split " + name_of(*flag));
  if (order_key) changes.push_back(R"("split": ")" + name_of(*order_key) + '"');
  if (max_packages) changes.emplace_back("a higher max_packages");
  std::string text = counted(static_cast<double>(advice.lines), "line") + " could ship with " + listed(changes);
  if (!order_key && !max_packages) return text;
  return text + (advice.lines == 1 ? " on order " : " on orders such as ") +
         in_quotes(batch.orders[advice.first_order].id);
}

}  // namespace domsolve
