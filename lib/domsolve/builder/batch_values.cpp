#include "domsolve/builder/batch_values.hpp"

#include <cmath>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr double kMaxMeasure = 1e9;  // of a weight, a number of days or a priority: products with money stay finite

double read_package_cost(const Scalar& value) { return value.as_number(0, kMaxMoney); }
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

// Stores one value in the open record of each kind.
class ValueStore {
 public:
  ValueStore(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value)
      : draft_(draft), open_(open), key_(key), value_(value) {}

  // clang-format off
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
      case Key::item: row.item = draft_.items.add(value_.as_id()); break;
      case Key::quantity: row.quantity = quantity(-kMaxQuantity); break;
      case Key::safety_stock: row.safety_stock = quantity(0); break;
      case Key::unit_cost: row.unit_cost = read_money(value_); break;
      default: refuse();
    }
  }

  void into_item() {
    switch (key_) {
      case Key::id: open_.item = draft_.items.add(value_.as_id()); break;
      case Key::weight_kg: open_.weight_kg = read_measure(value_); break;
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
      case Key::id: order.id = value_.as_id(); break;
      case Key::max_km: order.max_km = read_upper_limit(value_); break;
      case Key::max_packages: order.max_packages = value_.as_count(); break;
      case Key::split: order.split = static_cast<Split>(value_.as_choice(kSplitNames)); break;
      case Key::whole: order.whole = value_.as_boolean(); break;
      case Key::priority: order.priority = read_priority(value_); break;
      case Key::method: order.method = draft_.methods.add(value_.as_id()); break;
      case Key::max_days: order.max_days = read_upper_limit(value_); break;
      default: into_place();
    }
  }

  void into(Line& line) {
    switch (key_) {
      case Key::item: line.item = refer_to_item(draft_, spot(), value_); break;
      case Key::quantity: line.quantity = quantity(-kMaxQuantity); break;
      case Key::price: line.price = read_money(value_); break;
      case Key::id: open_.id = value_.as_id(); break;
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

 private:
  void into_place() {
    switch (key_) {
      case Key::lat: open_.lat = read_degrees(value_, 90); break;
      case Key::lon: open_.lon = read_degrees(value_, 180); break;
      default: refuse();
    }
  }
  // clang-format on

  [[nodiscard]] Spot spot() const { return open_.spot.at(key_); }

  Quantity quantity(double least) {
    const double thousandths = value_.as_number(least, kMaxQuantity) * kUnit;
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
    case Record::batch: return require_known_version(value);
    case Record::store: return store.into(draft.batch.stores.back());
    case Record::inventory: return store.into(draft.inventory.back());
    case Record::item: return store.into_item();
    case Record::rate: return store.into(draft.batch.rates.back());
    case Record::order: return store.into(draft.batch.orders.back());
    case Record::line: return store.into(draft.batch.lines.back());
    case Record::lane: return store.into(draft.batch.lanes.back());
  }
  // clang-format on
}

std::uint32_t refer_to_store(BatchDraft& draft, const Spot& spot, const Scalar& store) {
  const std::uint32_t name = draft.stores.add(store.as_id());
  draft.stores.facts[name].references.add(spot);
  return name;
}

std::uint32_t refer_to_item(BatchDraft& draft, const Spot& spot, const Scalar& item) {
  const std::uint32_t name = draft.items.add(item.as_id());
  draft.items.facts[name].references.add(spot);
  return name;
}

double read_money(const Scalar& value) { return value.as_number(-kMaxMoney, kMaxMoney); }

}  // namespace domsolve
