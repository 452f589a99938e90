#include "method_advice.hpp"

#include <algorithm>
#include <map>

#include "domsolve/util/text.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

// The days of the slowest rate or service that may carry an order with this method, or with none.
double slowest_days(const Batch& batch, std::uint32_t method) {
  double days = 0;
  for (const Rate& rate : batch.rates) {
    if (method == kNone || rate.method == method) days = std::max(days, rate.days.value_or(0));
  }
  for (const Service& service : batch.services) {
    const bool answers =
        service.name == method || service.method == method || std::ranges::count(service.methods, method) > 0;
    if (method != kNone && !answers) continue;
    for (const ZoneRow& zone : service.zones) days = std::max(days, zone.days);
  }
  return days;
}

struct MethodOrders {
  double all = 0;
  double waiting = 0;
  double priority = 0;  // their sum
  double days = 0;
};

}  // namespace

void warn_of_methods_that_wait(const Batch& batch, const Plan& plan) {
  if (batch.methods.empty() || plan.complete() || plan.model.objective != Objective::cost) return;
  std::vector<bool> waits(batch.orders.size());
  for (const Unfulfilled& rest : plan.unfulfilled) {
    if (rest.reason == Reason::store_capacity || rest.reason == Reason::service_cap)
      waits[batch.lines[rest.line].order] = true;
  }
  std::map<std::uint32_t, MethodOrders> methods;
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    MethodOrders& orders = methods[batch.orders[order].method];
    orders.all += 1;
    orders.waiting += waits[order] ? 1 : 0;
    orders.priority += batch.orders[order].priority;
  }
  for (auto& [method, orders] : methods) orders.days = slowest_days(batch, method);
  for (const auto& entry : methods) {
    const MethodOrders& orders = entry.second;
    const auto goes_first = [&orders](const auto& rival) {
      const MethodOrders& others = rival.second;
      return others.days >= orders.days && others.priority * orders.all >= orders.priority * others.all &&
             others.waiting * orders.all < orders.waiting * others.all;
    };
    if (entry.first == kNone || orders.waiting == 0 || std::ranges::none_of(methods, goes_first)) continue;
    log_warning(format_decimal(orders.waiting) + " of " + format_decimal(orders.all) + " orders by " +
                in_quotes(batch.methods[entry.first]) +
                " wait for capacity while others leave that are no more urgent; give them a higher priority, as "
                "import --methods does");
  }
}

}  // namespace domsolve::cli
