#include "domsolve/formats/batch_writer.hpp"

#include <algorithm>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/builder/item_extras.hpp"
#include "domsolve/builder/warning_log.hpp"
#include "domsolve/formats/inventory_writer.hpp"
#include "domsolve/formats/store_list_text.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Defaults are left out.
template <class Json>
void write_number(Json& json, Key key, double value, double unwritten = 0) {
  if (value != unwritten) json.raw(key_name(key), format_exact(value));
}

void write_text(JsonLine& json, Key key, std::string_view text) {
  if (!text.empty()) json.text(key_name(key), text);
}

// As JSON, each entry from format(value).
template <class Values, class Format>
std::string list_text(const Values& values, const Format& format) {
  std::string text = "[";
  for (const auto& value : values) (text += text.size() > 1 ? ", " : "") += format(value);
  return text += ']';
}

template <class Values>
std::string numbers_text(const Values& values) {
  return list_text(values, [](double value) { return format_exact(value); });
}

template <class Id>
std::string ids_text(const std::vector<std::uint32_t>& indices, const Id& id) {
  return list_text(indices, [&id](std::uint32_t index) {
    std::string text;
    append_json_string(text, id(index));
    return text;
  });
}

void write_place(JsonLine& json, const std::optional<Place>& place, const Address& address) {
  if (place) json.raw("lat", format_exact(place->lat())).raw("lon", format_exact(place->lon()));
  write_text(json, Key::postcode, address.postcode);
  write_text(json, Key::country, address.country);
}

void write_store(JsonLine&& json, const Batch& batch, const Store& store) {
  json.text("id", store.id);
  write_place(json, store.place, batch.address(store.address));
  write_number(json, Key::package_cost, store.package_cost);
  write_number(json, Key::unit_cost, store.unit_cost);
  if (!store.enabled) json.flag("enabled", false);
  write_number(json, Key::max_km, store.max_km, kInfinity);
  if (store.max_packages != kUnlimited) json.raw("max_packages", std::to_string(store.max_packages));
  if (store.max_units != kUnlimited) json.raw("max_units", format_quantity(store.max_units));
  write_number(json, Key::handling_days, store.handling_days);
  if (!store.groups.empty()) {
    JsonLine groups = json.list("groups");
    for (const std::string& group : store.groups) groups.text(group);
  }
  std::vector<std::uint32_t> days;
  for (Day day = 0; day < std::numeric_limits<decltype(store.closed_days)>::digits; ++day) {
    if (store.is_closed_on(day)) days.push_back(day);
  }
  days.insert(days.end(), store.later_closed_days.begin(), store.later_closed_days.end());
  if (!days.empty()) json.raw("closed_days", numbers_text(days));
  if (store.overtime.empty()) return;
  JsonLine steps = json.list("overtime");
  for (const PenaltyStep& step : store.overtime) {
    steps.object().raw("packages", std::to_string(step.free)).raw("penalty", format_exact(step.penalty));
  }
}

void write_rate(JsonLine&& json, const Batch& batch, const Rate& rate) {
  if (rate.method != kNone) json.text("method", batch.methods[rate.method]);
  write_number(json, Key::max_km, rate.max_km, kInfinity);
  if (rate.days) json.raw("days", format_exact(*rate.days));
  write_number(json, Key::package_cost, rate.package_cost);
  write_number(json, Key::package_cost_per_km, rate.package_cost_per_km);
  write_number(json, Key::unit_cost, rate.unit_cost);
  write_number(json, Key::unit_cost_per_km, rate.unit_cost_per_km);
  write_number(json, Key::kg_cost, rate.kg_cost);
}

void write_lanes(JsonLine&& list, const Batch& batch, Range lanes) {
  for (const Lane& lane : slice(batch.lanes, lanes)) {
    JsonLine json = list.object();
    json.text("store", batch.stores[lane.store].id);
    write_number(json, Key::package_cost, lane.package_cost);
    write_number(json, Key::unit_cost, lane.unit_cost);
    if (lane.item_costs.empty()) continue;
    JsonLine costs = json.object("item_costs");
    for (const ItemCost& cost : slice(batch.item_costs, lane.item_costs)) {
      costs.raw_by_id(batch.items[cost.item].id, format_exact(cost.cost));
    }
  }
}

void write_prices(JsonOutline& json, const Service& service) {
  const std::string separator = json.entry_separator();
  // By name, with 9 before 10, so that the order of keys in the input does not show.
  std::vector<const ZonePrices*> zones;
  for (const ZonePrices& zone : service.zone_prices) zones.push_back(&zone);
  std::ranges::sort(zones, {},
                    [](const ZonePrices* zone) { return std::pair(zone->name.size(), std::string_view(zone->name)); });
  json.list("prices", size32(zones), [&](std::uint32_t index, std::string& out) {
    const ZonePrices& zone = *zones[index];
    for (const Band& band : zone.bands) {
      if (&band != zone.bands.data()) out += separator;
      JsonLine(out)
          .text("zone", zone.name)
          .raw("max_kg", format_exact(band.max_kg))
          .raw("cost", format_exact(band.cost));
    }
  });
}

void write_range(JsonLine& json, Key first, Key last, const PostcodeRange& range) {
  write_text(json, first, range.first);
  if (range.last != range.first) write_text(json, last, range.last);
}

// A 0 that is left out would be warned of. Unless the batch had that warning, its zeros were stated, and stay so.
bool states_zeros(const Batch& batch, Warning kind) {
  return std::ranges::none_of(batch.warnings, [kind](const std::string& text) { return is_of_kind(text, kind); });
}

bool has_extras(const Item& item) { return item.size_cm || item.ships_alone || item.is_kit(); }

bool has_contract(const Service& service) {
  return !service.methods.empty() || !service.caps.empty() || service.idle_days || service.cartons ||
         service.round_cm != 0 || service.round_nearest || service.dim_above_l || service.dim_max_kg != kInfinity ||
         !service.size_rules.empty() || service.residential_cost != 0 ||
         std::ranges::any_of(service.zones, [](const ZoneRow& row) { return row.fee != 0 || row.residential; });
}

class BatchWriter {
 public:
  explicit BatchWriter(const Batch& batch)
      : batch_(batch),
        filters_(filter_texts(batch)),
        zero_weights_(!batch.services.empty() && states_zeros(batch, Warning::item_without_weight)),
        zero_waits_(batch.horizon_days > 0 && states_zeros(batch, Warning::free_waiting)) {}

  void write(JsonOutline& json) const {
    write_number(json, Key::horizon_days, batch_.horizon_days);
    json.list("stores", size32(batch_.stores),
              [&](StoreIndex store, std::string& out) { write_store(JsonLine(out), batch_, batch_.stores[store]); });
    if (batch_.services.empty()) {
      json.list("rates", size32(batch_.rates),
                [&](std::uint32_t rate, std::string& out) { write_rate(JsonLine(out), batch_, batch_.rates[rate]); });
    } else {
      json.outlines("services", size32(batch_.services),
                    [&](std::uint32_t service, JsonOutline& entry) { write_service(entry, batch_.services[service]); });
    }
    if (!batch_.cartons.empty()) {
      json.list("cartons", size32(batch_.cartons),
                [&](std::uint32_t carton, std::string& out) { write_carton(JsonLine(out), batch_.cartons[carton]); });
    }
    if (!batch_.rules.empty()) {
      json.list("rules", size32(batch_.rules),
                [&](std::uint32_t rule, std::string& out) { write_rule(JsonLine(out), batch_.rules[rule]); });
    }
    write_items(json);
    write_inventory(json, batch_);
    json.list("orders", size32(batch_.orders),
              [&](OrderIndex order, std::string& out) { write_order(JsonLine(out), batch_.orders[order]); });
  }

 private:
  template <class Json>
  void write_filter(Json& json, std::uint32_t filter, Key allowed = Key::allowed_stores,
                    Key excluded = Key::excluded_stores) const {
    if (filter == kNone) return;
    if (!filters_[filter].allowed.empty()) json.raw(key_name(allowed), filters_[filter].allowed);
    if (!filters_[filter].excluded.empty()) json.raw(key_name(excluded), filters_[filter].excluded);
  }

  void write_tags(JsonLine& json, Key key, std::uint32_t set) const {
    if (set == kNone) return;
    std::vector<std::string_view> tags;
    for (const std::uint32_t tag : batch_.tag_sets[set]) tags.emplace_back(batch_.tags[tag]);
    std::ranges::sort(tags);
    JsonLine list = json.list(key_name(key));
    for (const std::string_view tag : tags) list.text(tag);
  }

  void write_zone_row(JsonLine&& json, const Service& service, const ZoneRow& row) const {
    json.text("zone", service.zone_prices[row.zone].name);
    write_filter(json, row.filter, Key::stores);
    write_range(json, Key::from, Key::from_through, row.from);
    write_range(json, Key::to, Key::to_through, row.to);
    write_text(json, Key::country, row.country);
    write_text(json, Key::region, row.region);
    write_number(json, Key::max_km, row.max_km, kInfinity);
    write_number(json, Key::days, row.days);
    write_number(json, Key::parcel_cost, row.parcel_cost);
    write_number(json, Key::fee, row.fee);
    if (row.residential) json.flag("residential", *row.residential);
  }

  void write_carton(JsonLine&& json, const Carton& carton) const {
    json.text("id", carton.id).raw("size_cm", numbers_text(carton.size_cm));
    if (carton.outer_cm != carton.size_cm) json.raw("outer_cm", numbers_text(carton.outer_cm));
    write_number(json, Key::tare_kg, carton.tare_kg);
    write_number(json, Key::max_kg, carton.max_kg, kInfinity);
    write_number(json, Key::cost, carton.cost);
    write_number(json, Key::fill, carton.fill, Carton().fill);
    write_filter(json, carton.filter);
  }

  void write_cap(JsonLine&& json, const Cap& cap) const {
    json.raw("parcels", std::to_string(cap.parcels));
    write_filter(json, cap.filter, Key::stores);
    if (cap.each_store) json.flag("each_store", true);
    if (cap.penalty) json.raw("penalty", format_exact(*cap.penalty));
  }

  static void write_size_rule(JsonLine&& json, const Service& service, const SizeRule& rule) {
    write_text(json, Key::name, rule.name);
    write_number(json, Key::longest_cm, rule.longest_cm, kInfinity);
    write_number(json, Key::second_cm, rule.second_cm, kInfinity);
    write_number(json, Key::length_girth_cm, rule.length_girth_cm, kInfinity);
    write_number(json, Key::volume_l, rule.volume_l, kInfinity);
    write_number(json, Key::kg, rule.kg, kInfinity);
    if (rule.zones)
      json.raw("zones", ids_text(*rule.zones, [&](std::uint32_t zone) { return service.zone_prices[zone].name; }));
    if (rule.forbid || (rule.fee == 0 && rule.min_kg == 0)) json.flag("forbid", rule.forbid);
    write_number(json, Key::fee, rule.fee);
    write_number(json, Key::min_kg, rule.min_kg);
    write_text(json, Key::group, service.size_groups[rule.group]);
  }

  void write_contract(JsonOutline& json, const Service& service) const {
    if (!service.methods.empty())
      json.raw("methods", ids_text(service.methods, [&](std::uint32_t method) { return batch_.methods[method]; }));
    if (service.idle_days) json.raw("idle_days", numbers_text(*service.idle_days));
    if (service.cartons)
      json.raw("cartons", ids_text(*service.cartons, [&](std::uint32_t carton) { return batch_.cartons[carton].id; }));
    write_number(json, Key::round_cm, service.round_cm);
    if (service.round_nearest) json.raw("round_nearest", "true");
    if (service.dim_above_l) json.raw("dim_above_l", format_exact(*service.dim_above_l));
    write_number(json, Key::dim_max_kg, service.dim_max_kg, kInfinity);
    write_number(json, Key::residential_cost, service.residential_cost);
    if (!service.caps.empty()) {
      json.list("caps", size32(service.caps),
                [&](std::uint32_t cap, std::string& out) { write_cap(JsonLine(out), service.caps[cap]); });
    }
    if (service.size_rules.empty()) return;
    json.list("size_rules", size32(service.size_rules), [&](std::uint32_t rule, std::string& out) {
      write_size_rule(JsonLine(out), service, service.size_rules[rule]);
    });
  }

  void write_service(JsonOutline& json, const Service& service) const {
    json.text("id", batch_.methods[service.name]);
    if (service.method != kNone) json.text("method", batch_.methods[service.method]);
    write_filter(json, service.filter);
    write_number(json, Key::kg_per_l, service.kg_per_l);
    write_number(json, Key::surcharge, service.surcharge);
    write_number(json, Key::parcel_cost, service.parcel_cost);
    write_contract(json, service);
    json.list("zones", size32(service.zones),
              [&](std::uint32_t row, std::string& out) { write_zone_row(JsonLine(out), service, service.zones[row]); });
    write_prices(json, service);
  }

  void write_rule(JsonLine&& json, const Rule& rule) const {
    json.text("name", rule.name);
    write_filter(json, rule.filter, Key::stores, Key::except_stores);
    write_tags(json, Key::order_tags, rule.order_tags);
    write_tags(json, Key::item_tags, rule.item_tags);
    if (rule.services)
      json.raw("services", ids_text(*rule.services, [&](std::uint32_t service) {
                 return batch_.methods[batch_.services[service].name];
               }));
    if (rule.beyond_km) json.raw("beyond_km", format_exact(*rule.beyond_km));
    if (rule.forbid || (rule.unit_penalty == 0 && rule.package_penalty == 0)) json.flag("forbid", rule.forbid);
    write_number(json, Key::unit_penalty, rule.unit_penalty);
    write_number(json, Key::package_penalty, rule.package_penalty);
  }

  // Besides those with keys to give, it lists ids that differ only in letter case, or reading might take one for
  // another.
  void write_items(JsonOutline& json) const {
    IdTable folded;
    std::vector<std::uint32_t> groups;
    std::vector<std::uint32_t> spellings(batch_.items.size());
    for (const Item& item : batch_.items) ++spellings[groups.emplace_back(folded.add(fold_case(item.id)).index)];
    std::vector<bool> needs_weight(batch_.items.size());
    if (zero_weights_) {
      for (const Line& line : batch_.lines) needs_weight[line.item] = batch_.items[line.item].in_inventory;
    }
    std::vector<ItemIndex> listed;
    for (ItemIndex index = 0; index < batch_.items.size(); ++index) {
      const Item& item = batch_.items[index];
      const bool has_keys =
          needs_weight[index] || item.weight_kg != 0 || item.volume_l != 0 || item.tags != kNone || has_extras(item);
      if (has_keys || spellings[groups[index]] > 1) listed.push_back(index);
    }
    if (listed.empty()) return;
    json.list("items", size32(listed), [&](std::uint32_t index, std::string& out) {
      const Item& item = batch_.items[listed[index]];
      JsonLine entry(out);
      entry.text("id", item.id);
      if (item.weight_kg != implied_weight_kg(batch_, item) || needs_weight[listed[index]])
        entry.raw("weight_kg", format_exact(item.weight_kg));
      write_number(entry, Key::volume_l, item.volume_l, implied_volume_l(batch_, item));
      write_tags(entry, Key::tags, item.tags);
      if (item.size_cm) entry.raw("size_cm", numbers_text(*item.size_cm));
      if (item.ships_alone) entry.flag("ships_alone", true);
      if (!item.is_kit()) return;
      JsonLine parts = entry.list("parts");
      for (const KitPart& part : slice(batch_.parts, item.parts)) {
        parts.object().text("item", batch_.items[part.item].id).raw("quantity", format_quantity(part.quantity));
      }
    });
  }

  void write_lines(JsonLine&& list, Range lines) const {
    for (LineIndex index = lines.begin; index < lines.end; ++index) {
      const Line& line = batch_.lines[index];
      JsonLine json = list.object();
      // After a skipped line, the default id would be another.
      const std::string id = batch_.line_id(index);
      if (id != std::to_string(index - lines.begin + 1)) json.text("id", id);
      json.text("item", batch_.items[line.item].id).raw("quantity", format_quantity(line.quantity));
      write_number(json, Key::price, line.price);
      write_filter(json, line.filter);
      if (line.assigned_store != kNone) json.text("assigned_store", batch_.stores[line.assigned_store].id);
    }
  }

  void write_order(JsonLine&& json, const Order& order) const {
    json.text("id", order.id);
    write_place(json, order.place, batch_.address(order.address));
    write_text(json, Key::region, batch_.address(order.address).region);
    write_filter(json, order.filter);
    write_number(json, Key::max_km, order.max_km, kInfinity);
    if (order.max_packages != kUnlimited) json.raw("max_packages", std::to_string(order.max_packages));
    if (order.split != Split::units) json.text("split", kSplitNames[static_cast<std::size_t>(order.split)]);
    if (order.whole) json.flag("whole", true);
    write_number(json, Key::priority, order.priority, 1);
    if (order.method != kNone) json.text("method", batch_.methods[order.method]);
    write_number(json, Key::max_days, order.max_days, kInfinity);
    write_tags(json, Key::tags, order.tags);
    if (order.wait_penalty != 0 || (zero_waits_ && order.max_days == kInfinity))
      json.raw("wait_penalty", format_exact(order.wait_penalty));
    write_number(json, Key::late_penalty, order.late_penalty, kInfinity);
    write_number(json, Key::move_penalty, order.move_penalty);
    if (order.placed) json.raw("placed", std::to_string(*order.placed));
    if (order.residential) json.flag("residential", true);
    if (order.assigned_service != kNone)
      json.text("assigned_service", batch_.methods[batch_.services[order.assigned_service].name]);
    write_lines(json.list("lines"), order.lines);
    if (order.lanes) write_lanes(json.list("lanes"), batch_, *order.lanes);
  }

  const Batch& batch_;
  std::vector<FilterText> filters_;
  bool zero_weights_;
  bool zero_waits_;
};

}  // namespace

int lowest_version(const Batch& batch) {
  using std::ranges::any_of;
  if (!batch.cartons.empty() || !batch.keeps.empty() || any_of(batch.items, has_extras) ||
      any_of(batch.services, has_contract) ||
      any_of(batch.stores, [](const Store& store) { return !store.overtime.empty(); }) ||
      any_of(batch.rules, [](const Rule& rule) { return rule.services.has_value(); }) ||
      any_of(batch.orders,
             [](const Order& order) { return order.placed || order.residential || order.assigned_service != kNone; })) {
    return 3;
  }
  const bool needs_version_2 =
      batch.horizon_days > 0 || !batch.services.empty() || !batch.rules.empty() || !batch.late_stock.empty() ||
      any_of(batch.stores,
             [](const Store& store) {
               return store.address != kNone || !store.groups.empty() || store.closed_days != 0 ||
                      !store.later_closed_days.empty();
             }) ||
      any_of(batch.items, [](const Item& item) { return item.volume_l != 0 || item.tags != kNone; }) ||
      any_of(batch.orders,
             [](const Order& order) {
               return order.address != kNone || order.tags != kNone || order.wait_penalty != 0 ||
                      order.late_penalty != kInfinity || order.move_penalty != 0;
             }) ||
      any_of(batch.lines, [](const Line& line) { return line.assigned_store != kNone; });
  return needs_version_2 ? 2 : 1;
}

void write_batch(std::ostream& output, const Batch& batch, int least_version) {
  JsonOutline::write(output, [&](JsonOutline& json) {
    json.raw("version", std::to_string(std::max(least_version, lowest_version(batch))));
    BatchWriter(batch).write(json);
  });
}

}  // namespace domsolve
