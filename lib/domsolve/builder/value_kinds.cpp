#include "domsolve/builder/value_kinds.hpp"

#include <cmath>

#include "domsolve/builder/tariff_rows.hpp"

namespace domsolve::kinds {
namespace {

constexpr Day kDaysAsBits = std::numeric_limits<decltype(Store::closed_days)>::digits;

void require_room(std::size_t entries, std::uint32_t name, std::size_t most_names, const char* things) {
  if (entries == kMaxListEntries) {
    throw ValueError("one list is limited to " + std::to_string(kMaxListEntries) + ' ' + things);
  }
  if (name == most_names)
    throw ValueError("a batch is limited to " + std::to_string(most_names) + " distinct " + things);
}

}  // namespace

double Priority::read(const Reading& in) {
  if (in.value.as_number() <= 0) throw ValueError(in.value.shown() + " must be above 0");
  return kMeasure.read(in);
}

double RoundingStep::read(const Reading& in) {
  constexpr double kFinest = 0.001;
  return in.value.as_number(0, kMaxSideCm) == 0 ? 0 : in.value.as_number(kFinest, kMaxSideCm);
}

double Degrees::read(const Reading& in) const {
  const double degrees = in.value.as_number();
  if (std::abs(degrees) <= most) return degrees;
  throw ValueError(in.value.shown() + " is impossible: it must be from " + format_exact(least) + " to " +
                   format_exact(most) + " degrees");
}

std::int32_t WholeDays::read(const Reading& in) const {
  const double day = Number::read(in);
  if (day != std::floor(day)) throw ValueError("expected a whole number of days, found " + in.value.shown());
  return static_cast<std::int32_t>(day);
}

Quantity Units::read(const Reading& in) const {
  const double thousandths = in.value.as_number(least, kMaxQuantity) * kUnit;
  if (const auto exact = static_cast<Quantity>(thousandths); static_cast<double>(exact) == thousandths) return exact;
  const double rounded = std::rint(thousandths);
  const double noise = 1e-6 + 1e-15 * std::abs(thousandths);
  if (std::abs(thousandths - rounded) > noise) {
    in.draft.warnings.add(Warning::rounded_quantity, [&] { return in.draft.name(in.spot()) + ' ' + in.value.shown(); });
  }
  return static_cast<Quantity>(rounded);
}

Quantity SomeUnits::read(const Reading& in) {
  const Quantity quantity = kSignedUnits.read(in);
  if (quantity <= 0) throw ValueError(in.value.shown() + " must be at least 0.001");
  return quantity;
}

std::uint32_t StoreName::read_listed(const Reading& in) {
  const std::uint32_t name = in.draft.stores.add(in.value.as_id());
  in.draft.stores.facts[name].references.add(in.spot());
  return name;
}

std::uint32_t StoreName::read(const Reading& in) {
  const std::uint32_t name = read_listed(in);
  in.draft.stores.facts[name].outside_lists.add(in.spot());
  return name;
}

std::uint32_t ItemName::read(const Reading& in) {
  in.draft.item_queue.flush(in.draft);
  const std::uint32_t name = in.draft.items.add(in.value.as_id());
  if (in.open.spot.record != Record::item) in.draft.items.facts[name].references.add(in.spot());
  return name;
}

std::uint32_t ServiceName::read(const Reading& in) {
  const std::uint32_t name = in.draft.service_names.add(in.value.as_id());
  BatchDraft::ServiceReferences& references = in.draft.service_names.facts[name];
  (in.open.spot.record == Record::rule ? references.from_rules : references.from_orders).add(in.spot());
  return name;
}

std::uint32_t CartonName::read(const Reading& in) {
  const std::uint32_t name = in.draft.cartons.add(in.value.as_id());
  in.draft.cartons.facts[name].references.add(in.spot());
  return name;
}

std::uint32_t ZoneName::read(const Reading& in) {
  if (in.open.spot.record != Record::size_rule) return add_zone(in.draft, in.value.as_id());
  const std::uint32_t name = in.draft.size_rule_zones->add(in.value.as_id());
  in.draft.size_rule_zones->facts[name].add(in.spot());
  return name;
}

void add_group(const Reading& in) {
  auto& store = in.record<Store>();
  const StoreIndex index = size32(in.draft.batch.stores) - 1;
  const std::uint32_t group = in.draft.groups.add(in.value.as_id());
  std::vector<StoreIndex>& members = in.draft.groups.facts[group];
  if (!members.empty() && members.back() == index) return;
  require_room(store.groups.size(), group, kMaxGroups, "groups");
  members.push_back(index);
  store.groups.emplace_back(in.value.as_id());
}

void add_closed_day(const Reading& in) {
  auto& store = in.record<Store>();
  const auto day = static_cast<std::uint32_t>(kDay.read(in));
  if (day < kDaysAsBits) {
    store.closed_days |= std::uint64_t{1} << day;
  } else {
    store.later_closed_days.push_back(day);
  }
}

void add_method(const Reading& in) {
  std::vector<std::uint32_t>& methods = in.record<Service>().methods;
  const std::uint32_t method = MethodName::read(in);
  if (std::ranges::count(methods, method) > 0) return;
  require_room(methods.size(), method, kMaxRecords, "methods");
  methods.push_back(method);
}

void add_side(const Reading& in) {
  std::vector<double>& sides = in.key == Key::size_cm ? in.open.size_cm : in.open.outer_cm;
  if (sides.size() == 3) throw ValueError("expected three sides, found more");
  if (in.open.spot.record == Record::carton && in.value.as_number() <= 0) {
    throw ValueError("a carton's side must be above 0, found " + in.value.shown());
  }
  sides.push_back(in.value.as_number(0, kMaxSideCm));
}

void add_tag(const Reading& in) {
  std::vector<std::uint32_t>& list = in.key == Key::item_tags ? in.open.item_tags : in.open.tags;
  const std::uint32_t tag = in.draft.tags.add(in.value.as_id());
  require_room(list.size(), tag, kMaxTags, "tags");
  list.push_back(tag);
  if (in.open.spot.record == Record::rule && !in.draft.tags.facts[tag]) in.draft.tags.facts[tag] = in.spot();
}

void write_closed_days(const Writing& to) {
  const auto& store = to.record<Store>();
  if (store.closed_days == 0 && store.later_closed_days.empty()) return;
  to.out.begin_list();
  for (Day day = 0; day < kDaysAsBits; ++day) {
    if (store.is_closed_on(day)) Count::write(to, day);
  }
  for (const std::uint32_t day : store.later_closed_days) Count::write(to, day);
}

void write_tags(const Writing& to, std::uint32_t set) {
  if (set == kNone) return;
  std::vector<std::string_view> tags;
  for (const std::uint32_t tag : to.batch.tag_sets[set]) tags.emplace_back(to.batch.tags[tag]);
  std::ranges::sort(tags);
  write_list(to, kText, tags);
}

}  // namespace domsolve::kinds
