// A new key takes a word in batch_keys.hpp, a row here, and its description in the schema and in docs/format.md.
#include "domsolve/builder/batch_fields.hpp"

#include "domsolve/builder/field_rows.hpp"
#include "domsolve/builder/item_extras.hpp"

namespace domsolve {
namespace rows {
namespace {

using namespace kinds;
using enum Key;
using enum Listed;
using In = const Reading&;
using To = const Writing&;
using InventoryRow = BatchDraft::InventoryRow;

void queue_item(In in) { in.draft.item_queue.add(in.draft, in.open.spot, in.value.as_id()); }

template <double Item::*kMember, double (*kImplied)(const Batch&, const Item&)>
void write_unless_implied(To out) {
  const auto& entry = out.record<Item>();
  if (out.stated || entry.*kMember != kImplied(out.batch, entry)) Number::write(out, entry.*kMember);
}

// After a skipped line, the default id would be another.
void write_line_id(To out) {
  const auto& line = out.record<Line>();
  const auto index = static_cast<std::uint32_t>(&line - out.batch.lines.data());
  const std::string text = out.batch.line_id(index);
  if (text != std::to_string(index - out.batch.orders[line.order].lines.begin + 1)) out.out.text(text);
}

// By name, since the zones' numbers follow the order of keys in the input.
void write_zones(To out) {
  const auto& listed = out.record<SizeRule>().zones;
  if (!listed) return;
  std::vector<std::string_view> names;
  for (const std::uint32_t index : *listed) names.emplace_back(out.source.service->zone_prices[index].name);
  std::ranges::sort(names);
  write_list(out, kText, names);
}

void start_lanes(In in) {
  in.record<Order>().lanes = Range{size32(in.draft.batch.lanes), size32(in.draft.batch.lanes)};
}

// clang-format off
constexpr Row kBatch[]{
  {{version, [](In in) { in.record<Batch>().version = read_version(in.value); }}},
  member<&Batch::horizon_days, kHorizon>(horizon_days).since(2),
  records(stores, Record::store).required(),
  records(rates, Record::rate),
  records(services, Record::service).since(2),
  records(cartons, Record::carton).since(3),
  records(rules, Record::rule).since(2),
  records(items, Record::item),
  records(inventory, Record::inventory).required(),
  records(orders, Record::order).required(),
  Row{{.key = order_defaults, .shape = Shape::record, .inner = Record::order_defaults}}.since(2),
};

constexpr Row kStore[]{
  member<&Store::id, kText>(id).required(),
  coordinate<Store, lat>(),
  coordinate<Store, lon>(),
  address_part<Store, &Address::postcode>(postcode).since(2),
  address_part<Store, &Address::country>(country).since(2),
  member<&Store::package_cost, kCost>(package_cost),
  member<&Store::unit_cost, kMoney>(unit_cost),
  member<&Store::enabled, kFlag>(enabled),
  member<&Store::max_km, kUpperLimit>(max_km),
  member<&Store::max_packages, kCount>(max_packages),
  member<&Store::max_units, kUnits>(max_units),
  member<&Store::handling_days, kMeasure>(handling_days),
  Row{{groups, add_group, [](To out) {
    if (!out.record<Store>().groups.empty()) write_list(out, kText, out.record<Store>().groups);
  }}}.list().since(2),
  Row{{closed_days, add_closed_day, write_closed_days}}.list().since(2),
  records(overtime, Record::overtime_step).since(3),
};

constexpr Row kOvertimeStep[]{
  member<&PenaltyStep::free, kCount>(packages).required(),
  member<&PenaltyStep::penalty, kCost>(penalty).required(),
};

constexpr Row kInventoryRow[]{
  member<&InventoryRow::store, kStoreName>(store).required(),
  member<&InventoryRow::item, kItemName>(item).read_by(queue_item).required(),
  member<&InventoryRow::quantity, kSignedUnits>(quantity).required(),
  member<&InventoryRow::safety_stock, kUnits>(safety_stock),
  member<&InventoryRow::unit_cost, kMoney>(unit_cost),
  member<&InventoryRow::day, kDay>(day).since(2),
  records(keep, Record::keep_step).since(3),
};

constexpr Row kKeepStep[]{
  member<&KeepStep::units, kUnits>(units).required(),
  member<&KeepStep::penalty, kCost>(penalty).required(),
  member<&KeepStep::forecast, kFlag>(forecast),
};

constexpr Row kItem[]{
  member<&Item::id, kText>(id).read_by([](In in) { in.open.name = ItemName::read(in); }).required(),
  member<&Item::weight_kg, kMeasure>(weight_kg).written_by(write_unless_implied<&Item::weight_kg, implied_weight_kg>),
  member<&Item::volume_l, kMeasure>(volume_l).written_by(write_unless_implied<&Item::volume_l, implied_volume_l>)
      .since(2),
  tag_list<&Item::tags>(tags).since(2),
  Row{{size_cm, add_side, [](To out) {
    if (const auto& sides = out.record<Item>().size_cm) write_list(out, kMeasure, *sides);
  }}}.list().since(3),
  member<&Item::ships_alone, kFlag>(ships_alone).since(3),
  records(parts, Record::part).since(3),
};

constexpr Row kPart[]{
  member<&KitPart::item, kItemName>(item).required(),
  member<&KitPart::quantity, kSomeUnits>(quantity).required(),
};

constexpr Row kRate[]{
  member<&Rate::method, kMethodName>(method),
  member<&Rate::max_km, kUpperLimit>(max_km),
  member<&Rate::days, kMeasure>(days),
  member<&Rate::package_cost, kCost>(package_cost),
  member<&Rate::package_cost_per_km, kCost>(package_cost_per_km),
  member<&Rate::unit_cost, kMoney>(unit_cost),
  member<&Rate::unit_cost_per_km, kMoney>(unit_cost_per_km),
  member<&Rate::kg_cost, kMoney>(kg_cost),
};

// Its members and lists are also the keys of order_defaults.
constexpr Row kOrder[]{
  member<&Order::id, kText>(id).without_default().required()
      .read_by([](In in) { in.draft.order_ids.prefetch(in.record<Order>().id = in.value.as_id()); }),
  coordinate<Order, lat>(),
  coordinate<Order, lon>(),
  address_part<Order, &Address::postcode>(postcode).since(2),
  address_part<Order, &Address::country>(country).since(2),
  address_part<Order, &Address::region>(region).since(2),
  store_list<Order, allowed>(allowed_stores),
  store_list<Order, excluded>(excluded_stores),
  member<&Order::max_km, kUpperLimit>(max_km),
  member<&Order::max_packages, kCount>(max_packages),
  member<&Order::split, kSplit>(split),
  member<&Order::whole, kFlag>(whole),
  member<&Order::priority, kPriority>(priority),
  member<&Order::method, kMethodName>(method),
  member<&Order::max_days, kUpperLimit>(max_days),
  tag_list<&Order::tags>(tags).since(2),
  member<&Order::wait_penalty, kCost>(wait_penalty).since(2),
  member<&Order::late_penalty, kCost>(late_penalty).since(2),
  member<&Order::move_penalty, kCost>(move_penalty).since(2),
  member<&Order::placed, kDayPastOrAhead>(placed).since(3),
  member<&Order::residential, kFlag>(residential).since(3),
  member<&Order::assigned_service, kServiceName>(assigned_service).since(3),
  records(lines, Record::line).required(),
  records(lanes, Record::lane).started_by(start_lanes),
};

constexpr Row kLine[]{
  {{id, [](In in) { in.open.id = in.value.as_id(); }, write_line_id}},
  member<&Line::item, kItemName>(item).read_by(queue_item).required(),
  member<&Line::quantity, kSignedUnits>(quantity).required(),
  member<&Line::price, kMoney>(price),
  store_list<Line, allowed>(allowed_stores),
  store_list<Line, excluded>(excluded_stores),
  member<&Line::assigned_store, kStoreName>(assigned_store).since(2),
};

constexpr Row kLane[]{
  member<&Lane::store, kStoreName>(store).required(),
  member<&Lane::package_cost, kCost>(package_cost),
  member<&Lane::unit_cost, kMoney>(unit_cost),
  {{.key = item_costs, .shape = Shape::costs_by_item}},
};

constexpr Row kService[]{
  member<&Service::name, kMethodName>(id).required(),
  member<&Service::method, kMethodName>(method),
  store_list<Service, allowed>(allowed_stores),
  store_list<Service, excluded>(excluded_stores),
  member<&Service::kg_per_l, kMeasure>(kg_per_l),
  member<&Service::surcharge, kSurcharge>(surcharge),
  member<&Service::parcel_cost, kCost>(parcel_cost),
  Row{{methods, add_method, [](To out) {
    if (!out.record<Service>().methods.empty()) write_list(out, kMethodName, out.record<Service>().methods);
  }}}.list().since(3),
  optional_list<&Service::idle_days, kDay>(idle_days).since(3),
  optional_list<&Service::cartons, kCartonName>(cartons).since(3),
  member<&Service::round_cm, kRoundingStep>(round_cm).since(3),
  member<&Service::round_nearest, kFlag>(round_nearest).since(3),
  member<&Service::dim_above_l, kMeasure>(dim_above_l).since(3),
  member<&Service::dim_max_kg, kUpperLimit>(dim_max_kg).since(3),
  member<&Service::residential_cost, kCost>(residential_cost).since(3),
  records(caps, Record::cap).since(3),
  records(size_rules, Record::size_rule).since(3),
  records(zones, Record::zone).required(),
  records(prices, Record::price).required(),
};

constexpr Row kZoneRow[]{
  member<&ZoneRow::zone, kZoneName>(zone).required(),
  store_list<ZoneRow, allowed>(stores),
  postcode_end<&ZoneRow::from, &PostcodeRange::first>(from),
  postcode_end<&ZoneRow::from, &PostcodeRange::last>(from_through),
  postcode_end<&ZoneRow::to, &PostcodeRange::first>(to),
  postcode_end<&ZoneRow::to, &PostcodeRange::last>(to_through),
  member<&ZoneRow::country, kText>(country),
  member<&ZoneRow::region, kText>(region),
  member<&ZoneRow::max_km, kUpperLimit>(max_km),
  member<&ZoneRow::days, kMeasure>(days),
  member<&ZoneRow::parcel_cost, kCost>(parcel_cost),
  member<&ZoneRow::fee, kCost>(fee).since(3),
  member<&ZoneRow::residential, kFlag>(residential).since(3),
};

constexpr Row kPriceRow[]{
  Row{{zone, [](In in) { in.open.name = ZoneName::read(in); },
       [](To out) { ZoneName::write(out, out.source.zone); }}}.required(),
  member<&Band::max_kg, kMeasure>(max_kg).required(),
  member<&Band::cost, kCost>(cost).required(),
};

constexpr Row kCap[]{
  member<&Cap::parcels, kCount>(parcels).required(),
  store_list<Cap, allowed>(stores),
  member<&Cap::each_store, kFlag>(each_store),
  member<&Cap::penalty, kCost>(penalty),
};

constexpr Row kSizeRule[]{
  member<&SizeRule::name, kText>(name),
  member<&SizeRule::longest_cm, kUpperLimit>(longest_cm),
  member<&SizeRule::second_cm, kUpperLimit>(second_cm),
  member<&SizeRule::length_girth_cm, kUpperLimit>(length_girth_cm),
  member<&SizeRule::volume_l, kUpperLimit>(volume_l),
  member<&SizeRule::kg, kUpperLimit>(kg),
  optional_list<&SizeRule::zones, kZoneName>(zones).written_by(write_zones),
  member<&SizeRule::forbid, kFlag>(forbid),
  member<&SizeRule::fee, kCost>(fee),
  member<&SizeRule::min_kg, kMeasure>(min_kg),
  {{group, [](In in) { in.open.id = in.value.as_id(); }, [](To out) {
    const std::string& text = out.source.service->size_groups[out.record<SizeRule>().group];
    if (!text.empty()) out.out.text(text);
  }}},
};

constexpr Row kCarton[]{
  member<&Carton::id, kText>(id).required(),
  Row{{size_cm, add_side, [](To out) { write_list(out, kMeasure, out.record<Carton>().size_cm); }}}.list().required(),
  Row{{outer_cm, add_side, [](To out) {
    const auto& carton = out.record<Carton>();
    if (carton.outer_cm != carton.size_cm) write_list(out, kMeasure, carton.outer_cm);
  }}}.list(),
  member<&Carton::tare_kg, kMeasure>(tare_kg),
  member<&Carton::max_kg, kUpperLimit>(max_kg),
  member<&Carton::cost, kCost>(cost),
  member<&Carton::fill, kShare>(fill),
  store_list<Carton, allowed>(allowed_stores),
  store_list<Carton, excluded>(excluded_stores),
};

constexpr Row kRule[]{
  member<&Rule::name, kText>(name).required(),
  store_list<Rule, allowed>(stores),
  store_list<Rule, excluded>(except_stores),
  tag_list<&Rule::order_tags>(order_tags),
  tag_list<&Rule::item_tags>(item_tags),
  optional_list<&Rule::services, kServiceName>(services).since(3),
  member<&Rule::beyond_km, kUpperLimit>(beyond_km),
  member<&Rule::forbid, kFlag>(forbid),
  member<&Rule::unit_penalty, kCost>(unit_penalty),
  member<&Rule::package_penalty, kCost>(package_penalty),
};

// In the order of Record, which has each after its parent.
constexpr std::array<std::span<const Row>, kRecordCount> kRows{
  kBatch, kStore, kInventoryRow, kItem, kRate, kOrder, kLine, kLane, kService, kZoneRow, kPriceRow, kRule, kOrder,
  kCarton, kOvertimeStep, kPart, kKeepStep, kCap, kSizeRule,
};
// clang-format on

constexpr std::array<RecordLayout, kRecordCount> lay_out() {
  std::array<RecordLayout, kRecordCount> layouts{};
  for (std::size_t index = 0; index < kRecordCount; ++index) {
    const auto record = static_cast<Record>(index);
    RecordLayout& layout = layouts[index];
    const std::uint8_t first_version = layouts[static_cast<std::size_t>(layout.parent)][layout.key].version;
    for (const Row& row : kRows[index]) {
      if (record == Record::order_defaults && !row.has_default) continue;
      layout.keys.add(row.key);
      if (row.is_required) layout.required.add(row.key);
      const auto position = static_cast<std::uint8_t>(layout.keys.all().size());
      layout.positions[static_cast<std::size_t>(row.key)] = position;
      layout.fields[position] = row;
      layout.fields[position].version = std::max(row.version, first_version);
      if (!row.holds_records()) continue;
      layouts[static_cast<std::size_t>(row.inner)].parent = record;
      layouts[static_cast<std::size_t>(row.inner)].key = row.key;
    }
  }
  return layouts;
}

}  // namespace
}  // namespace rows

constinit const std::array<RecordLayout, kRecordCount> kRecordLayouts = rows::lay_out();

}  // namespace domsolve
