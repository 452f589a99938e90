#include "domsolve/formats/plan_csv.hpp"

#include <algorithm>
#include <ostream>

#include "domsolve/formats/chunked_text.hpp"
#include "domsolve/formats/csv_text.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::string number_cell(const std::optional<double>& value, int decimals = kMoneyDecimals) {
  return value ? format_decimal(*value, decimals) : "";
}

// The cells of a row, ready to be written.
struct Row {
  std::string order, line, item, quantity, status, store, method, days, km, package_cost, line_cost, reason;
  std::string day, parcel, service, zone, kg, parcel_cost, carton, parts;
};

struct Column {
  std::string_view name;
  std::string Row::*cell;
};

// clang-format off
constexpr std::array<Column, 20> kColumns{{
    {"order", &Row::order}, {"line", &Row::line}, {"item", &Row::item}, {"quantity", &Row::quantity},
    {"status", &Row::status}, {"store", &Row::store}, {"method", &Row::method}, {"days", &Row::days}, {"km", &Row::km},
    {"package_cost", &Row::package_cost}, {"line_cost", &Row::line_cost}, {"reason", &Row::reason},
    {"day", &Row::day}, {"parcel", &Row::parcel}, {"service", &Row::service}, {"zone", &Row::zone}, {"kg", &Row::kg},
    {"parcel_cost", &Row::parcel_cost}, {"carton", &Row::carton}, {"parts", &Row::parts}}};
// clang-format on
constexpr std::array<std::size_t, 3> kColumnsOfVersion{12, 18, kColumns.size()};

class RowWriter {
 public:
  RowWriter(std::string& out, const Batch& batch, const Plan& plan)
      : out_(out), batch_(batch), plan_(plan), columns_(kColumns.data(), kColumnsOfVersion.at(plan.version - 1)) {}

  void write_header() {
    Row header;
    for (const Column& column : columns_) header.*column.cell = column.name;
    write(header);
  }

  void write_orders(Range orders) {
    const auto order_of = [this](const Unfulfilled& missing) { return batch_.lines[missing.line].order; };
    auto shipment = std::ranges::lower_bound(plan_.shipments, OrderIndex{orders.begin}, {}, &Shipment::order);
    auto missing = std::ranges::lower_bound(plan_.unfulfilled, OrderIndex{orders.begin}, {}, order_of);
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      for (; shipment != plan_.shipments.end() && shipment->order == order; ++shipment) write_shipment(*shipment);
      for (; missing != plan_.unfulfilled.end() && order_of(*missing) == order; ++missing) {
        Row row{.status = "unfulfilled",
                .reason = std::string(kReasonNames[static_cast<std::size_t>(missing->reason)])};
        name_line(row, missing->line, missing->quantity);
        write(row);
      }
    }
  }

 private:
  void write(const Row& row) {
    for (const Column& column : columns_) {
      if (const std::string& cell = row.*column.cell; !cell.empty()) out_ += cell;
      out_ += ',';
    }
    out_.back() = '\r';
    out_ += '\n';
  }

  void name_line(Row& row, LineIndex line, Quantity quantity) const {
    row.order = text_cell(batch_.orders[batch_.lines[line].order].id);
    row.line = text_cell(batch_.line_id(line));
    row.item = text_cell(batch_.items[batch_.lines[line].item].id);
    row.quantity = format_quantity(quantity);
    std::string parts;
    for (const KitPart& part : batch_.parts_of(batch_.lines[line].item)) {
      parts +=
          (parts.empty() ? "" : "|") + format_quantity(part.drawn_by(quantity)) + " x " + batch_.items[part.item].id;
    }
    row.parts = text_cell(parts);
  }

  void write_shipment(const Shipment& shipment) {
    const Route route = find_route(batch_, batch_.orders[shipment.order], shipment.store, shipment.day);
    const std::span<const Parcel> parcels = slice(plan_.parcels, shipment.parcels);
    double package_cost = route.package.cost;
    for (const Parcel& parcel : parcels) package_cost += parcel.cost;
    const std::uint32_t method = route.rate == kNone ? kNone : batch_.rates[route.rate].method;
    Row row{.status = "shipped",
            .store = text_cell(batch_.stores[shipment.store].id),
            .method = method == kNone ? "" : text_cell(batch_.methods[method]),
            .days = number_cell(delivery_days(batch_, route)),
            .km = number_cell(route.km, 1),
            .package_cost = format_decimal(package_cost),
            .day = std::to_string(shipment.day)};
    if (parcels.empty()) write_lines(row, route, slice(plan_.shipped_lines, shipment.lines));
    for (const Parcel& parcel : parcels) {
      const Service& service = batch_.services[parcel.service];
      row.method = text_cell(batch_.methods[service.method == kNone ? service.name : service.method]);
      row.days = format_decimal(parcel.days);
      row.parcel = std::to_string(&parcel - parcels.data() + 1);
      row.service = text_cell(batch_.methods[service.name]);
      row.zone = text_cell(service.zone_prices[parcel.zone].name);
      row.kg = format_decimal(parcel.kg);
      row.carton = parcel.carton == kNone ? "" : text_cell(batch_.cartons[parcel.carton].id);
      row.parcel_cost = format_decimal(parcel.cost);
      write_lines(row, route, slice(plan_.parcel_lines, parcel.lines));
    }
  }

  void write_lines(Row& row, const Route& route, std::span<const ShippedLine> parts) {
    for (const ShippedLine& part : parts) {
      const Line& line = batch_.lines[part.line];
      const StockIndex stock = batch_.find_stock(route.store, line.item);
      const StockRow source = stock == kNone ? StockRow{route.store, line.item} : batch_.stock[stock];
      name_line(row, part.line, part.quantity);
      row.line_cost = format_decimal(unit_charge(batch_, route, line, source).cost * to_units(part.quantity));
      write(row);
      // These are on their first row only, so that the columns add up.
      row.package_cost = '0';
      if (!row.parcel_cost.empty()) row.parcel_cost = '0';
    }
  }

  std::string& out_;
  const Batch& batch_;
  const Plan& plan_;
  std::span<const Column> columns_;
};

}  // namespace

void write_plan_csv(std::ostream& out, const Batch& batch, const Plan& plan) {
  // Without the mark, Excel reads the file in the local code page.
  std::string header = "\ufeff";
  RowWriter(header, batch, plan).write_header();
  out << header;
  format_in_chunks(
      size32(batch.orders), [&](Range orders, std::string& text) { RowWriter(text, batch, plan).write_orders(orders); },
      [&](std::string_view text) { return static_cast<bool>(out << text); });
}

}  // namespace domsolve
