#include "domsolve/formats/plan_csv.hpp"

#include <csv.h>

#include <algorithm>
#include <ostream>

#include "domsolve/model/route.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool starts_formula(std::string_view text) {
  // The last four are the full-width forms, which spreadsheets in East Asian languages run too.
  constexpr std::array<std::string_view, 8> kSigns{"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
  return std::ranges::any_of(kSigns, [text](std::string_view sign) { return text.starts_with(sign); });
}

// A spreadsheet that expects semicolons or tabs cuts a cell at those, quoted or not, so every piece is guarded.
std::string without_formulas(std::string_view text) {
  std::string safe;
  bool piece_starts = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (piece_starts && starts_formula(text.substr(at))) safe += '\'';
    safe += letter;
    const bool cuts = letter == ';' || letter == '\t' || letter == '\r' || letter == '\n';
    piece_starts = cuts || (piece_starts && (letter == ' ' || letter == '"'));
  }
  return safe;
}

std::string text_cell(std::string_view text) {
  std::string safe = without_formulas(text);
  if (safe.find_first_of(",;\"\t\r\n") == std::string::npos) return safe;
  std::string quoted(csv_write(nullptr, 0, safe.data(), safe.size()), '\0');
  csv_write(quoted.data(), quoted.size(), safe.data(), safe.size());
  return quoted;
}

std::string number_cell(const std::optional<double>& value, int decimals = kMoneyDecimals) {
  return value ? format_decimal(*value, decimals) : "";
}

void write_row(std::ostream& out, std::initializer_list<std::string_view> cells) {
  std::string row;
  for (const std::string_view cell : cells) row.append(cell) += ',';
  row.back() = '\r';
  out << row << '\n';
}

void write_shipment(std::ostream& out, const Batch& batch, const Plan& plan, const Shipment& shipment) {
  const Order& order = batch.orders[shipment.order];
  const Route route = find_route(batch, order, shipment.store);
  const std::uint32_t method = route.rate == kNone ? kNone : batch.rates[route.rate].method;
  const std::string method_cell = method == kNone ? "" : text_cell(batch.methods[method]);
  const std::string days = number_cell(delivery_days(batch, route));
  const std::string km = number_cell(route.km, 1);
  // On the package's first row only, so that the column adds up.
  std::string package_cost = format_decimal(route.package.cost);
  for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) {
    const ItemIndex item = batch.lines[part.line].item;
    const StockIndex stock = batch.find_stock(shipment.store, item);
    const StockRow row = stock == kNone ? StockRow{shipment.store, item} : batch.stock[stock];
    write_row(
        out,
        {text_cell(order.id), text_cell(batch.line_id(part.line)), text_cell(batch.items[item].id),
         format_quantity(part.quantity), "shipped", text_cell(batch.stores[shipment.store].id), method_cell, days, km,
         package_cost,
         format_decimal(unit_charge(batch, route, batch.lines[part.line], row).cost * to_units(part.quantity)), ""});
    package_cost = format_decimal(0);
  }
}

void write_unfulfilled(std::ostream& out, const Batch& batch, const Unfulfilled& missing) {
  const Line& line = batch.lines[missing.line];
  write_row(out, {text_cell(batch.orders[line.order].id), text_cell(batch.line_id(missing.line)),
                  text_cell(batch.items[line.item].id), format_quantity(missing.quantity), "unfulfilled", "", "", "",
                  "", "", "", kReasonNames[static_cast<std::size_t>(missing.reason)]});
}

}  // namespace

void write_plan_csv(std::ostream& out, const Batch& batch, const Plan& plan) {
  // Without the mark, Excel reads the file in the local code page.
  out << "\ufeff";
  write_row(out, {"order", "line", "item", "quantity", "status", "store", "method", "days", "km", "package_cost",
                  "line_cost", "reason"});
  auto shipment = plan.shipments.begin();
  auto missing = plan.unfulfilled.begin();
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    for (; shipment != plan.shipments.end() && shipment->order == order; ++shipment) {
      write_shipment(out, batch, plan, *shipment);
    }
    for (; missing != plan.unfulfilled.end() && batch.lines[missing->line].order == order; ++missing) {
      write_unfulfilled(out, batch, *missing);
    }
  }
}

}  // namespace domsolve
