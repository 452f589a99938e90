#include "domsolve/builder/batch_builder.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "domsolve/builder/batch_values.hpp"
#include "domsolve/builder/unknown_keys.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Stores and rates take far more memory than their JSON, and no retailer comes near this many.
constexpr std::size_t kMaxStoresOrRates = 1'000'000;
constexpr std::size_t kMaxRecords = 1'000'000'000;  // of any other kind, so that indices fit 32 bits

// The position whose default line id is this text, or 0.
std::uint32_t position_named(std::string_view id) {
  std::uint32_t position = 0;
  const auto [end, error] = std::from_chars(id.data(), id.data() + id.size(), position);
  return error == std::errc{} && end == id.data() + id.size() && id.front() != '0' ? position : 0;
}

}  // namespace

class BatchBuilder::State {
 public:
  explicit State(SpotNamer namer) { draft_.name = std::move(namer); }

  void begin(Record record, std::uint32_t index) {
    const bool in_order = record == Record::line || record == Record::lane;
    if (in_order) declare_list(record == Record::line ? Key::lines : Key::lanes);
    const Spot spot{.record = record, .index = index, .order = in_order ? open().spot.index : 0};
    OpenRecord& opened = open_.at(depth_++);
    opened.spot = spot;
    opened.serial = ++records_;
    opened.given = {};
    opened.weight_kg = 0;
    append_record(spot);
  }

  void end() {
    for (const Key key : required_keys_of(open().spot.record)) {
      if (!open().given.has(key)) fail(key, "is required, but missing or empty" + unknown_keys_.hint(open(), key));
    }
    complete_record();
    --depth_;
  }

  void set(Key key, const Scalar& value) {
    if (value.blank()) return;
    open().given.add(key);
    at(key, [&] { store_value(draft_, open(), key, value); });
  }

  void declare_list(Key key) {
    if (depth_ == 0 || open().given.has(key)) return;
    open().given.add(key);
    if (key == Key::lanes) batch().orders.back().lanes = Range{size32(batch().lanes), size32(batch().lanes)};
    if (key == Key::allowed_stores) filter().allowed.emplace();
  }

  void add_store_to(Key key, const Scalar& store) {
    declare_list(key);
    StoreFilter& lists = filter();
    std::vector<StoreIndex>& list = key == Key::allowed_stores && lists.allowed ? *lists.allowed : lists.excluded;
    at(key, [&] { list.push_back(refer_to_store(draft_, open().spot.at(key), store)); });
  }

  void add_item_cost(std::string_view item, const Scalar& cost) {
    const Spot spot = open().spot.at(Key::item_costs);
    try {
      const std::uint32_t name = refer_to_item(draft_, spot, Scalar::of_text(item));
      const std::uint32_t lane = size32(batch().lanes) - 1;
      if (std::exchange(draft_.items.facts[name].last_lane, lane) == lane) throw ValueError(kRepeatedKey);
      if (!cost.blank()) append(batch().item_costs, spot) = {name, read_money(cost)};
    } catch (const ValueError& error) {
      throw InputError(draft_.name(spot) + '[' + in_quotes(item) + "]: " + error.what());
    }
  }

  void skip_unknown_key(std::string_view name) { unknown_keys_.add(draft_, open(), name); }

  Batch finish() { return link_batch(draft_); }

 private:
  Batch& batch() { return draft_.batch; }
  OpenRecord& open() { return open_[depth_ - 1]; }

  [[noreturn]] void fail(Key key, const std::string& cause) { draft_.fail(open().spot.at(key), cause); }

  [[noreturn]] void fail_repeated_id(std::string_view id, const Spot& first) {
    fail(Key::id, in_quotes(id) + " is repeated: " + draft_.name(first) + " has the same id");
  }

  template <class Action>
  void at(Key key, const Action& action) {
    try {
      action();
    } catch (const ValueError& error) {
      fail(key, error.what());
    }
  }

  template <class T>
  T& append(std::vector<T>& records, const Spot& spot, std::size_t most = kMaxRecords) {
    if (records.size() == most) draft_.fail(spot, "a batch is limited to " + std::to_string(most) + " of these");
    return records.emplace_back();
  }

  void append_record(const Spot& spot) {
    if (spot.record == Record::store) {
      append(batch().stores, spot, kMaxStoresOrRates);
    } else if (spot.record == Record::rate) {
      append(batch().rates, spot, kMaxStoresOrRates);
    } else if (spot.record == Record::inventory) {
      append(draft_.inventory, spot).index = spot.index;
    } else if (spot.record == Record::order) {
      append(batch().orders, spot).lines.begin = size32(batch().lines);
      line_indices_.clear();
    } else if (spot.record == Record::line) {
      line_indices_.push_back(spot.index);
      append(batch().lines, spot) = {.order = size32(batch().orders) - 1, .position = size32(line_indices_)};
    } else if (spot.record == Record::lane) {
      append(batch().lanes, spot).item_costs.begin = size32(batch().item_costs);
      draft_.lane_spots.push_back(spot);
    }
  }

  // clang-format off
  void complete_record() {
    switch (open().spot.record) {
      case Record::batch: return;
      case Record::store: return complete(batch().stores.back());
      case Record::inventory: return complete(draft_.inventory.back());
      case Record::item: return complete(draft_.items.facts[open().item]);
      case Record::rate: return complete(batch().rates.back());
      case Record::order: return complete(batch().orders.back());
      case Record::line: return complete(batch().lines.back());
      case Record::lane: return complete(batch().lanes.back());
    }
  }
  // clang-format on

  void complete(Store& store) {
    store.place = place();
    StoreIndex& index = draft_.stores.facts[draft_.stores.add(store.id)].store;
    if (index != kNone) fail_repeated_id(store.id, {.record = Record::store, .index = store_indices_[index]});
    index = size32(store_indices_);
    store_indices_.push_back(open().spot.index);
  }

  void complete(BatchDraft::InventoryRow& row) {
    row.has_unit_cost = open().given.has(Key::unit_cost);
    std::optional<Spot>& stocked = draft_.items.facts[row.item].stocked;
    if (!stocked) stocked = open().spot.at(Key::item);
  }

  void complete(BatchDraft::ItemFacts& item) {
    if (item.listing) fail_repeated_id(draft_.items.ids[open().item], *item.listing);
    item.listing = open().spot;
    item.weight_kg = open().weight_kg;
  }

  void complete(Rate& rate) {
    if (rate.method == kNone) return;
    std::optional<Spot>& first = draft_.methods.facts[rate.method].rate;
    if (!first) first = open().spot.at(Key::method);
  }

  void complete(Order& order) {
    order.place = place();
    order.lines.end = size32(batch().lines);
    const std::uint32_t first = order_ids_.add(order.id);
    if (first + 1 < batch().orders.size()) {
      fail_repeated_id(order.id, {.record = Record::order, .index = order_ids_.facts[first]});
    }
    order_ids_.facts[first] = open().spot.index;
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
    if (!open().given.has(Key::id) || position_named(open().id) == line.position) return;
    line.name = line_names_.add(open().id);
    if (line.name == batch().line_names.size()) batch().line_names.push_back(open().id);
    NamedLine& last = line_names_.facts[line.name];
    if (last.order == line.order) fail_repeated_id(open().id, line_spot(last.position, open().spot.order));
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
    return {.record = Record::line, .index = line_indices_[position - 1], .order = order_index};
  }

  std::optional<Place> place() {
    const bool has_lat = open().given.has(Key::lat);
    if (has_lat != open().given.has(Key::lon)) {
      fail(has_lat ? Key::lon : Key::lat, "is missing, and a place needs both lat and lon");
    }
    return has_lat ? std::optional<Place>(std::in_place, open().lat, open().lon) : std::nullopt;
  }

  StoreFilter& filter() {
    const bool on_line = open().spot.record == Record::line;
    std::uint32_t& index = on_line ? batch().lines.back().filter : batch().orders.back().filter;
    if (index == kNone) {
      index = size32(batch().filters);
      append(batch().filters, open().spot);
    }
    return batch().filters[index];
  }

  struct NamedLine {
    OrderIndex order = kNone;
    std::uint32_t position = 0;
  };

  BatchDraft draft_;
  std::array<OpenRecord, 3> open_;  // at most the batch, an order and a line
  std::size_t depth_ = 0;
  std::uint64_t records_ = 0;
  UnknownKeys unknown_keys_;
  Names<NamedLine> line_names_;  // with the last line of each name
  // The indices of spots: of each order, of each store, and of each line of the open order.
  Names<std::uint32_t> order_ids_;
  std::vector<std::uint32_t> store_indices_;
  std::vector<std::uint32_t> line_indices_;
};

BatchBuilder::BatchBuilder(SpotNamer namer) : state_(std::make_unique<State>(std::move(namer))) {}
BatchBuilder::~BatchBuilder() = default;
void BatchBuilder::begin(Record record, std::uint32_t index) { state_->begin(record, index); }
void BatchBuilder::end() { state_->end(); }
void BatchBuilder::set(Key key, const Scalar& value) { state_->set(key, value); }
void BatchBuilder::declare_list(Key key) { state_->declare_list(key); }
void BatchBuilder::add_store_to(Key key, const Scalar& store) { state_->add_store_to(key, store); }
void BatchBuilder::add_item_cost(std::string_view item, const Scalar& cost) { state_->add_item_cost(item, cost); }
void BatchBuilder::skip_unknown_key(std::string_view name) { state_->skip_unknown_key(name); }
Batch BatchBuilder::finish() { return state_->finish(); }

}  // namespace domsolve
