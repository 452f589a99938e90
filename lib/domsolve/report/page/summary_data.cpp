#include <algorithm>
#include <functional>
#include <map>

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/report/page/flow_map.hpp"
#include "domsolve/report/page/page_data.hpp"
#include "domsolve/report/page/page_tables.hpp"
#include "domsolve/report/page/restock.hpp"
#include "domsolve/report/saving.hpp"
#include "domsolve/report/shortfall.hpp"
#include "domsolve/report/split_advice.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostItems = 200;
constexpr std::size_t kMostInvalid = 1000;
constexpr std::size_t kMostRestock = 50;
constexpr std::size_t kMostFlows = 1200;
constexpr std::size_t kPackageClasses = 8;  // the last is "or more"

template <class Names, class Enum>
std::string_view name_in(const Names& names, Enum value) {
  return names[static_cast<std::size_t>(value)];
}

void add_model(JsonLine json, const Model& model) {
  json.text("objective", name_in(kObjectiveNames, model.objective)).text("split", name_in(kSplitNames, model.split));
  json.flag("whole_orders", model.whole_orders).text("algorithm", name_in(kAlgorithmNames, model.algorithm));
}

void add_metrics(JsonLine json, const Metrics& metrics) {
  json.raw("cost", number(metrics.cost)).raw("revenue", number(metrics.revenue)).raw("profit", number(metrics.profit));
  json.raw("packages", number(metrics.packages));
  json.raw("units_ordered", number(metrics.units_ordered)).raw("units_shipped", number(metrics.units_shipped));
  json.raw("units_oversold", number(metrics.units_oversold));
  json.raw("parcels", number(metrics.parcels)).raw("penalty", number(metrics.penalty));
  if (metrics.bound) json.raw("bound", number(*metrics.bound));
  if (metrics.gap) json.raw("gap", format_exact(*metrics.gap));
  if (metrics.stopped_by) json.text("stopped_by", name_in(kStopReasonNames, *metrics.stopped_by));
}

void add_stages(JsonLine list, const Metrics& metrics) {
  for (const Stage& stage : metrics.stages) {
    JsonLine json = list.object();
    json.text("name", stage.name).raw("objective", number(stage.objective));
    if (stage.units_shipped) json.raw("units", number(*stage.units_shipped));
    json.raw("units_oversold", number(stage.units_oversold)).raw("penalty", number(stage.penalty));
  }
}

void add_orders(JsonLine json, const Batch& batch, const Plan& plan) {
  std::vector<std::size_t> packages(batch.orders.size());
  for (const Shipment& shipment : plan.shipments) ++packages[shipment.order];
  std::array<std::size_t, kPackageClasses> classes{};
  for (const std::size_t count : packages) ++classes[std::min(count, kPackageClasses - 1)];
  std::string by_packages;
  for (const std::size_t count : classes) (by_packages += by_packages.empty() ? '[' : ',') += number(count);

  json.raw("count", number(batch.orders.size())).raw("by_packages", by_packages + "]");
  json.raw("short", number(short_orders(batch, plan)));
}

void add_saving(JsonLine json, const Saving& saving) {
  json.text("against", saving.base_words()).text("shipping", shipping_change_words(saving));
  json.raw("money", number(saving.money)).raw("base_money", number(saving.base_money));
  json.raw("penalty", number(saving.penalty));
  if (saving.units) json.raw("units", number(*saving.units));
}

void add_assignments(JsonLine json, const Batch& batch, const AssignmentReport& report) {
  json.raw("lines", number(report.lines)).raw("moved", number(report.lines_moved));
  {
    JsonLine causes = json.list("causes");
    for (std::size_t index = 0; index < AssignmentReport::kCauseNames.size(); ++index) {
      const auto cause = static_cast<AssignmentReport::Cause>(index);
      JsonLine entry = causes.object();
      entry.text("label", cause_label(cause)).text("meaning", cause_words(cause));
      entry.raw("lines", number(std::ranges::count(report.invalid, cause, &AssignmentReport::Invalid::cause)));
    }
  }
  JsonLine list = json.list("invalid");
  for (const auto& [index, cause] : std::span(report.invalid).first(std::min(report.invalid.size(), kMostInvalid))) {
    const Line& line = batch.lines[index];
    JsonLine entry = list.object();
    entry.text("order", batch.orders[line.order].id).text("line", batch.line_id(index));
    entry.text("item", batch.items[line.item].id).raw("cause", number(static_cast<std::size_t>(cause)));
    entry.text("store", line.assigned_store == kNone ? "" : batch.stores[line.assigned_store].id);
  }
}

// Of the unfulfilled lines of one reason or one item.
struct Loss {
  ItemIndex item = 0;
  double units = 0;
  double sales = 0;
  std::size_t lines = 0;
  std::array<std::uint32_t, kReasonNames.size()> lines_by_reason{};

  void add(const Line& line, const Unfulfilled& entry) {
    item = line.item;
    units += to_units(entry.quantity);
    sales += line.price * to_units(entry.quantity);
    ++lines;
    ++lines_by_reason[static_cast<std::size_t>(entry.reason)];
  }

  [[nodiscard]] Reason main_reason() const {
    return static_cast<Reason>(std::ranges::max_element(lines_by_reason) - lines_by_reason.begin());
  }

  void write(JsonLine& json) const {
    json.raw("reason", number(static_cast<std::size_t>(main_reason()))).raw("lines", number(lines));
    json.raw("units", number(units)).raw("sales", number(sales));
  }
};

template <class KeyOf>
std::vector<Loss> losses_by(const Batch& batch, const Plan& plan, const KeyOf& key_of) {
  std::map<std::uint32_t, Loss> groups;
  for (const Unfulfilled& entry : plan.unfulfilled) groups[key_of(entry)].add(batch.lines[entry.line], entry);
  std::vector<Loss> losses;
  losses.reserve(groups.size());
  for (const auto& group : groups) losses.push_back(group.second);
  std::ranges::stable_sort(losses, std::greater{}, [](const Loss& loss) { return std::pair(loss.lines, loss.units); });
  return losses;
}

void add_reasons(JsonLine list, const Batch& batch, const Plan& plan) {
  const auto reason_of = [](const Unfulfilled& entry) { return static_cast<std::uint32_t>(entry.reason); };
  for (const Loss& loss : losses_by(batch, plan, reason_of)) {
    JsonLine json = list.object();
    loss.write(json);
  }
}

void add_reason_words(JsonLine list) {
  for (std::size_t index = 0; index < kReasonNames.size(); ++index) {
    const auto reason = static_cast<Reason>(index);
    list.object()
        .text("name", kReasonNames[index])
        .text("label", reason_label(reason))
        .text("meaning", reason_words(reason));
  }
}

// One warning is about today's routing, and no fault of the plan. The page has a table for that.
void add_warnings(JsonLine list, const Plan& plan) {
  for (const std::string& warning : plan.warnings) {
    if (!plan.metrics.assignments || !warning.starts_with("assigned_store oversells")) list.text(warning);
  }
}

void add_items(JsonLine& json, const Batch& batch, const Plan& plan) {
  std::vector<Loss> losses =
      losses_by(batch, plan, [&batch](const Unfulfilled& entry) { return batch.lines[entry.line].item; });
  json.raw("items_short", number(losses.size()));
  losses.resize(std::min(losses.size(), kMostItems));
  JsonLine list = json.list("items");
  for (const Loss& loss : losses) loss.write(list.object().text("item", batch.items[loss.item].id));
}

void add_restock(JsonLine list, const Batch& batch, const std::vector<Restock>& advice) {
  for (const Restock& entry : advice) {
    JsonLine json = list.object();
    json.text("item", batch.items[entry.item].id).raw("worth", number(entry.worth)).raw("units", number(entry.units));
    if (entry.store != kNone) json.text("store", batch.stores[entry.store].id);
  }
}

template <class Point>
JsonLine& add_point(JsonLine&& json, const Point& point) {
  return json.raw("lat", format_decimal(point.lat, 4)).raw("lon", format_decimal(point.lon, 4));
}

void add_map(JsonLine json, const FlowMap& map) {
  json.raw("flows_left_out", number(map.flows_left_out));
  for (JsonLine sites = json.list("sites"); const FlowMap::Site& site : map.sites) {
    add_point(sites.object(), site).raw("store", number(site.store));
  }
  for (JsonLine areas = json.list("areas"); const FlowMap::Area& area : map.areas) {
    add_point(areas.object(), area).raw("orders", number(area.orders)).raw("short", number(area.short_orders));
  }
  for (JsonLine flows = json.list("flows"); const FlowMap::Flow& flow : map.flows) {
    flows.object()
        .raw("store", number(flow.store))
        .raw("area", number(flow.area))
        .raw("packages", number(flow.packages));
  }
}

void add_summary(JsonLine json, const Batch& batch, const Plan& plan) {
  add_model(json.object("model"), plan.model);
  add_metrics(json.object("metrics"), plan.metrics);
  add_stages(json.list("stages"), plan.metrics);
  add_warnings(json.list("warnings"), plan);
  add_orders(json.object("orders"), batch, plan);
  if (const std::optional<Saving> saving = saving_of(batch, plan)) add_saving(json.object("saving"), *saving);
  if (plan.metrics.assignments) add_assignments(json.object("assignments"), batch, *plan.metrics.assignments);
  const Usage usage(batch, plan);
  const Valuation worth(batch, plan, usage);
  add_loads(json, batch, plan, usage, worth);
  add_shelves(json, batch, usage);
  add_spend(json.list("services"), batch, plan);
  add_cartons_and_fees(json, batch, plan);
  add_caps(json, batch, usage, worth);
  add_penalty_totals(json.list("penalties"), batch, plan, usage);
  for (JsonLine advice = json.list("split_advice"); const SplitAdvice& entry : advise_splits(batch, plan)) {
    advice.text(advice_words(batch, entry));
  }
  if (plan.metrics.fill_bound) json.text("room_to_ship", room_to_ship_words(batch, plan.metrics));
  add_reason_words(json.list("reason_words"));
  add_reasons(json.list("reasons"), batch, plan);
  add_items(json, batch, plan);
  json.flag("has_prices", plan.prices.has_value()).flag("priced", worth.is_money());
  add_restock(json.list("restock"), batch, advise_restock(batch, plan, usage, worth, kMostRestock));
  add_map(json.object("map"), map_flows(batch, plan, kMostFlows));
}

}  // namespace

std::string summary_data(const Batch& batch, const Plan& plan) {
  std::string text;
  add_summary(JsonLine(text), batch, plan);
  return text;
}

}  // namespace domsolve
