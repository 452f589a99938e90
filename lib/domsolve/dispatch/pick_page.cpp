#include "domsolve/dispatch/pick_page.hpp"

#include <algorithm>
#include <ostream>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kPageStart = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body { font: 11pt/1.35 system-ui, sans-serif; color: #000; background: #fff; margin: 0; }
h1, h2 { font-size: 1.5em; margin: 0 0 .2em; }
h1, h2, p, address, caption, .title { overflow-wrap: anywhere; }
p, address { margin: 0 0 1em; }
address { font-style: normal; font-size: 1.15em; }
table { border-collapse: collapse; width: 100%; margin-bottom: 1em; }
caption { text-align: left; font-weight: bold; padding: .3em 0; break-after: avoid; }
th, td { text-align: left; vertical-align: top; padding: .35em .4em; border-bottom: 1px solid #999; }
th { border-bottom: 2px solid #000; }
tr { break-inside: avoid; }
.id { font-weight: bold; }
.long { overflow-wrap: anywhere; }
.quantity { text-align: right; font-weight: bold; white-space: nowrap; width: 1%; }
.tick { width: 1em; }
td.tick::before { content: ""; display: block; width: .9em; height: .9em; margin-top: .15em; border: 1px solid #000; }
.part td, .part .id { font-weight: normal; }
.part .id { padding-left: 1.5em; }
@media screen {
  body { max-width: 48em; margin: auto; padding: 1em .6em; }
  .slip { border-top: 3px double #000; margin-top: 2em; padding-top: 1em; }
}
@media screen and (max-width: 30em) { body { font-size: 10pt; } th, td { padding: .35em .25em; } }
@media print { .slip { break-before: page; } }
@page { margin: 15mm; }
</style>
)";

std::string html_text(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    switch (letter) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      default:
        safe += letter == '\n' || letter == '\r' || letter == '\t' ? ' ' : letter;
    }
  }
  return printable(safe);
}

// An id stays on one line unless it would push the quantities off a phone's screen.
std::string id_cell(std::string_view id) {
  constexpr std::size_t kLongestWhole = 18;
  return (id.size() > kLongestWhole ? "<td class=\"id long\">" : "<td class=\"id\">") + html_text(id) + "</td>";
}

std::string item_cells(const Papers& papers, ItemIndex item, Quantity quantity) {
  return id_cell(papers.batch.items[item].id) + "<td class=\"title\">" + html_text(papers.shelves.title(item)) +
         "</td><td class=\"quantity\">" + format_quantity(quantity) + "</td>";
}

void write_pick_list(std::ostream& out, const Papers& papers, const StoreWork& work,
                     const std::vector<ItemToPick>& picks) {
  out << "<section id=\"picks\">\n<h1>Pick list: " << html_text(papers.batch.stores[work.store].id) << "</h1>\n<p>";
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
      << "<th>Item</th><th>Title</th><th class=\"quantity\">Qty</th></tr></thead>\n<tbody>\n";
  for (const ItemToPick& pick : picks) {
    out << "<tr><td class=\"tick\"></td>" << (has_bins ? id_cell(pick.bins) : "")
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
  if (!parcel.service.empty()) text += " by " + html_text(parcel.service);
  if (parcel.carton != nullptr) text += ", in " + html_text(parcel.carton->id);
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
  out << "<section class=\"slip\">\n<h2>Order " << html_text(papers.batch.orders[package.order].id)
      << "</h2>\n<p>Packing slip for package <b>" << html_text(papers.package_id(package)) << "</b>, from "
      << html_text(papers.batch.stores[package.store].id) << '.' << rest_of_order(papers, package) << "</p>\n<address>";
  for (const std::string& line : SlipAddress(papers.orders, papers.order_cells(package)).lines()) {
    out << "<div>" << html_text(line) << "</div>";
  }
  out << "</address>\n";
  const std::vector<LabelledParcel> parcels = papers.parcels_of(package);
  for (std::size_t index = 0; index < parcels.size(); ++index) {
    out << "<table>\n<caption>" << parcel_caption(parcels[index], index + 1, parcels.size())
        << "</caption>\n<thead><tr><th>Item</th><th>Title</th><th class=\"quantity\">Qty</th></tr></thead>\n<tbody>\n";
    write_parcel_rows(out, papers, parcels[index]);
    out << "</tbody>\n</table>\n";
  }
  out << "</section>\n";
}

}  // namespace

void write_pick_page(std::ostream& out, const Papers& papers, const StoreWork& work,
                     const std::vector<ItemToPick>& picks) {
  out << kPageStart << "<title>Pick list: " << html_text(papers.batch.stores[work.store].id)
      << "</title>\n</head>\n<body>\n";
  write_pick_list(out, papers, work, picks);
  for (const Shipment* package : work.packages) write_slip(out, papers, *package);
  out << "</body>\n</html>\n";
}

}  // namespace domsolve
