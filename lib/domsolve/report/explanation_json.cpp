#include "domsolve/report/explanation_json.hpp"

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void add_known(JsonLine& json, std::string_view key, const std::optional<double>& value,
               int decimals = kMoneyDecimals) {
  if (value) json.raw(key, format_decimal(*value, decimals));
}

void add_line(JsonLine& json, const Batch& batch, LineIndex line, Quantity quantity) {
  json.text("line", batch.line_id(line)).text("item", batch.items[batch.lines[line].item].id);
  json.raw("quantity", format_quantity(quantity));
}

void add_obstacle(JsonLine json, const Batch& batch, const Obstacle& obstacle) {
  json.text("cause", kCauseNames[static_cast<std::size_t>(obstacle.cause)]).text("text", obstacle.text);
  if (!obstacle.rule.empty()) json.text("rule", obstacle.rule);
  add_known(json, "price", obstacle.price);
  if (!obstacle.items.empty()) {
    JsonLine items = json.list("items");
    for (const ItemIndex item : obstacle.items) items.text(batch.items[item].id);
  }
  if (obstacle.cause != Cause::stock_taken) return;
  json.raw("more_orders", std::to_string(obstacle.more_takers));
  JsonLine orders = json.list("orders");
  for (const Obstacle::Taker& taker : obstacle.takers) {
    orders.object().text("order", batch.orders[taker.order].id).raw("quantity", format_quantity(taker.quantity));
  }
}

void add_stores(JsonLine list, const Batch& batch, const std::vector<Alternative>& stores, bool compared) {
  for (const Alternative& store : stores) {
    JsonLine json = list.object();
    json.text("store", batch.stores[store.store].id);
    add_known(json, "km", store.km, 3);
    add_known(json, "cost", store.cost);
    if (compared) json.flag("nearer", store.nearer).flag("cheaper", store.cheaper);
    JsonLine reasons = json.list("why_not");
    for (const Obstacle& obstacle : store.obstacles) add_obstacle(reasons.object(), batch, obstacle);
  }
}

void add_package(JsonLine json, const Batch& batch, const Explanation::Package& package) {
  json.text("store", batch.stores[package.store].id).raw("cost", format_decimal(package.cost));
  json.raw("package_cost", format_decimal(package.package_cost));
  if (package.method != kNone) json.text("method", batch.methods[package.method]);
  add_known(json, "days", package.days);
  add_known(json, "km", package.km, 3);
  {
    JsonLine lines = json.list("lines");
    for (const Explanation::Part& part : package.parts) {
      JsonLine line = lines.object();
      add_line(line, batch, part.line, part.quantity);
      line.raw("cost", format_decimal(part.cost));
    }
  }
  add_stores(json.list("passed_over"), batch, package.passed_over, true);
}

void add_missing(JsonLine json, const Batch& batch, const Explanation::Missing& missing) {
  add_line(json, batch, missing.entry.line, missing.entry.quantity);
  json.text("reason", kReasonNames[static_cast<std::size_t>(missing.entry.reason)]).text("text", missing.text);
  add_stores(json.list("stores"), batch, missing.stores, false);
}

}  // namespace

void write_explanation_json(std::ostream& out, const Batch& batch, const Explanation& explanation) {
  JsonOutline::write(out, [&](JsonOutline& json) {
    json.text("order", batch.orders[explanation.order].id);
    json.text("status", explanation.unfulfilled.empty() ? "complete" : "partial");
    json.raw("cost", format_decimal(explanation.cost));
    json.raw("revenue", format_decimal(explanation.revenue));
    if (explanation.stores_compared) json.raw("stores_compared", std::to_string(*explanation.stores_compared));
    json.list("shipments", size32(explanation.packages), [&](std::uint32_t index, std::string& text) {
      add_package(JsonLine(text), batch, explanation.packages[index]);
    });
    if (const auto& split = explanation.split) {
      json.line("split", [&](JsonLine& line) {
        add_stores(line.text("text", split->text).list("stores"), batch, split->stores, false);
      });
    }
    json.list("unfulfilled", size32(explanation.unfulfilled), [&](std::uint32_t index, std::string& text) {
      add_missing(JsonLine(text), batch, explanation.unfulfilled[index]);
    });
  });
}

}  // namespace domsolve
