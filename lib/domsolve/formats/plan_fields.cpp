#include "domsolve/formats/plan_fields.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/large_vector.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using enum PlanField::Need;
using P = StoredPlan&;
using V = const Scalar&;
constexpr bool kList = true;

Quantity quantity(V value) { return std::llrint(value.as_number(-kMaxQuantity, kMaxQuantity) * kUnit); }

std::uint64_t seed(V value) {
  const std::string_view text = trim(value.text);
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc{} && end == text.data() + text.size() ? number : value.as_count();
}

// For words that only describe a plan: one from another solver may have its own.
template <class Enum>
std::optional<Enum> known_word(std::span<const std::string_view> names, V value) {
  const auto found = std::ranges::find(names, value.text);
  return found == names.end() ? std::nullopt : std::optional(static_cast<Enum>(found - names.begin()));
}

template <class T>
T& made(std::optional<T>& value) {
  return value ? *value : value.emplace();
}

PaperReport& paper(P plan) { return made(plan.metrics.paper); }
StoredPrices& prices(P plan) { return made(plan.prices); }

void add_shipment(P plan, V /*none*/) {
  append_to_large(plan.shipments).lines = {size32(plan.shipped_lines), size32(plan.shipped_lines)};
  plan.shipments.back().parcels = {size32(plan.parcels), size32(plan.parcels)};
}

void add_shipped_line(P plan, V /*none*/) {
  append_to_large(plan.shipped_lines);
  ++plan.shipments.back().lines.end;
}

void add_parcel(P plan, V /*none*/) {
  append_to_large(plan.parcels).lines = {size32(plan.parcel_lines), size32(plan.parcel_lines)};
  ++plan.shipments.back().parcels.end;
}

void add_parcel_line(P plan, V /*none*/) {
  append_to_large(plan.parcel_lines);
  ++plan.parcels.back().lines.end;
}

// As written, so perhaps below 0 or past the horizon.
std::int64_t day(V value) {
  const double number = value.as_number(-kMaxQuantity, kMaxQuantity);
  if (number != std::floor(number)) throw ValueError("expected a whole number, found " + value.shown());
  return static_cast<std::int64_t>(number);
}

template <std::size_t kKind>
void read_capacity_price(P plan, V value) {
  prices(plan).capacity.back().prices[kKind] = value.as_number();
}

template <std::size_t... kKinds>
constexpr auto capacity_price_fields(std::index_sequence<kKinds...> /*kinds*/) {
  return std::array{PlanField{"store", required, [](P p, V v) { prices(p).capacity.back().store = v.as_id(); }},
                    PlanField{"day", optional, [](P p, V v) { prices(p).capacity.back().day = day(v); }},
                    PlanField{kCapacityKinds[kKinds].price_key, optional, read_capacity_price<kKinds>}...};
}

constexpr std::array<std::string_view, 2> kStatusNames{"complete", "partial"};

// clang-format off
constexpr PlanField kModel[]{
  {"objective", required, [](P p, V v) { p.model.objective = static_cast<Objective>(v.as_choice(kObjectiveNames)); }},
  {"split", required, [](P p, V v) { p.model.split = static_cast<Split>(v.as_choice(kSplitNames)); }},
  {"whole_orders", optional, [](P p, V v) { p.model.whole_orders = v.as_boolean(); }},
  {"algorithm", optional,
   [](P p, V v) { p.model.algorithm = known_word<Algorithm>(kAlgorithmNames, v).value_or(Algorithm::automatic); }},
  {"seed", optional, [](P p, V v) { p.model.seed = seed(v); }},
};

constexpr PlanField kPaper[]{
  {"rounding", optional, [](P p, V v) { paper(p).rounding = v.text; }},
  {"lp_value", optional, [](P p, V v) { paper(p).lp_value = v.as_number(); }},
  {"lp_optimal", optional, [](P p, V v) { paper(p).lp_optimal = v.as_boolean(); }},
  {"worst_load_ratio", optional, [](P p, V v) { paper(p).worst_load_ratio = v.as_number(); }},
  {"assumption_holds", optional, [](P p, V v) { paper(p).assumption_holds = v.as_boolean(); }},
  {"assumption", optional, [](P p, V v) { paper(p).assumption = v.text; }},
  {"allowance_factor", optional, [](P p, V v) { paper(p).allowance_factor = v.as_number(); }},
};

constexpr PlanField kStage[]{
  {"stage", required, [](P p, V v) { p.metrics.stages.back().name = v.text; }},
  {"objective", optional, [](P p, V v) { p.metrics.stages.back().objective = v.as_number(); }},
  {"fill", optional, [](P p, V v) { p.metrics.stages.back().fill = v.as_number(); }},
  {"units_oversold", optional, [](P p, V v) { p.metrics.stages.back().units_oversold = v.as_number(); }},
  {"penalty", optional, [](P p, V v) { p.metrics.stages.back().penalty = v.as_number(); }},
  {"units_shipped", optional, [](P p, V v) { p.metrics.stages.back().units_shipped = v.as_number(); }},
};

constexpr PlanField kStoreLoad[]{
  {"store", required, [](P p, V v) { p.store_loads.back().store = v.as_id(); }},
  {"packages", required, [](P p, V v) { p.store_loads.back().packages = v.as_count(); }},
  {"units", required, [](P p, V v) { p.store_loads.back().units = v.as_number(); }},
  {"max_packages", optional, [](P p, V v) { p.store_loads.back().max_packages = v.as_count(); }},
  {"max_units", optional, [](P p, V v) { p.store_loads.back().max_units = v.as_number(); }},
};

constexpr PlanField kInvalidAssignment[]{
  {"order", required, [](P p, V v) { p.invalid_assignments.back().order = v.as_id(); }},
  {"line", required, [](P p, V v) { p.invalid_assignments.back().line = v.as_id(); }},
  {"store", required, [](P p, V v) { p.invalid_assignments.back().store = v.as_id(); }},
  {"cause", required, [](P p, V v) {
     p.invalid_assignments.back().cause =
         static_cast<AssignmentReport::Cause>(v.as_choice(AssignmentReport::kCauseNames));
   }},
};

constexpr PlanField kAssignments[]{
  {"lines", required, [](P p, V v) { made(p.metrics.assignments).lines = v.as_count(); }},
  {"lines_moved", required, [](P p, V v) { made(p.metrics.assignments).lines_moved = v.as_count(); }},
  {"invalid", optional, [](P p, V) { p.invalid_assignments.emplace_back(); }, kInvalidAssignment, kList},
};

constexpr PlanField kMetrics[]{
  {"cost", required, [](P p, V v) { p.metrics.cost = v.as_number(); }},
  {"revenue", required, [](P p, V v) { p.metrics.revenue = v.as_number(); }},
  {"profit", required, [](P p, V v) { p.metrics.profit = v.as_number(); }},
  {"packages", required, [](P p, V v) { p.metrics.packages = v.as_count(); }},
  {"units_ordered", required, [](P p, V v) { p.metrics.units_ordered = v.as_number(); }},
  {"units_shipped", required, [](P p, V v) { p.metrics.units_shipped = v.as_number(); }},
  {"units_oversold", required, [](P p, V v) { p.metrics.units_oversold = v.as_number(); }},
  {"fill", required, [](P p, V v) { p.metrics.fill = v.as_number(); }},
  {"parcels", optional, [](P p, V v) { p.metrics.parcels = v.as_count(); }},
  {"penalty", optional, [](P p, V v) { p.metrics.penalty = v.as_number(); }},
  {"objective", optional, [](P p, V v) { p.objective = v.as_number(); }},
  {"fill_bound", optional, [](P p, V v) { p.metrics.fill_bound = v.as_number(); }},
  {"bound", optional, [](P p, V v) { p.metrics.bound = v.as_number(); }},
  {"gap", optional, [](P p, V v) { p.metrics.gap = v.as_number(); }},
  {"stopped_by", optional, [](P p, V v) { p.metrics.stopped_by = known_word<StopReason>(kStopReasonNames, v); }},
  {"paper", optional, nullptr, kPaper},
  {"assignments", optional, nullptr, kAssignments},
  {"stages", optional, [](P p, V) { p.metrics.stages.emplace_back(); }, kStage, kList},
  {"store_loads", optional, [](P p, V) { p.store_loads.emplace_back(); }, kStoreLoad, kList},
};

constexpr PlanField kShippedLine[]{
  {"line", required, [](P p, V v) { p.shipped_lines.back().line = v.as_id(); }},
  {"item", required, [](P p, V v) { p.shipped_lines.back().item = v.as_id(); }},
  {"quantity", required, [](P p, V v) { p.shipped_lines.back().quantity = quantity(v); }},
};

constexpr PlanField kParcelLine[]{
  {"line", required, [](P p, V v) { p.parcel_lines.back().line = v.as_id(); }},
  {"quantity", required, [](P p, V v) { p.parcel_lines.back().quantity = quantity(v); }},
};

constexpr PlanField kParcel[]{
  {"service", required, [](P p, V v) { p.parcels.back().service = v.as_id(); }},
  {"zone", required, [](P p, V v) { p.parcels.back().zone = v.as_id(); }},
  {"carton", optional, [](P p, V v) { p.parcels.back().carton = v.as_id(); }},
  {"kg", optional, [](P p, V v) { p.parcels.back().kg = v.as_number(); }},
  {"days", optional, [](P p, V v) { p.parcels.back().days = v.as_number(); }},
  {"cost", required, [](P p, V v) { p.parcels.back().cost = v.as_number(); }},
  {"lines", required, add_parcel_line, kParcelLine, kList},
};

constexpr PlanField kShipment[]{
  {"order", required, [](P p, V v) { p.shipments.back().order = v.as_id(); }},
  {"store", required, [](P p, V v) { p.shipments.back().store = v.as_id(); }},
  {"cost", required, [](P p, V v) { p.shipments.back().cost = v.as_number(); }},
  {"lines", required, add_shipped_line, kShippedLine, kList},
  {"method", optional, [](P p, V v) { p.shipments.back().method = v.as_id(); }},
  {"days", optional, [](P p, V v) { p.shipments.back().days = v.as_number(); }},
  {"km", optional, [](P p, V v) { p.shipments.back().km = v.as_number(); }},
  {"day", optional, [](P p, V v) { p.shipments.back().day = day(v); }},
  {"parcels", optional, add_parcel, kParcel, kList},
};

constexpr PlanField kUnfulfilled[]{
  {"order", required, [](P p, V v) { p.unfulfilled.back().order = v.as_id(); }},
  {"line", required, [](P p, V v) { p.unfulfilled.back().line = v.as_id(); }},
  {"item", required, [](P p, V v) { p.unfulfilled.back().item = v.as_id(); }},
  {"quantity", required, [](P p, V v) { p.unfulfilled.back().quantity = quantity(v); }},
  {"reason", optional, [](P p, V v) { p.unfulfilled.back().reason = static_cast<Reason>(v.as_choice(kReasonNames)); }},
};

constexpr PlanField kSurcharge[]{
  {"quantity", required, [](P p, V v) { prices(p).stock.back().surcharges.back().quantity = quantity(v); }},
  {"amount", required, [](P p, V v) { prices(p).stock.back().surcharges.back().amount = v.as_number(); }},
};

constexpr PlanField kLineSurcharge[]{
  {"order", required, [](P p, V v) { prices(p).stock.back().line_surcharges.back().order = v.as_id(); }},
  {"line", required, [](P p, V v) { prices(p).stock.back().line_surcharges.back().line = v.as_id(); }},
  {"amount", required, [](P p, V v) { prices(p).stock.back().line_surcharges.back().amount = v.as_number(); }},
};

constexpr PlanField kStockPrice[]{
  {"store", required, [](P p, V v) { prices(p).stock.back().store = v.as_id(); }},
  {"item", required, [](P p, V v) { prices(p).stock.back().item = v.as_id(); }},
  {"price", required, [](P p, V v) { prices(p).stock.back().price = v.as_number(); }},
  {"day", optional, [](P p, V v) { prices(p).stock.back().day = day(v); }},
  {"surcharges", optional, [](P p, V) { prices(p).stock.back().surcharges.emplace_back(); }, kSurcharge, kList},
  {"line_surcharges", optional, [](P p, V) { prices(p).stock.back().line_surcharges.emplace_back(); }, kLineSurcharge,
   kList},
};

constexpr auto kCapacityPrice = capacity_price_fields(std::make_index_sequence<kCapacityKinds.size()>());

constexpr PlanField kShortagePrice[]{
  {"item", required, [](P p, V v) { prices(p).shortage.back().item = v.as_id(); }},
  {"price", required, [](P p, V v) { prices(p).shortage.back().price = v.as_number(); }},
};

constexpr PlanField kCapPrice[]{
  {"service", required, [](P p, V v) { prices(p).caps.back().service = v.as_id(); }},
  {"cap", required, [](P p, V v) { prices(p).caps.back().cap = v.as_count(); }},
  {"store", optional, [](P p, V v) { prices(p).caps.back().store = v.as_id(); }},
  {"day", optional, [](P p, V v) { prices(p).caps.back().day = day(v); }},
  {"price", required, [](P p, V v) { prices(p).caps.back().price = v.as_number(); }},
};

constexpr PlanField kPrices[]{
  {"fill_price", optional, [](P p, V v) { prices(p).fill_price = v.as_number(); }},
  {"stock", optional, [](P p, V) { append_to_large(prices(p).stock); }, kStockPrice, kList},
  {"capacity", optional, [](P p, V) { prices(p).capacity.emplace_back(); }, kCapacityPrice, kList},
  {"caps", optional, [](P p, V) { prices(p).caps.emplace_back(); }, kCapPrice, kList},
  {"shortage", optional, [](P p, V) { prices(p).shortage.emplace_back(); }, kShortagePrice, kList},
};

constexpr PlanField kPlan[]{
  {"version", optional, [](P p, V v) { p.version = read_version(v); }},
  {"shipments", required, add_shipment, kShipment, kList},
  {"status", required, [](P p, V v) { p.complete = v.as_choice(kStatusNames) == 0; }},
  {"model", required, nullptr, kModel},
  {"metrics", required, nullptr, kMetrics},
  {"unfulfilled", required, [](P p, V) { p.unfulfilled.emplace_back(); }, kUnfulfilled, kList},
  {"warnings", optional, [](P p, V v) { p.warnings.emplace_back(v.text); }, {}, kList},
  {"prices", optional, [](P p, V) { p.prices.emplace(); }, kPrices},
};
// clang-format on

}  // namespace

const PlanField& plan_field() {
  static constexpr PlanField kRoot{.need = required, .members = kPlan};
  return kRoot;
}

}  // namespace domsolve
