#include "support/scenario.hpp"

namespace domsolve::scenario {
namespace {

using Text = std::string;

Text decimal(std::int64_t value, std::int64_t unit) {
  Text text = std::to_string(std::abs(value) / unit) + "." + std::to_string(unit + std::abs(value) % unit).substr(1);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return (value < 0 ? "-" : "") + text;
}

Text id(const char* prefix, std::int64_t number) { return '"' + (prefix + std::to_string(number)) + '"'; }

// An object or a list, without the values that are empty.
class Json {
 public:
  Json& add(const Text& value) {
    if (!value.empty()) text_ += (text_.empty() ? "" : ",") + value;
    return *this;
  }
  Json& add(const char* key, const Text& value) { return value.empty() ? *this : add('"' + (key + ("\":" + value))); }
  [[nodiscard]] Text object() const { return "{" + text_ + "}"; }
  [[nodiscard]] Text list() const { return "[" + text_ + "]"; }

 private:
  Text text_;
};

template <class Value, class Write>
Text list_of(const std::vector<Value>& values, const Write& write) {
  Json json;
  for (std::size_t index = 0; index < values.size(); ++index) json.add(write(values[index], index));
  return json.list();
}

Text number(std::optional<std::int64_t> value, std::int64_t unit = 1) { return value ? decimal(*value, unit) : ""; }
Text unless_0(std::int64_t value, std::int64_t unit = 1) { return value != 0 ? decimal(value, unit) : ""; }
Text days(std::optional<HalfDays> half_days) { return half_days ? decimal(5 * *half_days, 10) : ""; }
Text km(std::optional<Degrees> reach) { return reach ? std::to_string(111 * *reach + 55) : ""; }
Text method(int digit) { return digit != kAny ? id("m", digit) : ""; }
Text tags(bool tagged) { return tagged ? "[\"t\"]" : ""; }

Text flag(bool on) { return on ? "true" : ""; }
Text sides(const std::optional<Sides>& cm) {
  return cm ? Json().add(number((*cm)[0])).add(number((*cm)[1])).add(number((*cm)[2])).list() : "";
}

// Of ids with that prefix, or without one of numbers.
Text set_of(unsigned bits, const char* prefix = "s") {
  Json json;
  for (int bit = 0; bits >> bit != 0; ++bit) {
    if ((bits >> bit & 1) != 0) json.add(prefix != nullptr ? id(prefix, bit) : std::to_string(bit));
  }
  return bits != 0 ? json.list() : "";
}

template <class Value, class Write>
Text list_if_any(const std::vector<Value>& values, const Write& write) {
  return values.empty() ? "" : list_of(values, write);
}

Json place(const Text& name, std::optional<Degrees> degrees) {
  return Json().add("id", name).add("lat", degrees ? "0" : "").add("lon", degrees ? std::to_string(10 + *degrees) : "");
}

class ScenarioWriter {
 public:
  ScenarioWriter(const Scenario& batch, std::int64_t currency) : batch_(batch), currency_(currency) {}

  [[nodiscard]] Text batch() const {
    const auto all = [this](const auto& values) {
      return list_of(values, [this](const auto& value, std::size_t index) { return write(value, index); });
    };
    return Json()
        .add("version", number(batch_.version))
        .add("horizon_days", unless_0(batch_.horizon))
        .add("stores", all(batch_.stores))
        .add("items", all(batch_.items))
        .add("inventory", all(batch_.stock))
        .add("rates", batch_.rates.empty() ? "" : all(batch_.rates))
        .add("services", batch_.services.empty() ? "" : all(batch_.services))
        .add("rules", batch_.rules.empty() ? "" : all(batch_.rules))
        .add("cartons", batch_.cartons.empty() ? "" : all(batch_.cartons))
        .add("orders", all(batch_.orders))
        .object();
  }

 private:
  [[nodiscard]] Text money(Money amount) const { return unless_0(amount * currency_, kMoneyUnit); }

  [[nodiscard]] Text stores_but(StoreSet excluded) const {
    return excluded != 0 ? set_of(~excluded & ((1U << batch_.stores.size()) - 1)) : "";
  }
  [[nodiscard]] Text steps(const std::vector<Step>& all, const char* key, std::int64_t unit) const {
    return list_if_any(all, [&](const Step& step, std::size_t) {
      return Json()
          .add(key, number(step.amount, unit))
          .add("penalty", number(step.penalty * currency_, kMoneyUnit))
          .object();
    });
  }

  [[nodiscard]] Text write(const Store& store, std::size_t index) const {
    return place(id("s", index), store.place)
        .add("package_cost", money(store.package_cost))
        .add("unit_cost", money(store.unit_cost))
        .add("handling_days", unless_0(5 * store.handling, 10))
        .add("closed_days", set_of(store.closed_days, nullptr))
        .add("max_packages", number(store.max_packages))
        .add("max_units", number(store.max_units, kUnit))
        .add("overtime", steps(store.overtime, "packages", 1))
        .object();
  }

  static Text write(const Item& item, std::size_t index) {
    const auto measure = [&item](std::int64_t thousandths, bool implied) {
      return implied ? "" : item.size || !item.parts.empty() ? number(thousandths, 1000) : unless_0(thousandths, 1000);
    };
    const auto part = [](const Item::Part& row, std::size_t) {
      return Json().add("item", id("k", row.item)).add("quantity", number(row.quantity, kUnit)).object();
    };
    return Json()
        .add("id", id("k", index))
        .add("weight_kg", measure(item.grams, item.implied_weight))
        .add("volume_l", measure(item.millilitres, item.implied_volume))
        .add("tags", tags(item.tagged))
        .add("size_cm", sides(item.size))
        .add("ships_alone", flag(item.ships_alone))
        .add("parts", list_if_any(item.parts, part))
        .object();
  }

  [[nodiscard]] Text write(const Carton& carton, std::size_t index) const {
    return Json()
        .add("id", id("b", index))
        .add("size_cm", sides(carton.inside))
        .add("outer_cm", sides(carton.outer))
        .add("tare_kg", unless_0(carton.tare_grams, 1000))
        .add("max_kg", number(carton.max_grams, 1000))
        .add("cost", money(carton.cost))
        .add("fill", carton.fill_percent != 70 ? number(carton.fill_percent, 100) : "")
        .add("excluded_stores", set_of(carton.excluded))
        .object();
  }

  [[nodiscard]] Text write(const Service::Cap& cap, std::size_t /*index*/) const {
    return Json()
        .add("parcels", number(cap.parcels))
        .add("stores", stores_but(cap.excluded))
        .add("each_store", flag(cap.each_store))
        .add("penalty", cap.penalty ? number(*cap.penalty * currency_, kMoneyUnit) : "")
        .object();
  }

  [[nodiscard]] Text write(const Service::SizeRule& rule, std::size_t /*index*/) const {
    return Json()
        .add("longest_cm", number(rule.longest))
        .add("second_cm", number(rule.second))
        .add("length_girth_cm", number(rule.length_girth))
        .add("volume_l", number(rule.millilitres, 1000))
        .add("kg", number(rule.grams, 1000))
        .add("zones", rule.zone ? set_of(1U << *rule.zone, "z") : "")
        .add("forbid", flag(rule.forbid))
        .add("fee", rule.forbid ? "" : number(rule.fee * currency_, kMoneyUnit))
        .add("min_kg", unless_0(rule.min_grams, 1000))
        .add("group", rule.group != 0 ? id("g", rule.group) : "")
        .object();
  }

  [[nodiscard]] Text write(const Stock& stock, std::size_t /*index*/) const {
    Text rows;
    for (std::size_t day = 0; day < stock.by_day.size(); ++day) {
      if (day > 0 && stock.by_day[day] == 0) continue;
      rows += (day > 0 ? "," : "") + Json()
                                         .add("store", id("s", stock.store))
                                         .add("item", id("k", stock.item))
                                         .add("quantity", number(stock.by_day[day], kUnit))
                                         .add("safety_stock", unless_0(day == 0 ? stock.safety : 0, kUnit))
                                         .add("unit_cost", money(stock.unit_cost))
                                         .add("day", unless_0(day))
                                         .add("keep", day == 0 ? steps(stock.keep, "units", kUnit) : "")
                                         .object();
    }
    return rows;
  }

  [[nodiscard]] Text write(const Rate& rate, std::size_t /*index*/) const {
    return Json()
        .add("package_cost", number(rate.package_cost * currency_, kMoneyUnit))
        .add("unit_cost", money(rate.unit_cost))
        .add("kg_cost", money(rate.kg_cost))
        .add("max_km", km(rate.reach))
        .add("method", method(rate.method))
        .add("days", unless_0(5 * rate.days, 10))
        .object();
  }

  [[nodiscard]] Text write(const Service& service, std::size_t index) const {
    const auto zone = [this](const Service::Zone& row, std::size_t) {
      return Json()
          .add("zone", id("z", row.zone))
          .add("days", days(row.days))
          .add("parcel_cost", money(row.parcel_cost))
          .add("stores", stores_but(row.excluded))
          .add("to", row.to != kAny ? id("", row.to) : "")
          .add("max_km", km(row.reach))
          .add("fee", money(row.fee))
          .add("residential", !row.residential   ? ""
                              : *row.residential ? "true"
                                                 : "false")
          .object();
    };
    const auto price = [this](const Service::Price& row, std::size_t) {
      return Json()
          .add("zone", id("z", row.zone))
          .add("max_kg", number(row.max_grams, 1000))
          .add("cost", number(row.cost * currency_, kMoneyUnit))
          .object();
    };
    const auto other = [this](const auto& value, std::size_t position) { return write(value, position); };
    return Json()
        .add("id", id("c", index))
        .add("method", method(service.method))
        .add("excluded_stores", set_of(service.excluded))
        .add("kg_per_l", unless_0(service.tenths_of_kg_per_l, 10))
        .add("surcharge", unless_0(service.surcharge_percent, 100))
        .add("parcel_cost", money(service.parcel_cost))
        .add("zones", list_of(service.zones, zone))
        .add("prices", list_of(service.prices, price))
        .add("methods", service.further_method != kAny ? set_of(1U << service.further_method, "m") : "")
        .add("caps", list_if_any(service.caps, other))
        .add("idle_days", service.idle_days == 0U ? "[]" : set_of(service.idle_days.value_or(0), nullptr))
        .add("cartons", set_of(service.cartons, "b"))
        .add("round_cm", unless_0(service.round_cm))
        .add("round_nearest", flag(service.round_nearest))
        .add("dim_above_l", number(service.dim_above_millilitres, 1000))
        .add("dim_max_kg", number(service.dim_max_grams, 1000))
        .add("size_rules", list_if_any(service.size_rules, other))
        .add("residential_cost", money(service.residential_cost))
        .object();
  }

  [[nodiscard]] Text write(const Rule& rule, std::size_t index) const {
    return Json()
        .add("name", id("r", index))
        .add("except_stores", set_of(rule.excepted))
        .add("order_tags", tags(rule.tagged_orders))
        .add("item_tags", tags(rule.tagged_items))
        .add("beyond_km", km(rule.beyond))
        .add("forbid", flag(rule.forbid))
        .add("unit_penalty", rule.forbid ? "" : number(rule.unit_penalty * currency_, kMoneyUnit))
        .add("package_penalty", money(rule.package_penalty))
        .add("services", set_of(rule.services, "c"))
        .object();
  }

  [[nodiscard]] Text write(const Order& order, std::size_t index) const {
    const auto line = [this](const Line& row, std::size_t) {
      return Json()
          .add("item", id("k", row.item))
          .add("quantity", number(row.quantity, kUnit))
          .add("price", money(row.price))
          .add("excluded_stores", set_of(row.excluded))
          .add("assigned_store", row.assigned ? id("s", *row.assigned) : "")
          .object();
    };
    const auto lane = [this](const Lane& row, std::size_t) {
      return Json()
          .add("store", id("s", row.store))
          .add("package_cost", money(row.package_cost))
          .add("unit_cost", money(row.unit_cost))
          .add("item_costs", row.first_item_cost != 0 ? Json().add("k0", money(row.first_item_cost)).object() : "")
          .object();
    };
    return place(id("o", index), order.place)
        .add("lines", list_of(order.lines, line))
        .add("lanes", order.lanes ? list_of(*order.lanes, lane) : "")
        .add("postcode", order.postcode != kAny ? id("", 10'001 * order.postcode) : "")
        .add("method", method(order.method))
        .add("tags", tags(order.tagged))
        .add("excluded_stores", set_of(order.excluded))
        .add("max_days", days(order.max_days))
        .add("max_packages", number(order.max_packages))
        .add("split", order.split == Split::units ? "" : '"' + Text(kSplitNames[static_cast<int>(order.split)]) + '"')
        .add("whole", flag(order.whole))
        .add("priority", order.priority != 1000 ? number(order.priority, 1000) : "")
        .add("wait_penalty", money(order.wait_penalty))
        .add("move_penalty", money(order.move_penalty))
        .add("late_penalty", order.late_penalty ? number(*order.late_penalty * currency_, kMoneyUnit) : "")
        .add("residential", flag(order.residential))
        .add("placed", order.placed ? number(*order.placed) : "")
        .add("assigned_service", order.assigned_service ? id("c", *order.assigned_service) : "")
        .object();
  }

  const Scenario& batch_;
  std::int64_t currency_;
};

}  // namespace

std::string Scenario::json(std::int64_t currency) const { return ScenarioWriter(*this, currency).batch(); }

}  // namespace domsolve::scenario
