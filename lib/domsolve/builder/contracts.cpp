#include "domsolve/builder/contracts.hpp"

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

[[noreturn]] void refuse_unknown(const BatchDraft& draft, const Spot& spot, std::string_view id,
                                 const std::string& kind, std::span<const std::string_view> known) {
  draft.fail(spot, in_quotes(id) + " is no " + kind + "'s id; " +
                       (known.empty() ? "the batch has no " + kind + 's'
                                      : "the nearest is " + in_quotes(nearest_word(id, known))));
}

void link_cartons(BatchDraft& draft) {
  Batch& batch = draft.batch;
  for (std::uint32_t name = 0; name < draft.cartons.ids.size(); ++name) {
    const BatchDraft::CartonFacts& facts = draft.cartons.facts[name];
    if (facts.carton != kNone) {
      batch.cartons[facts.carton].ordinary = facts.references.count == 0;
      continue;
    }
    std::vector<std::string_view> known;
    for (const Carton& carton : batch.cartons) known.emplace_back(carton.id);
    refuse_unknown(draft, facts.references.first, draft.cartons.ids[name], "carton", known);
  }
  for (Service& service : batch.services) {
    if (!service.cartons) continue;
    for (std::uint32_t& carton : *service.cartons) carton = draft.cartons.facts[carton].carton;
    sort_distinct(*service.cartons);
  }
  if (batch.cartons.empty() || !batch.services.empty()) return;
  draft.warnings.add(Warning::cartons_without_services, [&] { return draft.name(draft.cartons.facts.front().spot); });
}

// For each of draft.service_names its service, or kNone.
std::vector<std::uint32_t> resolve_service_names(BatchDraft& draft) {
  const IdTable& names = draft.service_names.ids;
  std::vector<std::uint32_t> services(names.size(), kNone);
  std::vector<std::string_view> known;
  for (const Service& service : draft.batch.services) {
    const std::string_view id = draft.methods.ids[service.name];
    if (const std::uint32_t name = names.find(id); name != kNone) services[name] = size32(known);
    known.push_back(id);
  }
  for (std::uint32_t name = 0; name < names.size(); ++name) {
    if (services[name] != kNone) continue;
    const BatchDraft::ServiceReferences& facts = draft.service_names.facts[name];
    if (facts.from_rules.count > 0) refuse_unknown(draft, facts.from_rules.first, names[name], "service", known);
    // Past orders may have gone by a service that is no longer used.
    draft.warnings.add(Warning::unknown_assigned_service, facts.from_orders.count,
                       [&] { return draft.name(facts.from_orders.first) + ' ' + in_quotes(names[name]); });
  }
  return services;
}

}  // namespace

void complete_carton(BatchDraft& draft, const OpenRecord& open) {
  Carton& carton = draft.batch.cartons.back();
  carton.size_cm = sides_of(draft, open, Key::size_cm);
  carton.outer_cm = open.given.has(Key::outer_cm) ? sides_of(draft, open, Key::outer_cm) : carton.size_cm;
  carton.filter = filter_of(draft, open);
  BatchDraft::CartonFacts& facts = draft.cartons.facts[draft.cartons.add(carton.id)];
  if (facts.carton != kNone) draft.fail_repeated_id(open.spot, carton.id, facts.spot);
  facts.carton = size32(draft.batch.cartons) - 1;
  facts.spot = open.spot;
  if (std::ranges::equal(carton.outer_cm, carton.size_cm, std::greater_equal())) return;
  draft.warnings.add(Warning::carton_smaller_outside,
                     [&] { return draft.name(open.spot) + ' ' + in_quotes(carton.id); });
}

void link_contracts(BatchDraft& draft) {
  link_cartons(draft);
  if (draft.service_names.ids.size() == 0) return;
  const std::vector<std::uint32_t> services = resolve_service_names(draft);
  for (Rule& rule : draft.batch.rules) {
    if (!rule.services) continue;
    for (std::uint32_t& service : *rule.services) service = services[service];
    sort_distinct(*rule.services);
  }
  for (Order& order : draft.batch.orders) {
    if (order.assigned_service != kNone) order.assigned_service = services[order.assigned_service];
  }
}

}  // namespace domsolve
