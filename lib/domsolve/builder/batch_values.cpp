#include "domsolve/builder/batch_values.hpp"

#include <cmath>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/builder/tariff_rows.hpp"
#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr double kMaxSurcharge = 100;

double read_package_cost(const Scalar& value) { return value.as_number(0, kMaxMoney); }
double read_penalty(const Scalar& value) { return value.as_number(0, kMaxMoney); }
double read_measure(const Scalar& value) { return value.as_number(0, kMaxMeasure); }
double read_upper_limit(const Scalar& value) { return value.as_number(0, kInfinity); }

double read_priority(const Scalar& value) {
  if (value.as_number() <= 0) throw ValueError(value.shown() + " must be above 0");
  return read_measure(value);
}

double read_degrees(const Scalar& value, double most) {
  const double degrees = value.as_number();
  if (std::abs(degrees) <= most) return degrees;
  throw ValueError(value.shown() + " is impossible: it must be from " + format_exact(-most) + " to " +
                   format_exact(most) + " degrees");
}

std::uint32_t read_day(const Scalar& value, std::size_t most) {
  const double day = value.as_number(0, static_cast<double>(most));
  if (day != std::floor(day)) throw ValueError("expected a whole number of days, found " + value.shown());
  return static_cast<std::uint32_t>(day);
}

std::int32_t read_placed(const Scalar& value) {
  const double day = value.as_number(-static_cast<double>(kMaxDay), kMaxDay);
  if (day != std::floor(day)) throw ValueError("expected a whole number of days, found " + value.shown());
  return static_cast<std::int32_t>(day);
}

double read_rounding(const Scalar& value) {
  constexpr double kFinest = 0.001;
  return value.as_number(0, kMaxSideCm) == 0 ? 0 : value.as_number(kFinest, kMaxSideCm);
}

void add_side(std::vector<double>& sides, Record record, const Scalar& value) {
  if (sides.size() == 3) throw ValueError("expected three sides, found more");
  if (record == Record::carton && value.as_number() <= 0)
    throw ValueError("a side of " + value.shown() + " must be above 0");
  sides.push_back(value.as_number(0, kMaxSideCm));
}

// For a key whose empty list is not the same as none, and whose entries are plain numbers.
std::optional<std::vector<std::uint32_t>>* optional_list(Batch& batch, Record record, Key key) {
  if (record == Record::rule && key == Key::services) return &batch.rules.back().services;
  if (record == Record::service && key == Key::idle_days) return &batch.services.back().idle_days;
  if (record == Record::service && key == Key::cartons) return &batch.services.back().cartons;
  if (record == Record::size_rule && key == Key::zones) return &batch.services.back().size_rules.back().zones;
  return nullptr;
}

std::uint32_t read_list_entry(BatchDraft& draft, const Spot& spot, const Scalar& value) {
  if (spot.key == Key::idle_days) return read_day(value, kMaxDay);
  std::uint32_t name = 0;
  if (spot.key == Key::services) {
    name = draft.service_names.add(value.as_id());
    draft.service_names.facts[name].from_rules.add(spot);
  } else if (spot.key == Key::cartons) {
    name = draft.cartons.add(value.as_id());
    draft.cartons.facts[name].references.add(spot);
  } else {
    name = draft.size_rule_zones->add(value.as_id());
    draft.size_rule_zones->facts[name].add(spot);
  }
  return name;
}

std::uint32_t refer_to_listed_store(BatchDraft& draft, const Spot& spot, const Scalar& store) {
  const std::uint32_t name = draft.stores.add(store.as_id());
  draft.stores.facts[name].references.add(spot);
  return name;
}

std::uint32_t refer_to_store(BatchDraft& draft, const Spot& spot, const Scalar& store) {
  const std::uint32_t name = refer_to_listed_store(draft, spot, store);
  draft.stores.facts[name].outside_lists.add(spot);
  return name;
}

std::uint32_t add_item(BatchDraft& draft, const Scalar& item) {
  draft.item_queue.flush(draft);
  return draft.items.add(item.as_id());
}

void require_room(std::size_t entries, std::uint32_t name, std::size_t most_names, const char* things) {
  if (entries == kMaxListEntries) {
    throw ValueError("one list is limited to " + std::to_string(kMaxListEntries) + ' ' + things);
  }
  if (name == most_names)
    throw ValueError("a batch is limited to " + std::to_string(most_names) + " distinct " + things);
}

void add_group(BatchDraft& draft, std::string_view name) {
  Store& store = draft.batch.stores.back();
  const StoreIndex index = size32(draft.batch.stores) - 1;
  const std::uint32_t group = draft.groups.add(name);
  std::vector<StoreIndex>& members = draft.groups.facts[group];
  if (!members.empty() && members.back() == index) return;
  require_room(store.groups.size(), group, kMaxGroups, "groups");
  members.push_back(index);
  store.groups.emplace_back(name);
}

void add_tag(BatchDraft& draft, const Spot& spot, std::vector<std::uint32_t>& list, std::string_view name) {
  const std::uint32_t tag = draft.tags.add(name);
  require_room(list.size(), tag, kMaxTags, "tags");
  list.push_back(tag);
  if (spot.record == Record::rule && !draft.tags.facts[tag]) draft.tags.facts[tag] = spot;
}

// Stores one value in the open record of each kind.
class ValueStore {
 public:
  ValueStore(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value)
      : draft_(draft), open_(open), key_(key), value_(value) {}

  // clang-format off
  void into(Batch& batch) {
    switch (key_) {
      case Key::version: batch.version = read_version(value_); break;
      case Key::horizon_days: batch.horizon_days = static_cast<Day>(read_day(value_, kLongestHorizon)); break;
      default: refuse();
    }
  }

  void into(Store& store) {
    switch (key_) {
      case Key::id: store.id = value_.as_id(); break;
      case Key::package_cost: store.package_cost = read_package_cost(value_); break;
      case Key::unit_cost: store.unit_cost = read_money(value_); break;
      case Key::enabled: store.enabled = value_.as_boolean(); break;
      case Key::max_km: store.max_km = read_upper_limit(value_); break;
      case Key::max_packages: store.max_packages = value_.as_count(); break;
      case Key::max_units: store.max_units = quantity(0); break;
      case Key::handling_days: store.handling_days = read_measure(value_); break;
      default: into_place();
    }
  }

  void into(BatchDraft::InventoryRow& row) {
    switch (key_) {
      case Key::store: row.store = refer_to_store(draft_, spot(), value_); break;
      case Key::item: draft_.item_queue.add(draft_, open_.spot, value_.as_id()); break;
      case Key::quantity: row.quantity = quantity(-kMaxQuantity); break;
      case Key::safety_stock: row.safety_stock = quantity(0); break;
      case Key::unit_cost: row.unit_cost = read_money(value_); break;
      case Key::day: row.day = read_day(value_, kMaxDay); break;
      default: refuse();
    }
  }

  void into_item() {
    switch (key_) {
      case Key::id: open_.name = add_item(draft_, value_); break;
      case Key::weight_kg: open_.details.weight_kg = read_measure(value_); break;
      case Key::volume_l: open_.details.volume_l = read_measure(value_); break;
      case Key::ships_alone: open_.extras.ships_alone = value_.as_boolean(); break;
      default: refuse();
    }
  }

  void into(Rate& rate) {
    switch (key_) {
      case Key::package_cost: rate.package_cost = read_package_cost(value_); break;
      case Key::package_cost_per_km: rate.package_cost_per_km = read_package_cost(value_); break;
      case Key::unit_cost: rate.unit_cost = read_money(value_); break;
      case Key::unit_cost_per_km: rate.unit_cost_per_km = read_money(value_); break;
      case Key::kg_cost: rate.kg_cost = read_money(value_); break;
      case Key::max_km: rate.max_km = read_upper_limit(value_); break;
      case Key::method: rate.method = draft_.methods.add(value_.as_id()); break;
      case Key::days: rate.days = read_measure(value_); break;
      default: refuse();
    }
  }

  void into(Order& order) {
    switch (key_) {
      case Key::id: draft_.order_ids.prefetch(order.id = value_.as_id()); break;
      case Key::max_km: order.max_km = read_upper_limit(value_); break;
      case Key::max_packages: order.max_packages = value_.as_count(); break;
      case Key::split: order.split = static_cast<Split>(value_.as_choice(kSplitNames)); break;
      case Key::whole: order.whole = value_.as_boolean(); break;
      case Key::priority: order.priority = read_priority(value_); break;
      case Key::method: order.method = draft_.methods.add(value_.as_id()); break;
      case Key::max_days: order.max_days = read_upper_limit(value_); break;
      case Key::wait_penalty: order.wait_penalty = read_penalty(value_); break;
      case Key::late_penalty: order.late_penalty = read_penalty(value_); break;
      case Key::move_penalty: order.move_penalty = read_penalty(value_); break;
      case Key::placed: order.placed = read_placed(value_); break;
      case Key::residential: order.residential = value_.as_boolean(); break;
      case Key::assigned_service:
        order.assigned_service = draft_.service_names.add(value_.as_id());
        draft_.service_names.facts[order.assigned_service].from_orders.add(spot());
        break;
      default: into_place();
    }
  }

  void into(Line& line) {
    switch (key_) {
      case Key::item: draft_.item_queue.add(draft_, open_.spot, value_.as_id()); break;
      case Key::quantity: line.quantity = quantity(-kMaxQuantity); break;
      case Key::price: line.price = read_money(value_); break;
      case Key::id: open_.id = value_.as_id(); break;
      case Key::assigned_store: line.assigned_store = refer_to_store(draft_, spot(), value_); break;
      default: refuse();
    }
  }

  void into(Lane& lane) {
    switch (key_) {
      case Key::store: lane.store = refer_to_store(draft_, spot(), value_); break;
      case Key::package_cost: lane.package_cost = read_package_cost(value_); break;
      case Key::unit_cost: lane.unit_cost = read_money(value_); break;
      default: refuse();
    }
  }

  void into(Service& service) {
    switch (key_) {
      case Key::id: service.name = draft_.methods.add(value_.as_id()); break;
      case Key::method: service.method = draft_.methods.add(value_.as_id()); break;
      case Key::kg_per_l: service.kg_per_l = read_measure(value_); break;
      case Key::surcharge: service.surcharge = value_.as_number(0, kMaxSurcharge); break;
      case Key::parcel_cost: service.parcel_cost = read_package_cost(value_); break;
      case Key::round_cm: service.round_cm = read_rounding(value_); break;
      case Key::round_nearest: service.round_nearest = value_.as_boolean(); break;
      case Key::dim_above_l: service.dim_above_l = read_measure(value_); break;
      case Key::dim_max_kg: service.dim_max_kg = read_upper_limit(value_); break;
      case Key::residential_cost: service.residential_cost = read_package_cost(value_); break;
      default: refuse();
    }
  }

  void into(ZoneRow& row) {
    switch (key_) {
      case Key::zone: row.zone = add_zone(draft_, value_.as_id()); break;
      case Key::days: row.days = read_measure(value_); break;
      case Key::parcel_cost: row.parcel_cost = read_package_cost(value_); break;
      case Key::from: row.from.first = value_.as_id(); break;
      case Key::from_through: row.from.last = value_.as_id(); break;
      case Key::to: row.to.first = value_.as_id(); break;
      case Key::to_through: row.to.last = value_.as_id(); break;
      case Key::country: row.country = value_.as_id(); break;
      case Key::region: row.region = value_.as_id(); break;
      case Key::max_km: row.max_km = read_upper_limit(value_); break;
      case Key::fee: row.fee = read_package_cost(value_); break;
      case Key::residential: row.residential = value_.as_boolean(); break;
      default: refuse();
    }
  }

  void into_price() {
    switch (key_) {
      case Key::zone: open_.name = add_zone(draft_, value_.as_id()); break;
      case Key::max_kg: open_.band.max_kg = read_measure(value_); break;
      case Key::cost: open_.band.cost = read_package_cost(value_); break;
      default: refuse();
    }
  }

  void into(Rule& rule) {
    switch (key_) {
      case Key::name: rule.name = value_.as_id(); break;
      case Key::beyond_km: rule.beyond_km = read_upper_limit(value_); break;
      case Key::forbid: rule.forbid = value_.as_boolean(); break;
      case Key::unit_penalty: rule.unit_penalty = read_penalty(value_); break;
      case Key::package_penalty: rule.package_penalty = read_penalty(value_); break;
      default: refuse();
    }
  }

  void into(Carton& carton) {
    switch (key_) {
      case Key::id: carton.id = value_.as_id(); break;
      case Key::tare_kg: carton.tare_kg = read_measure(value_); break;
      case Key::max_kg: carton.max_kg = read_upper_limit(value_); break;
      case Key::cost: carton.cost = read_package_cost(value_); break;
      case Key::fill: carton.fill = value_.as_number(0, 1); break;
      default: refuse();
    }
  }

  void into(PenaltyStep& step) {
    switch (key_) {
      case Key::packages: step.free = value_.as_count(); break;
      case Key::penalty: step.penalty = read_penalty(value_); break;
      default: refuse();
    }
  }

  void into(BatchDraft::Part& part) {
    switch (key_) {
      case Key::item: part.name = refer_to_item(draft_, spot(), value_); break;
      case Key::quantity:
        part.quantity = quantity(-kMaxQuantity);
        if (part.quantity <= 0) throw ValueError(value_.shown() + " must be at least 0.001");
        break;
      default: refuse();
    }
  }

  void into(KeepStep& step) {
    switch (key_) {
      case Key::units: step.units = quantity(0); break;
      case Key::penalty: step.penalty = read_penalty(value_); break;
      case Key::forecast: step.forecast = value_.as_boolean(); break;
      default: refuse();
    }
  }

  void into(Cap& cap) {
    switch (key_) {
      case Key::parcels: cap.parcels = value_.as_count(); break;
      case Key::each_store: cap.each_store = value_.as_boolean(); break;
      case Key::penalty: cap.penalty = read_penalty(value_); break;
      default: refuse();
    }
  }

  void into(SizeRule& rule) {
    switch (key_) {
      case Key::name: rule.name = value_.as_id(); break;
      case Key::longest_cm: rule.longest_cm = read_upper_limit(value_); break;
      case Key::second_cm: rule.second_cm = read_upper_limit(value_); break;
      case Key::length_girth_cm: rule.length_girth_cm = read_upper_limit(value_); break;
      case Key::volume_l: rule.volume_l = read_upper_limit(value_); break;
      case Key::kg: rule.kg = read_upper_limit(value_); break;
      case Key::forbid: rule.forbid = value_.as_boolean(); break;
      case Key::fee: rule.fee = read_package_cost(value_); break;
      case Key::min_kg: rule.min_kg = read_measure(value_); break;
      case Key::group: open_.id = value_.as_id(); break;
      default: refuse();
    }
  }

 private:
  void into_place() {
    switch (key_) {
      case Key::lat: open_.lat = read_degrees(value_, 90); break;
      case Key::lon: open_.lon = read_degrees(value_, 180); break;
      case Key::postcode: open_.address.postcode = value_.as_id(); break;
      case Key::country: open_.address.country = value_.as_id(); break;
      case Key::region: open_.address.region = value_.as_id(); break;
      default: refuse();
    }
  }
  // clang-format on

  [[nodiscard]] Spot spot() const { return open_.spot.at(key_); }

  Quantity quantity(double least) {
    const double thousandths = value_.as_number(least, kMaxQuantity) * kUnit;
    if (const auto exact = static_cast<Quantity>(thousandths); static_cast<double>(exact) == thousandths) return exact;
    const double rounded = std::rint(thousandths);
    const double noise = 1e-6 + 1e-15 * std::abs(thousandths);
    if (std::abs(thousandths - rounded) > noise) {
      draft_.warnings.add(Warning::rounded_quantity, [&] { return draft_.name(spot()) + ' ' + value_.shown(); });
    }
    return static_cast<Quantity>(rounded);
  }

  [[noreturn]] void refuse() const { throw InternalError(draft_.name(spot()) + " does not take a single value"); }

  BatchDraft& draft_;
  OpenRecord& open_;
  Key key_;
  const Scalar& value_;
};

}  // namespace

void store_value(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value) {
  ValueStore store(draft, open, key, value);
  // clang-format off
  switch (open.spot.record) {
    case Record::batch: return store.into(draft.batch);
    case Record::store: return store.into(draft.batch.stores.back());
    case Record::inventory: return store.into(draft.inventory.back());
    case Record::item: return store.into_item();
    case Record::rate: return store.into(draft.batch.rates.back());
    case Record::order: return store.into(draft.batch.orders.back());
    case Record::line: return store.into(draft.batch.lines.back());
    case Record::lane: return store.into(draft.batch.lanes.back());
    case Record::service: return store.into(draft.batch.services.back());
    case Record::zone: return store.into(draft.batch.services.back().zones.back());
    case Record::price: return store.into_price();
    case Record::rule: return store.into(draft.batch.rules.back());
    case Record::order_defaults: return store.into(draft.defaults->order);
    case Record::carton: return store.into(draft.batch.cartons.back());
    case Record::overtime_step: return store.into(draft.batch.stores.back().overtime.back());
    case Record::part: return store.into(draft.parts.back());
    case Record::keep_step: return store.into(draft.keeps.back().step);
    case Record::cap: return store.into(draft.batch.services.back().caps.back());
    case Record::size_rule: return store.into(draft.batch.services.back().size_rules.back());
  }
  // clang-format on
}

void start_list(BatchDraft& draft, const OpenRecord& open, Key key) {
  Batch& batch = draft.batch;
  if (key == Key::lanes) batch.orders.back().lanes = Range{size32(batch.lanes), size32(batch.lanes)};
  if (auto* const list = optional_list(batch, open.spot.record, key)) list->emplace();
}

void store_list_entry(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value) {
  const Spot spot = open.spot.at(key);
  if (key == Key::allowed_stores || key == Key::stores) {
    open.allowed.push_back(refer_to_listed_store(draft, spot, value));
  } else if (key == Key::excluded_stores || key == Key::except_stores) {
    open.excluded.push_back(refer_to_listed_store(draft, spot, value));
  } else if (key == Key::groups) {
    add_group(draft, value.as_id());
  } else if (key == Key::closed_days) {
    const std::uint32_t day = read_day(value, kMaxDay);
    Store& store = draft.batch.stores.back();
    if (day < std::numeric_limits<decltype(store.closed_days)>::digits) {
      store.closed_days |= std::uint64_t{1} << day;
    } else {
      store.later_closed_days.push_back(day);
    }
  } else if (key == Key::size_cm || key == Key::outer_cm) {
    add_side(key == Key::size_cm ? open.size_cm : open.outer_cm, spot.record, value);
  } else if (key == Key::methods) {
    std::vector<std::uint32_t>& methods = draft.batch.services.back().methods;
    const std::uint32_t method = draft.methods.add(value.as_id());
    if (std::ranges::count(methods, method) > 0) return;
    require_room(methods.size(), method, kMaxRecords, "methods");
    methods.push_back(method);
  } else if (auto* const list = optional_list(draft.batch, spot.record, key); list != nullptr && *list) {
    (*list)->push_back(read_list_entry(draft, spot, value));
  } else {
    add_tag(draft, spot, key == Key::item_tags ? open.item_tags : open.tags, value.as_id());
  }
}

SidesCm sides_of(const BatchDraft& draft, const OpenRecord& open, Key key) {
  const std::vector<double>& given = key == Key::size_cm ? open.size_cm : open.outer_cm;
  if (given.size() != 3) draft.fail(open.spot.at(key), "expected three sides, found " + std::to_string(given.size()));
  SidesCm sides{given[0], given[1], given[2]};
  std::ranges::sort(sides, std::greater());
  return sides;
}

std::uint32_t filter_of(BatchDraft& draft, const OpenRecord& open) {
  StoreLists::Filter filter;
  if (open.given.has(Key::allowed_stores) || open.given.has(Key::stores)) {
    filter.allowed = draft.store_lists.add_list(open.allowed);
  }
  if (!open.excluded.empty()) filter.excluded = draft.store_lists.add_list(open.excluded);
  return draft.store_lists.add_filter(filter);
}

std::uint32_t address_of(BatchDraft& draft, OpenRecord& open) {
  Address& address = open.address;
  if (address.postcode.empty() && address.country.empty() && address.region.empty()) return kNone;
  constexpr char kNotUtf8 = '\xFF';
  const IdTable::Entry entry =
      draft.addresses.add(address.postcode + kNotUtf8 + address.country + kNotUtf8 + address.region);
  if (entry.is_new) draft.batch.addresses.push_back(address);
  address = {};
  return entry.index;
}

std::uint32_t tags_of(BatchDraft& draft, OpenRecord& open, Key key) {
  std::vector<std::uint32_t>& tags = key == Key::item_tags ? open.item_tags : open.tags;
  // A rule's empty list is a condition that never holds.
  if (!open.given.has(key) || (tags.empty() && key == Key::tags)) return kNone;
  sort_distinct(tags);
  return draft.tag_sets.add(tags).index;
}

std::uint32_t refer_to_item(BatchDraft& draft, const Spot& spot, const Scalar& item) {
  const std::uint32_t name = add_item(draft, item);
  draft.items.facts[name].references.add(spot);
  return name;
}

double read_money(const Scalar& value) { return value.as_number(-kMaxMoney, kMaxMoney); }

}  // namespace domsolve
