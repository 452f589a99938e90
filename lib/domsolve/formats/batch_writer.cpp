#include "domsolve/formats/batch_writer.hpp"

#include <algorithm>

#include "domsolve/builder/item_extras.hpp"
#include "domsolve/formats/inventory_writer.hpp"
#include "domsolve/formats/record_writer.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// A 0 that is left out would be warned of. Unless the batch had that warning, its zeros were stated, and stay so.
bool states_zeros(const Batch& batch, Warning kind) {
  return std::ranges::none_of(batch.warnings, [kind](const std::string& text) { return is_of_kind(text, kind); });
}

KeySet stating(Key key, bool wanted) {
  KeySet keys;
  if (wanted) keys.add(key);
  return keys;
}

// For each item, the measures that reading would miss.
std::vector<KeySet> stated_measures(const Batch& batch) {
  std::vector<KeySet> stated(batch.items.size());
  if (batch.services.empty()) return stated;
  const bool weights = states_zeros(batch, Warning::item_without_weight);
  const bool volumes = !batch.cartons.empty() && states_zeros(batch, Warning::item_without_size);
  for (const Line& line : batch.lines) {
    const Item& item = batch.items[line.item];
    if (weights && item.in_inventory) stated[line.item].add(Key::weight_kg);
    if (volumes && item.in_inventory && !item.size_cm) stated[line.item].add(Key::volume_l);
  }
  // A kit that has its parts' measure goes on following them.
  for (ItemIndex kit = 0; kit < batch.items.size(); ++kit) {
    const Item& item = batch.items[kit];
    if (!item.is_kit()) continue;
    const KeySet wanted = std::exchange(stated[kit], {});
    for (const KitPart& part : batch.parts_of(kit)) {
      if (wanted.has(Key::weight_kg) && item.weight_kg == implied_weight_kg(batch, item))
        stated[part.item].add(Key::weight_kg);
      if (wanted.has(Key::volume_l) && item.volume_l == implied_volume_l(batch, item) &&
          !batch.items[part.item].size_cm) {
        stated[part.item].add(Key::volume_l);
      }
    }
  }
  return stated;
}

// Tells which keys of a record would be written.
class KeyProbe final : ValueSink {
 public:
  explicit KeyProbe(const Batch& batch) : batch_(batch) {}

  // The newest version among them, or `least`.
  int version_of(Record record, const RecordSource& source, int least) {
    for (const Key key : keys_of(record)) {
      const BatchField& field = layout_of(record)[key];
      if (field.version > least && writes(field, source)) least = field.version;
    }
    return least;
  }

  bool has_optional_keys(Record record, const RecordSource& source) {
    return std::ranges::any_of(keys_of(record), [&](Key key) {
      return !layout_of(record)[key].is_required && writes(layout_of(record)[key], source);
    });
  }

 private:
  bool writes(const BatchField& field, const RecordSource& source) {
    if (field.write != nullptr) field.write({batch_, source, source.stated.has(field.key), *this});
    return std::exchange(written_, false);
  }

  void literal(std::string_view /*value*/) override { written_ = true; }
  void text(std::string_view /*text*/) override { written_ = true; }
  void begin_list() override { written_ = true; }
  void stores(std::uint32_t /*filter*/, bool /*excluded*/) override { written_ = true; }

  const Batch& batch_;
  bool written_ = false;
};

class BatchWriter {
 public:
  explicit BatchWriter(const Batch& batch)
      : batch_(batch),
        records_(batch),
        zero_waits_(batch.horizon_days > 0 && states_zeros(batch, Warning::free_waiting)) {}

  void write(JsonOutline& json) const {
    records_.write(json, Record::batch, {&batch_});
    write_lines(json, Record::store, batch_.stores, [&](JsonLine& entry, const Store& store) {
      records_.write(entry, Record::store, {&store});
      records_.write_inner(entry, Record::overtime_step, std::span(store.overtime));
    });
    if (batch_.services.empty()) {
      write_plain_lines(json, Record::rate, batch_.rates);
    } else {
      json.outlines(key_name(Key::services), size32(batch_.services),
                    [&](std::uint32_t service, JsonOutline& entry) { write_service(entry, batch_.services[service]); });
    }
    if (!batch_.cartons.empty()) write_plain_lines(json, Record::carton, batch_.cartons);
    if (!batch_.rules.empty()) {
      write_lines(json, Record::rule, batch_.rules, [&](JsonLine& entry, const Rule& rule) {
        records_.write(entry, Record::rule,
                       {&rule, stating(Key::forbid, rule.unit_penalty == 0 && rule.package_penalty == 0)});
      });
    }
    write_items(json);
    write_inventory(json, batch_, records_);
    write_lines(json, Record::order, batch_.orders,
                [&](JsonLine& entry, const Order& order) { write_order(entry, order); });
  }

 private:
  // One record a line.
  template <class T, class Members>
  static void write_lines(JsonOutline& json, Record record, const std::vector<T>& all, const Members& members) {
    json.list(key_name(key_of(record)), size32(all), [&](std::uint32_t index, std::string& out) {
      JsonLine entry(out);
      members(entry, all[index]);
    });
  }

  template <class T>
  void write_plain_lines(JsonOutline& json, Record record, const std::vector<T>& all,
                         const Service* service = nullptr) const {
    write_lines(json, record, all, [&](JsonLine& entry, const T& one) {
      records_.write(entry, record, {&one, {}, service});
    });
  }

  void write_service(JsonOutline& json, const Service& service) const {
    records_.write(json, Record::service, {&service});
    if (!service.caps.empty()) write_plain_lines(json, Record::cap, service.caps);
    if (!service.size_rules.empty()) {
      write_lines(json, Record::size_rule, service.size_rules, [&](JsonLine& entry, const SizeRule& rule) {
        records_.write(entry, Record::size_rule,
                       {&rule, stating(Key::forbid, rule.fee == 0 && rule.min_kg == 0), &service});
      });
    }
    write_plain_lines(json, Record::zone, service.zones, &service);
    std::vector<RecordSource> prices;
    for (std::uint32_t zone = 0; zone < service.zone_prices.size(); ++zone) {
      for (const Band& band : service.zone_prices[zone].bands) prices.push_back({&band, {}, &service, zone});
    }
    // By name, with 9 before 10, so that the order of keys in the input does not show.
    std::ranges::stable_sort(prices, {}, [&service](const RecordSource& row) {
      const std::string_view name = service.zone_prices[row.zone].name;
      return std::pair(name.size(), name);
    });
    write_lines(json, Record::price, prices,
                [&](JsonLine& entry, const RecordSource& row) { records_.write(entry, Record::price, row); });
  }

  // Besides those with keys to give, it lists ids that differ only in letter case, or reading might take one for
  // another.
  void write_items(JsonOutline& json) const {
    IdTable folded;
    std::vector<std::uint32_t> groups;
    std::vector<std::uint32_t> spellings(batch_.items.size());
    for (const Item& item : batch_.items) ++spellings[groups.emplace_back(folded.add(fold_case(item.id)).index)];
    const std::vector<KeySet> stated = stated_measures(batch_);
    KeyProbe probe(batch_);
    std::vector<ItemIndex> listed;
    for (ItemIndex index = 0; index < batch_.items.size(); ++index) {
      const Item& item = batch_.items[index];
      const bool has_keys = item.is_kit() || probe.has_optional_keys(Record::item, {&item, stated[index]});
      if (has_keys || spellings[groups[index]] > 1) listed.push_back(index);
    }
    if (listed.empty()) return;
    write_lines(json, Record::item, listed, [&](JsonLine& entry, ItemIndex item) {
      records_.write(entry, Record::item, {&batch_.items[item], stated[item]});
      records_.write_inner(entry, Record::part, batch_.parts_of(item));
    });
  }

  void write_order(JsonLine& json, const Order& order) const {
    records_.write(json, Record::order,
                   {&order, stating(Key::wait_penalty, zero_waits_ && order.max_days == kInfinity)});
    records_.write_inner(json, Record::line, slice(batch_.lines, order.lines));
    if (order.lines.empty()) json.raw(key_name(Key::lines), "[]");
    if (!order.lanes) return;
    JsonLine lanes = json.list(key_name(Key::lanes));
    for (const Lane& lane : slice(batch_.lanes, *order.lanes)) {
      JsonLine entry = lanes.object();
      records_.write(entry, Record::lane, {&lane});
      if (lane.item_costs.empty()) continue;
      JsonLine costs = entry.object(key_name(Key::item_costs));
      for (const ItemCost& cost : slice(batch_.item_costs, lane.item_costs)) {
        costs.raw_by_id(batch_.items[cost.item].id, format_exact(cost.cost));
      }
    }
  }

  const Batch& batch_;
  RecordWriter records_;
  bool zero_waits_;
};

}  // namespace

int lowest_version(const Batch& batch) {
  KeyProbe probe(batch);
  int version =
      probe.version_of(Record::batch, {&batch}, batch.late_stock.empty() ? 1 : version_of(Record::inventory, Key::day));
  const auto raise = [&](Record record, const auto& all, const Service* service = nullptr) {
    for (const auto& one : all) version = probe.version_of(record, {&one, {}, service}, version);
    if (!all.empty()) version = std::max(version, version_of(parent_of(record), key_of(record)));
  };
  raise(Record::carton, batch.cartons);
  raise(Record::keep_step, batch.keep_steps);
  raise(Record::part, batch.parts);
  raise(Record::service, batch.services);
  for (const Service& service : batch.services) {
    raise(Record::cap, service.caps);
    raise(Record::size_rule, service.size_rules, &service);
    raise(Record::zone, service.zones, &service);
  }
  raise(Record::rule, batch.rules);
  raise(Record::rate, batch.rates);
  raise(Record::store, batch.stores);
  for (const Store& store : batch.stores) {
    raise(Record::overtime_step, store.overtime);
    // Older versions drop the closed days past the longest horizon.
    if (store.closed_days >> kLongestHorizon > 1 || !store.later_closed_days.empty()) version = std::max(version, 3);
  }
  raise(Record::item, batch.items);
  raise(Record::order, batch.orders);
  raise(Record::line, batch.lines);
  raise(Record::lane, batch.lanes);
  return version;
}

void write_batch(std::ostream& output, const Batch& batch, int least_version) {
  JsonOutline::write(output, [&](JsonOutline& json) {
    json.raw(key_name(Key::version), std::to_string(std::max(least_version, lowest_version(batch))));
    BatchWriter(batch).write(json);
  });
}

}  // namespace domsolve
