#include "domsolve/dispatch/pick_page.hpp"

#include <algorithm>
#include <ostream>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/report/html/document.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// On paper it is read at arm's length, and often printed without colour.
constexpr std::string_view kPickStyle = R"(
body { max-width: 52em; }
section { margin-bottom: 14px; }
h1, h2 { margin: 0 0 4px; font-size: 1.5em; }
h1, h2, p, address, caption, td { overflow-wrap: anywhere; }
p, address, table { margin: 0 0 12px; }
address { font-style: normal; font-size: 1.2em; }
caption { text-align: left; font-weight: 600; break-after: avoid; }
td bdi { max-width: min(22em, 48vw); font-weight: 600; }
td.number { font-weight: 600; }
.number, .tick { width: 1%; white-space: nowrap; }
.bin { width: 22%; }
td.tick::before { content: ""; display: block; width: 1em; height: 1em; margin-top: 0.2em; border: 1px solid; }
.part td:first-child { padding-left: 1.5em; }
.part bdi, .part td.number { font-weight: 400; }
@media print {
  :root { --ink: #000; --faint: #000; --rule: #999; }
  body { max-width: none; font-size: 11pt; }
  th { font-size: 9pt; }
  th, td { padding-top: 4px; padding-bottom: 4px; }
  section { margin: 0; }
  .slip { break-before: page; }
}
)";

// Control characters would not show, and some would turn the rest of the line around.
std::string shown(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(
      line, [](char letter) { return letter == '\n' || letter == '\r' || letter == '\t'; }, ' ');
  return html_text(printable(line));
}

std::string shown_id(std::string_view id) { return "<bdi>" + shown(id) + "</bdi>"; }

std::string item_cells(const Papers& papers, ItemIndex item, Quantity quantity) {
  return "<td>" + shown_id(papers.batch.items[item].id) + ' ' + shown(papers.shelves.title(item)) +
         "</td><td class=\"number\">" + format_quantity(quantity) + "</td>";
}

void write_pick_list(std::ostream& out, const Papers& papers, const StoreWork& work,
                     const std::vector<ItemToPick>& picks) {
  out << "<section id=\"picks\">\n<h1>Pick list: " << shown_id(papers.batch.stores[work.store].id) << "</h1>\n<p>";
  if (!papers.date.empty()) out << shown(papers.date) << ". ";
  if (papers.batch.horizon_days > 0) out << "Day " << std::to_string(papers.day) << " of the plan. ";
  if (picks.empty()) {
    out << "Nothing to send.</p>\n</section>\n";
    return;
  }
  QuantitySum units = 0;
  for (const ItemToPick& pick : picks) units += pick.quantity;
  out << counted(sum_to_units(units), "unit") << " of " << counted(static_cast<double>(picks.size()), "item")
      << ", for " << counted(static_cast<double>(work.packages.size()), "package") << ".</p>\n";
  const bool has_bins = !picks.front().bins.empty();
  out << "<table>\n<thead><tr><th class=\"tick\"></th>" << (has_bins ? "<th>Bin</th>" : "")
      << "<th>Item</th><th class=\"number\">Qty</th></tr></thead>\n<tbody>\n";
  for (const ItemToPick& pick : picks) {
    out << "<tr><td class=\"tick\"></td>" << (has_bins ? "<td class=\"bin\">" + shown(pick.bins) + "</td>" : "")
        << item_cells(papers, pick.item, pick.quantity) << "</tr>\n";
  }
  out << "</tbody>\n</table>\n</section>\n";
}

// One order's address, from columns that may hold those of several people.
class SlipAddress {
 public:
  SlipAddress(const OrderExport& orders, OrderExport::Cells cells)
      : columns_(orders.address_columns()), cells_(std::move(cells)) {
    for (const OrderExport::AddressColumn& column : columns_) {
      if (column.header.is_place() && !cells_[column.column].empty()) whose_ = std::min(whose_, column.header.whose);
    }
  }

  [[nodiscard]] std::vector<std::string> lines() const {
    using enum AddressPart;
    std::vector<std::string_view> names = values(name);
    for (const Addressee whose : {Addressee::recipient, Addressee::customer}) {
      if (names.empty()) names = values(name, whose);
    }
    std::vector<std::string> lines{spaced(names), spaced(values(company))};
    for (const std::string_view line : values(street)) lines.emplace_back(line);
    lines.push_back(spaced({first(city), first(region), first(postcode)}));
    lines.emplace_back(first(country));
    lines.emplace_back(first(phone));
    std::erase(lines, "");
    return lines;
  }

 private:
  static std::string spaced(const std::vector<std::string_view>& words) {
    std::string text;
    for (const std::string_view word : words) text.append(text.empty() || word.empty() ? "" : " ").append(word);
    return text;
  }

  // Without repeats, and without "12 High St" and "Flat 2" after Shopify's "12 High St, Flat 2".
  [[nodiscard]] std::vector<std::string_view> values(AddressPart part, Addressee whose) const {
    std::vector<std::string_view> found;
    for (const OrderExport::AddressColumn& column : columns_) {
      const std::string_view cell = cells_[column.column];
      if (column.header.part != part || column.header.whose != whose || cell.empty()) continue;
      const std::string piece = ", " + std::string(cell) + ',';
      const auto holds_it = [&piece](std::string_view earlier) {
        return contains(", " + std::string(earlier) + ',', piece);
      };
      if (std::ranges::none_of(found, holds_it)) found.push_back(cell);
    }
    return found;
  }
  [[nodiscard]] std::vector<std::string_view> values(AddressPart part) const {
    const std::vector<std::string_view> own = values(part, whose_);
    return own.empty() ? values(part, Addressee::unsaid) : own;
  }
  [[nodiscard]] std::string_view first(AddressPart part) const {
    const std::vector<std::string_view> all = values(part);
    return all.empty() ? std::string_view() : all[0];
  }

  const std::vector<OrderExport::AddressColumn>& columns_;
  OrderExport::Cells cells_;
  Addressee whose_ = Addressee::payer;  // the likeliest that has a place
};

std::string parcel_caption(const LabelledParcel& parcel, std::size_t number, std::size_t count) {
  std::string text = count == 1 ? "Parcel" : "Parcel " + std::to_string(number) + " of " + std::to_string(count);
  if (!parcel.service.empty()) text += " by " + shown(parcel.service);
  if (parcel.carton != nullptr) text += ", in " + shown(parcel.carton->id);
  if (parcel.carton == nullptr && parcel.sides) text += ", in its own packaging";
  if (parcel.kg) text += ", " + format_decimal(*parcel.kg, 3) + " kg";
  return text;
}

void write_parcel_rows(std::ostream& out, const Papers& papers, const LabelledParcel& parcel) {
  for (const ShippedLine& shipped : parcel.lines) {
    const ItemIndex item = papers.batch.lines[shipped.line].item;
    out << "<tr>" << item_cells(papers, item, shipped.quantity) << "</tr>\n";
    for (const KitPart& part : papers.batch.parts_of(item)) {
      out << "<tr class=\"part\">" << item_cells(papers, part.item, part.drawn_by(shipped.quantity)) << "</tr>\n";
    }
  }
}

// What the customer should know of the rest of the order.
std::string rest_of_order(const Papers& papers, const Shipment& package) {
  const std::size_t packages = papers.packages_with(package).size();
  const Range lines = papers.batch.orders[package.order].lines;
  const auto missing =
      std::ranges::lower_bound(papers.plan.unfulfilled, LineIndex{lines.begin}, {}, &Unfulfilled::line);
  std::string text;
  if (packages > 1) text += " This order comes in " + std::to_string(packages) + " packages.";
  if (missing != papers.plan.unfulfilled.end() && missing->line < lines.end) text += " Part of it has not shipped yet.";
  return text;
}

void write_slip(std::ostream& out, const Papers& papers, const Shipment& package) {
  out << "<section class=\"slip\">\n<h2>Order " << shown_id(papers.batch.orders[package.order].id)
      << "</h2>\n<p>Packing slip for package <b>" << shown_id(papers.package_id(package)) << "</b>, from "
      << shown(papers.batch.stores[package.store].id) << '.' << rest_of_order(papers, package) << "</p>\n<address>";
  for (const std::string& line : SlipAddress(papers.orders, papers.order_cells(package)).lines()) {
    out << "<div>" << shown(line) << "</div>";
  }
  out << "</address>\n";
  const std::vector<LabelledParcel> parcels = papers.parcels_of(package);
  for (std::size_t index = 0; index < parcels.size(); ++index) {
    out << "<table>\n<caption>" << parcel_caption(parcels[index], index + 1, parcels.size())
        << "</caption>\n<thead><tr><th>Item</th><th class=\"number\">Qty</th></tr></thead>\n<tbody>\n";
    write_parcel_rows(out, papers, parcels[index]);
    out << "</tbody>\n</table>\n";
  }
  out << "</section>\n";
}

}  // namespace

void write_pick_page(std::ostream& out, const Papers& papers, const StoreWork& work,
                     const std::vector<ItemToPick>& picks) {
  begin_document(out, "Pick list: " + printable(papers.batch.stores[work.store].id), kPickStyle);
  write_pick_list(out, papers, work, picks);
  for (const Shipment* package : work.packages) write_slip(out, papers, *package);
  end_document(out);
}

}  // namespace domsolve
