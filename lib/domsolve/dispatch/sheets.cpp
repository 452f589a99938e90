#include "domsolve/dispatch/sheets.hpp"

#include <algorithm>
#include <ostream>

#include "domsolve/formats/csv_text.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Headers = std::vector<std::string>;

// A discount of -5.00 is a number to a spreadsheet too, and must stay one.
bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' && text.find_first_not_of("0123456789.,", 1) == std::string_view::npos;
}

class SheetWriter {
 public:
  // An export's header that is also one of ours gives way, so that a program finds ours.
  SheetWriter(std::ostream& out, const Headers& before, const Headers& exported, const Headers& after) : out_(out) {
    out_ << "\ufeff";  // without it, Excel reads the file in the local code page
    for (const std::string& header : before) add(header);
    for (const std::string& header : exported) {
      add(std::ranges::count(before, header) + std::ranges::count(after, header) > 0 ? header + " (export)" : header);
    }
    for (const std::string& header : after) add(header);
    end_row();
  }

  void add(std::string_view text) {
    if (!text.empty()) row_ += text_cell(text);
    row_ += ',';
  }
  void add_exported(std::string_view text) {
    if (!is_negative_number(text)) return add(text);
    const std::string_view quote = text.find(',') == std::string_view::npos ? "" : "\"";
    row_.append(quote).append(text).append(quote) += ',';
  }
  void add_number(std::optional<double> value) { add(value ? format_decimal(*value) : ""); }
  void end_row() {
    row_.back() = '\r';
    out_ << row_ << '\n';
    row_.clear();
  }

 private:
  std::ostream& out_;
  std::string row_;
};

// With enough digits that a seventh of a box is a whole piece again.
std::string own_quantity(const Papers& papers, LineIndex line, Quantity quantity) {
  const double scale = papers.origins[line].scale;
  return scale == 1 ? format_quantity(quantity) : format_decimal(to_units(quantity) / scale, 9);
}

// The columns by which a shop knows a line: its ids, and a quantity of it.
class LineIds {
 public:
  explicit LineIds(const Papers& papers) : papers_(papers), table_(papers.orders.table()) {}

  static Headers headers(const Headers& further) {
    Headers all{"order", "line", "item", "quantity"};
    all.insert(all.end(), further.begin(), further.end());
    return all;
  }
  [[nodiscard]] Headers exported_headers() const {
    Headers headers;
    for (const std::size_t column : papers_.orders.id_columns()) headers.push_back(papers_.orders.headers()[column]);
    return headers;
  }

  // A row has these first, then the sheet's own, and then those of end_row.
  void begin_row(SheetWriter& sheet, LineIndex line, Quantity quantity) {
    row_ = papers_.origins[line].row;
    cells_ = papers_.orders.cells(row_);
    for (const std::size_t key : keys_) {
      const std::optional<std::size_t> column = papers_.orders.column_of(row_, key, cells_);
      sheet.add_exported(column ? cells_[*column] : table_.cell(row_, key));
    }
    sheet.add(own_quantity(papers_, line, quantity));
  }
  void end_row(SheetWriter& sheet) const {
    sheet.add(table_.part_of(row_).file);
    sheet.add(std::to_string(table_.row_number(row_)));
    for (const std::size_t column : papers_.orders.id_columns()) sheet.add_exported(cells_[column]);
    sheet.end_row();
  }

 private:
  const Papers& papers_;
  const Table& table_;
  const std::array<std::size_t, 3> keys_{table_.index("order"), table_.index("line"), table_.index("item")};
  std::uint32_t row_ = 0;
  OrderExport::Cells cells_;
};

// Order by order: what each package holds, and then what does not ship.
template <class OnShipped, class OnMissing>
void for_each_part(const Papers& papers, const OnShipped& on_shipped, const OnMissing& on_missing) {
  const Plan& plan = papers.plan;
  auto package = plan.shipments.begin();
  auto missing = plan.unfulfilled.begin();
  for (OrderIndex order = 0; order < size32(papers.batch.orders); ++order) {
    for (; package != plan.shipments.end() && package->order == order; ++package) {
      for (const ShippedLine& shipped : slice(plan.shipped_lines, package->lines)) on_shipped(*package, shipped);
    }
    for (; missing != plan.unfulfilled.end() && papers.batch.lines[missing->line].order == order; ++missing) {
      on_missing(*missing);
    }
  }
}

std::string why_later(const Papers& papers, const Shipment& package, const ShippedLine& shipped) {
  const Batch& batch = papers.batch;
  const ItemIndex item = batch.lines[shipped.line].item;
  const StockIndex stock = batch.find_stock(package.store, item, papers.day);
  const std::string text = "It leaves on day " + std::to_string(package.day);
  if (batch.stores[package.store].is_closed_on(papers.day)) return text + ": the store is closed.";
  if (stock == kNone || batch.stock[stock].available < shipped.quantity) return text + ": its stock is yet to arrive.";
  return text + ", for want of stock or capacity, or to go with the rest of its package.";
}

}  // namespace

void write_orders_sheet(std::ostream& out, const Papers& papers, const StoreWork& work) {
  const OrderExport& orders = papers.orders;
  const Table& table = orders.table();
  const std::size_t quantity_key = table.index("quantity");
  const std::size_t open_key = table.index("open_quantity");
  const std::size_t pieces_key = table.index("stock_quantity");
  const std::array done_keys{table.index("shipped_quantity"), table.index("cancelled_quantity"),
                             table.index("refunded_quantity")};
  // Such a file was imported with --set orders.quantity.
  const bool lacks_quantity = std::ranges::any_of(table.parts(), [quantity_key](const TablePart& part) {
    return part.file_rows && part.fields[quantity_key].positions.empty();
  });
  Headers added{"store", "day", "package"};
  if (lacks_quantity) added.insert(added.begin(), "quantity");
  SheetWriter sheet(out, {}, orders.headers(), added);
  for (const Shipment* package : work.packages) {
    for (const ShippedLine& shipped : slice(papers.plan.shipped_lines, package->lines)) {
      const std::uint32_t row = papers.origins[shipped.line].row;
      const std::string quantity = own_quantity(papers, shipped.line, shipped.quantity);
      const std::string pieces = format_quantity(shipped.quantity);
      OrderExport::Cells cells = orders.cells(row);
      const auto replace = [&](std::size_t key, std::string_view text) {
        const std::optional<std::size_t> column = orders.column_of(row, key, cells);
        if (column && (key == quantity_key || !cells[*column].empty())) cells[*column] = text;
      };
      // Whichever of its quantities a program reads, and whatever it takes off, it finds this store's.
      replace(quantity_key, quantity);
      replace(open_key, quantity);
      if (papers.origins[shipped.line].scale != 1) replace(pieces_key, pieces);
      for (const std::size_t key : done_keys) {
        if (table.number(row, key).value_or(0) != 0) replace(key, "0");
      }
      for (const std::string_view cell : cells) sheet.add_exported(cell);
      if (lacks_quantity) sheet.add(quantity);
      sheet.add(papers.batch.stores[work.store].id);
      sheet.add(std::to_string(package->day));
      sheet.add(papers.package_id(*package));
      sheet.end_row();
    }
  }
}

void write_parcels_sheet(std::ostream& out, const Papers& papers, const StoreWork& work) {
  const std::vector<OrderExport::AddressColumn>& addresses = papers.orders.address_columns();
  Headers exported;
  for (const OrderExport::AddressColumn& address : addresses)
    exported.push_back(papers.orders.headers()[address.column]);
  SheetWriter sheet(out, {"package", "order", "service", "carton", "weight_kg", "length_cm", "width_cm", "height_cm"},
                    exported, {"parcel", "parcels"});
  for (const Shipment* package : work.packages) {
    const OrderExport::Cells cells = papers.order_cells(*package);
    const std::vector<LabelledParcel> parcels = papers.parcels_of(*package);
    for (const LabelledParcel& parcel : parcels) {
      sheet.add(papers.package_id(*package));
      sheet.add_exported(papers.batch.orders[package->order].id);
      sheet.add(parcel.service);
      sheet.add(parcel.carton == nullptr ? "" : parcel.carton->id);
      sheet.add_number(parcel.kg);
      for (std::size_t side = 0; side < 3; ++side) {
        sheet.add_number(parcel.sides ? std::optional((*parcel.sides)[side]) : std::nullopt);
      }
      for (const OrderExport::AddressColumn& address : addresses) sheet.add_exported(cells[address.column]);
      sheet.add(std::to_string(&parcel - parcels.data() + 1));
      sheet.add(std::to_string(parcels.size()));
      sheet.end_row();
    }
  }
}

void write_picks_sheet(std::ostream& out, const Papers& papers, const std::vector<ItemToPick>& picks) {
  SheetWriter sheet(out, {"item", "quantity", "title", "bin"}, {}, {});
  for (const ItemToPick& pick : picks) {
    sheet.add(papers.batch.items[pick.item].id);
    sheet.add(format_quantity(pick.quantity));
    sheet.add(papers.shelves.title(pick.item));
    sheet.add(pick.bins);
    sheet.end_row();
  }
}

void write_assignments_sheet(std::ostream& out, const Papers& papers, const std::vector<std::string>& folders) {
  LineIds ids(papers);
  SheetWriter sheet(out, LineIds::headers({"store", "day", "package", "folder", "file", "row"}), ids.exported_headers(),
                    {});
  const auto on_shipped = [&](const Shipment& package, const ShippedLine& shipped) {
    ids.begin_row(sheet, shipped.line, shipped.quantity);
    sheet.add(papers.batch.stores[package.store].id);
    sheet.add(std::to_string(package.day));
    sheet.add(papers.package_id(package));
    sheet.add(folders[package.store]);
    ids.end_row(sheet);
  };
  for_each_part(papers, on_shipped, [&](const Unfulfilled& missing) {
    ids.begin_row(sheet, missing.line, missing.quantity);
    for (int column = 0; column < 4; ++column) sheet.add("");
    ids.end_row(sheet);
  });
}

void write_waiting_sheet(std::ostream& out, const Papers& papers) {
  LineIds ids(papers);
  SheetWriter sheet(out, LineIds::headers({"store", "day", "reason", "why", "file", "row"}), ids.exported_headers(),
                    {});
  const auto on_shipped = [&](const Shipment& package, const ShippedLine& shipped) {
    if (package.day <= papers.day) return;
    ids.begin_row(sheet, shipped.line, shipped.quantity);
    sheet.add(papers.batch.stores[package.store].id);
    sheet.add(std::to_string(package.day));
    sheet.add("later_day");
    sheet.add(why_later(papers, package, shipped));
    ids.end_row(sheet);
  };
  for_each_part(papers, on_shipped, [&](const Unfulfilled& missing) {
    ids.begin_row(sheet, missing.line, missing.quantity);
    sheet.add("");
    sheet.add("");
    sheet.add(kReasonNames[static_cast<std::size_t>(missing.reason)]);
    sheet.add(reason_words(missing.reason));
    ids.end_row(sheet);
  });
}

}  // namespace domsolve
