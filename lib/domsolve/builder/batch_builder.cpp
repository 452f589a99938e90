#include "domsolve/builder/batch_builder.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/builder/contracts.hpp"
#include "domsolve/builder/tariff_rows.hpp"
#include "domsolve/builder/unknown_keys.hpp"
#include "domsolve/builder/value_kinds.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// The position whose default line id is this text, or 0.
std::uint32_t position_named(std::string_view id) {
  std::uint32_t position = 0;
  const auto [end, error] = std::from_chars(id.data(), id.data() + id.size(), position);
  return error == std::errc{} && end == id.data() + id.size() && id.front() != '0' ? position : 0;
}

}  // namespace

class BatchBuilder::State {
 public:
  explicit State(SpotNamer namer) {
    draft_.name = std::move(namer);
    open().record = &batch();
  }

  void begin(Record record, std::uint32_t index) {
    declare_list(key_of(record));
    const std::uint32_t parent = open().spot.index;
    OpenRecord& opened = open_.at(++depth_);
    opened.spot = {.record = record, .index = index, .parent = parent};
    opened.serial = ++records_;
    opened.given = {};
    opened.allowed.clear();
    opened.excluded.clear();
    opened.tags.clear();
    opened.item_tags.clear();
    opened.size_cm.clear();
    opened.outer_cm.clear();
    opened.record = append_record(opened.spot);
  }

  void end() {
    for (const Key key : layout_of(open().spot.record).required.all()) {
      if (open().given.has(key)) continue;
      fail(key, "is required, but missing or empty" +
                    unknown_keys_.hint(open(), key, std::max(batch().version, version_of_keys_)));
    }
    complete_record();
    --depth_;
  }

  void set(Key key, const Scalar& value) {
    if (value.blank()) return;
    read(give(key), Shape::value, value);
  }

  void declare_list(Key key) {
    if (open().given.has(key)) return;
    const BatchField& field = give(key);
    if (field.start != nullptr) field.start({draft_, open(), key, {}});
  }

  void add_to_list(Key key, const Scalar& value) {
    declare_list(key);
    read(layout_of(open().spot.record)[key], Shape::list_of_values, value);
  }

  void add_item_cost(std::string_view item, const Scalar& cost) {
    const Spot spot = open().spot.at(Key::item_costs);
    try {
      const std::uint32_t name = kinds::ItemName::read({draft_, open(), spot.key, Scalar::of_text(item)});
      const std::uint32_t lane = size32(batch().lanes) - 1;
      if (std::exchange(draft_.items.facts[name].last_lane, lane) == lane) throw ValueError(kRepeatedKey);
      if (!cost.blank())
        append(batch().item_costs, spot) = {name, kinds::kMoney.read({draft_, open(), spot.key, cost})};
    } catch (const ValueError& error) {
      throw InputError(draft_.name(spot) + '[' + in_quotes(item) + "]: " + error.what());
    }
  }

  void skip_unknown_key(std::string_view name) { unknown_keys_.add(draft_, open(), name); }

  Batch finish() {
    batch().version = std::max(batch().version, version_of_keys_);
    unknown_keys_.warn(draft_);
    return link_batch(draft_);
  }

 private:
  Batch& batch() { return draft_.batch; }
  OpenRecord& open() { return open_[depth_]; }

  const BatchField& give(Key key) {
    const BatchField& field = layout_of(open().spot.record)[key];
    open().given.add(key);
    version_of_keys_ = std::max<int>(version_of_keys_, field.version);
    return field;
  }

  [[noreturn]] void fail(Key key, const std::string& cause) { draft_.fail(open().spot.at(key), cause); }

  [[noreturn]] void fail_repeated_id(std::string_view id, const Spot& first) {
    draft_.fail_repeated_id(open().spot, id, first);
  }

  void read(const BatchField& field, Shape shape, const Scalar& value) {
    if (field.read == nullptr || field.shape != shape) refuse_call(field.key);
    try {
      field.read({draft_, open(), field.key, value});
    } catch (const ValueError& error) {
      fail(field.key, error.what());
    }
  }

  [[noreturn]] void refuse_call(Key key) {
    throw InternalError(draft_.name(open().spot.at(key)) + " does not take such a value");
  }

  void require_room(std::size_t count, const Spot& spot, std::size_t most) {
    if (count == most) fail_limit(spot, most);
  }

  [[noreturn]] void fail_limit(const Spot& spot, std::size_t most) {
    draft_.fail(spot, "a batch is limited to " + std::to_string(most) + " of these");
  }

  // To a list of the record around it.
  template <class T>
  T& append_inner(std::vector<T>& records, const Spot& spot, std::size_t most) {
    require_room_in_list(records.size(), spot, most);
    return records.emplace_back();
  }

  void require_room_in_list(std::size_t count, const Spot& spot, std::size_t most) {
    if (count == most) draft_.fail(spot, "one list is limited to " + std::to_string(most) + " of these");
  }

  template <class T>
  T& append(std::vector<T>& records, const Spot& spot, std::size_t most = kMaxRecords) {
    require_room(records.size(), spot, most);
    return append_to_large(records);
  }

  RecordTypes::Open append_record(const Spot& spot) {
    Batch& batch = draft_.batch;
    switch (spot.record) {
      case Record::batch:
        break;
      case Record::store:
        return &append(batch.stores, spot, kMaxStores);
      case Record::inventory:
        return &(append(draft_.inventory, spot) = {.index = spot.index});
      case Record::item:
        return &(open().item = {.parts = {size32(draft_.parts), size32(draft_.parts)}});
      case Record::rate:
        return &append(batch.rates, spot, kMaxRates);
      case Record::order:
        line_indices_.clear();
        append(batch.orders, spot).lines.begin = size32(batch.lines);
        return &batch.orders.back();
      case Record::line:
        line_indices_.push_back(spot.index);
        return &(append(batch.lines, spot) = {.order = size32(batch.orders) - 1, .position = size32(line_indices_)});
      case Record::lane:
        draft_.lane_spots.push_back(spot);
        return &(append(batch.lanes, spot) = {.item_costs = {.begin = size32(batch.item_costs)}});
      case Record::service:
        draft_.zones = std::make_unique<Names<References>>();
        draft_.size_rule_zones = std::make_unique<Names<References>>();
        if (!draft_.first_service) draft_.first_service = spot;
        return &append(batch.services, spot, kMaxServices);
      case Record::zone:
        require_room(zone_rows_++, spot, kMaxZoneRows);
        return &append_to_large(batch.services.back().zones);
      case Record::price:
        require_room(price_rows_++, spot, kMaxPriceRows);
        return &open().band;
      case Record::rule:
        return &append(batch.rules, spot, kMaxRules);
      case Record::order_defaults:
        return &draft_.defaults.emplace(BatchDraft::Defaults{.spot = spot}).order;
      case Record::carton:
        return &append(batch.cartons, spot, kMaxCartons);
      case Record::overtime_step:
        return &append_inner(batch.stores.back().overtime, spot, kMaxSteps);
      case Record::part: {
        Range& parts = open_[depth_ - 1].item.parts;
        require_room_in_list(parts.size(), spot, kMaxParts);
        ++parts.end;
        return &(append(draft_.parts, spot) = {{}, spot});
      }
      case Record::keep_step:
        draft_.inventory.back().has_keep = true;
        return &(append(draft_.keeps, spot) = {.row = size32(draft_.inventory) - 1}).step;
      case Record::cap:
        require_room(caps_++, spot, kMaxCaps);
        return &batch.services.back().caps.emplace_back();
      case Record::size_rule:
        return &append_inner(batch.services.back().size_rules, spot, kMaxSizeRules);
    }
    return &batch;
  }

  // clang-format off
  void complete_record() {
    switch (open().spot.record) {
      case Record::batch: case Record::overtime_step: case Record::part: case Record::keep_step: return;
      case Record::store: return complete(batch().stores.back());
      case Record::inventory: return complete(draft_.inventory.back());
      case Record::item: return complete(draft_.items.facts[open().name]);
      case Record::rate: return complete(batch().rates.back());
      case Record::order: return complete(batch().orders.back());
      case Record::line: return complete(batch().lines.back());
      case Record::lane: return complete(batch().lanes.back());
      case Record::service: return complete_service(draft_, open());
      case Record::zone: return complete_zone_row(draft_, open());
      case Record::price: return complete_price_row(draft_, open());
      case Record::rule: return complete(batch().rules.back());
      case Record::order_defaults: return complete(*draft_.defaults);
      case Record::carton: return complete_carton(draft_, open());
      case Record::cap: return complete(batch().services.back().caps.back());
      case Record::size_rule: return complete_size_rule(draft_, open());
    }
  }
  // clang-format on

  void complete(Store& store) {
    if (has_place()) store.place.emplace(open().lat, open().lon);
    StoreIndex& index = draft_.stores.facts[draft_.stores.add(store.id)].store;
    if (index != kNone) fail_repeated_id(store.id, draft_.store_spot(index));
    index = size32(draft_.store_indices);
    draft_.store_indices.push_back(open().spot.index);
    store.address = address_of(draft_, open());
  }

  void complete(BatchDraft::InventoryRow& row) {
    if (row.day > 0 && row.quantity < 0) fail(Key::quantity, "must not be negative in a row after day 0");
    if (row.day > 0 && row.safety_stock > 0) fail(Key::safety_stock, "belongs in a row of day 0, not in an arrival");
    row.has_unit_cost = open().given.has(Key::unit_cost);
  }

  void complete(BatchDraft::ItemFacts& item) {
    if (item.listing) fail_repeated_id(draft_.items.ids[open().name], *item.listing);
    item.listing = open().spot;
    const Item& given = open().item;
    item.details = {.weight_kg = given.weight_kg,
                    .volume_l = given.volume_l,
                    .tags = tags_of(draft_, open(), Key::tags),
                    .has_weight = open().given.has(Key::weight_kg),
                    .has_volume = open().given.has(Key::volume_l)};
    BatchDraft::ItemExtras extras{.name = open().name, .ships_alone = given.ships_alone, .parts = given.parts};
    if (open().given.has(Key::size_cm)) extras.size_cm = sides_of(draft_, open(), Key::size_cm);
    if (extras.size_cm || extras.ships_alone || !extras.parts.empty()) draft_.item_extras.push_back(extras);
  }

  void complete(Cap& cap) { cap.filter = filter_of(draft_, open()); }

  void complete(Rate& rate) {
    if (rate.method != kNone) draft_.methods.facts[rate.method].offer(open().spot.at(Key::method));
  }

  void complete(Rule& rule) {
    rule.filter = filter_of(draft_, open());
    rule.order_tags = tags_of(draft_, open(), Key::order_tags);
    rule.item_tags = tags_of(draft_, open(), Key::item_tags);
    if (rule.item_tags != kNone && rule.package_penalty != 0) {
      fail(Key::package_penalty, "cannot stand beside item_tags, which pick out units; use unit_penalty");
    }
    if (rule.services && (rule.unit_penalty != 0 || rule.package_penalty != 0)) {
      fail(rule.unit_penalty != 0 ? Key::unit_penalty : Key::package_penalty,
           "cannot stand beside services: the one effect of a rule on services is forbid");
    }
    const KeySet& given = open().given;
    if (given.has(Key::forbid) || given.has(Key::unit_penalty) || given.has(Key::package_penalty)) return;
    draft_.warnings.add(Warning::rule_without_effect,
                        [&] { return draft_.name(open().spot) + ' ' + in_quotes(rule.name); });
  }

  void complete(BatchDraft::Defaults& defaults) {
    defaults.given = open().given;
    complete_terms(defaults.order);
  }

  // What an order and order_defaults both have.
  void complete_terms(Order& order) {
    order.filter = filter_of(draft_, open());
    order.tags = tags_of(draft_, open(), Key::tags);
    if (order.late_penalty != kInfinity && !draft_.first_late_penalty) {
      draft_.first_late_penalty = open().spot.at(Key::late_penalty);
    }
  }

  void complete(Order& order) {
    const bool placed = has_place();
    order.address = address_of(draft_, open());
    order.lines.end = size32(batch().lines);
    complete_terms(order);
    const IdTable::Entry first = draft_.order_ids.add(order.id);
    if (!first.is_new) fail_repeated_id(order.id, draft_.order_spot(first.index));
    append_to_large(draft_.orders) = {open().given, open().spot.index, placed ? open().lat : 0,
                                      placed ? open().lon : 0};
    refuse_ids_of_other_positions(order);
    if (order.lanes) {
      order.lanes->end = size32(batch().lanes);
      return;
    }
    if (!draft_.first_order_without_lanes) draft_.first_order_without_lanes = open().spot;
    if (order.method != kNone) draft_.methods.facts[order.method].references.add(open().spot.at(Key::method));
  }

  void complete(Line& line) {
    if (line.quantity <= 0) {
      draft_.warnings.add(Warning::skipped_line, [&] { return draft_.name(open().spot); });
      return batch().lines.pop_back();
    }
    if (open().given.has(Key::allowed_stores) || !open().excluded.empty()) line.filter = filter_of(draft_, open());
    if (!open().given.has(Key::id) || position_named(open().id) == line.position) return;
    line.name = line_names_.add(open().id);
    if (line.name == batch().line_names.size()) batch().line_names.push_back(open().id);
    NamedLine& last = line_names_.facts[line.name];
    if (last.order == line.order) fail_repeated_id(open().id, line_spot(last.position, open().spot.parent));
    last = {line.order, line.position};
  }

  void complete(Lane& lane) { lane.item_costs.end = size32(batch().item_costs); }

  // A line named "2" clashes with a second line that has no id of its own.
  void refuse_ids_of_other_positions(const Order& order) {
    const std::span<const Line> lines = slice(batch().lines, order.lines);
    for (const Line& line : lines) {
      if (line.name == kNone) continue;
      const std::string& id = batch().line_names[line.name];
      const std::uint32_t position = position_named(id);
      const auto other = std::ranges::lower_bound(lines, position, {}, &Line::position);
      if (other == lines.end() || other->position != position || other->name != kNone) continue;
      draft_.fail(line_spot(line.position, open().spot.index).at(Key::id),
                  in_quotes(id) + " is repeated: " + draft_.name(line_spot(position, open().spot.index)) +
                      " has the same id, which is its position");
    }
  }

  Spot line_spot(std::uint32_t position, std::uint32_t order_index) {
    return {.record = Record::line, .index = line_indices_[position - 1], .parent = order_index};
  }

  bool has_place() {
    const bool has_lat = open().given.has(Key::lat);
    if (has_lat != open().given.has(Key::lon)) {
      fail(has_lat ? Key::lon : Key::lat, "is missing, and a place needs both lat and lon");
    }
    return has_lat;
  }

  struct NamedLine {
    OrderIndex order = kNone;
    std::uint32_t position = 0;
  };

  BatchDraft draft_;
  std::array<OpenRecord, 4> open_;  // what is outside all records, then at most the batch and two more
  std::size_t depth_ = 0;
  std::uint64_t records_ = 0;
  UnknownKeys unknown_keys_;
  Names<NamedLine> line_names_;              // with the last line of each name
  std::vector<std::uint32_t> line_indices_;  // of the spots of the open order's lines
  std::size_t zone_rows_ = 0;
  std::size_t price_rows_ = 0;
  std::size_t caps_ = 0;
  int version_of_keys_ = 1;
};

BatchBuilder::BatchBuilder(SpotNamer namer) : state_(std::make_unique<State>(std::move(namer))) {}
BatchBuilder::~BatchBuilder() = default;
void BatchBuilder::begin(Record record, std::uint32_t index) { state_->begin(record, index); }
void BatchBuilder::end() { state_->end(); }
void BatchBuilder::set(Key key, const Scalar& value) { state_->set(key, value); }
void BatchBuilder::declare_list(Key key) { state_->declare_list(key); }
void BatchBuilder::add_to_list(Key key, const Scalar& value) { state_->add_to_list(key, value); }
void BatchBuilder::add_item_cost(std::string_view item, const Scalar& cost) { state_->add_item_cost(item, cost); }
void BatchBuilder::skip_unknown_key(std::string_view name) { state_->skip_unknown_key(name); }
Batch BatchBuilder::finish() { return state_->finish(); }

}  // namespace domsolve
