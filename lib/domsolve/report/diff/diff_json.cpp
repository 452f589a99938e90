#include "domsolve/report/diff/diff_json.hpp"

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void add_side(JsonLine& order, std::string_view key, const std::optional<PlanDiff::Side>& side, int version) {
  if (!side) return;
  JsonLine json = order.object(key);
  json.raw("cost", format_decimal(side->cost)).raw("units", format_decimal(side->units));
  for (JsonLine stores = json.list("stores"); const std::string& store : side->stores) stores.text(store);
  if (version == 1) return;
  std::string days;
  for (const std::int64_t day : side->days) days += (days.empty() ? "" : ", ") + std::to_string(day);
  json.raw("days", "[" + days + "]").raw("parcels", std::to_string(side->parcels));
  for (JsonLine services = json.list("services"); const std::string& service : side->services) services.text(service);
  if (version == 2) return;
  for (JsonLine cartons = json.list("cartons"); const std::string& carton : side->cartons) cartons.text(carton);
}

void add_spends(JsonOutline& json, std::string_view list_key, std::string_view id_key,
                const std::map<std::string, PlanDiff::SpendChange>& by_id) {
  const std::vector<std::pair<std::string, PlanDiff::SpendChange>> spends(by_id.begin(), by_id.end());
  json.list(list_key, size32(spends), [&](std::uint32_t index, std::string& text) {
    const auto& [id, change] = spends[index];
    JsonLine line(text);
    line.text(id_key, id);
    for (const auto& [key, spend] : {std::pair("old", change.before), std::pair("new", change.after)}) {
      line.object(key).raw("parcels", std::to_string(spend.parcels)).raw("cost", format_decimal(spend.cost));
    }
  });
}

void add_figures(JsonOutline& json, const PlanDiff& diff) {
  for (const PlanDiff::Figure& figure : diff.figures) {
    json.line(figure.name, [&figure](JsonLine& line) {
      line.raw("old", format_exact(figure.before)).raw("new", format_exact(figure.after));
      line.raw("change", format_decimal(figure.after - figure.before)).flag("regression", figure.regressed);
    });
  }
}

}  // namespace

void write_diff_json(std::ostream& out, const PlanDiff& diff) {
  JsonOutline::write(out, [&diff](JsonOutline& json) {
    json.raw("regression", diff.regressed() ? "true" : "false");
    json.raw("tolerance", format_exact(diff.tolerance));
    json.raw("out_of_proportion", diff.disproportion ? "true" : "false");
    json.outline("metrics", [&diff](JsonOutline& metrics) { add_figures(metrics, diff); });
    if (diff.version > 1) add_spends(json, "services", "service", diff.services);
    if (diff.version > 2) add_spends(json, "cartons", "carton", diff.cartons);
    json.list("notes", size32(diff.notes),
              [&diff](std::uint32_t index, std::string& text) { append_json_string(text, diff.notes[index]); });
    json.list("orders", size32(diff.orders), [&diff](std::uint32_t index, std::string& text) {
      const PlanDiff::ChangedOrder& order = diff.orders[index];
      JsonLine line(text);
      line.text("order", order.id).text("change", PlanDiff::kChangeNames[static_cast<std::size_t>(order.change)]);
      add_side(line, "old", order.before, diff.version);
      add_side(line, "new", order.after, diff.version);
    });
  });
}

}  // namespace domsolve
