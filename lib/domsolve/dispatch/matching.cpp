#include "domsolve/dispatch/matching.hpp"

#include <cmath>
#include <unordered_map>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/import/tables/findings.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

[[noreturn]] void refuse_export(const std::string& difference) {
  throw InputError("the export does not match the batch: " + difference +
                   "; give the files and flags with which the batch was imported");
}

// Odoo's "[MUG] Mug" is "MUG" in other files.
bool is_coded_name(std::string_view name, std::string_view code) {
  return name.starts_with('[' + std::string(code) + "] ");
}

bool same_item(std::string_view a, std::string_view b) {
  return a == b || fold_case(a) == fold_case(b) || is_coded_name(a, b) || is_coded_name(b, a);
}

// `import` puts back lost zeros, and may cut a ZIP+4 short.
bool same_postcode(std::string_view one, std::string_view other) {
  std::string a = header_word(one);
  std::string b = header_word(other);
  for (std::string* code : {&a, &b}) code->erase(0, code->find_first_not_of('0'));
  return a.starts_with(b) || b.starts_with(a);
}

bool same_quantity(double units, Quantity quantity) {
  return std::abs(units * kUnit - static_cast<double>(quantity)) <= 0.501;
}

class LineMatcher {
 public:
  LineMatcher(const Batch& batch, const Tables& tables)
      : batch_(batch),
        orders_(tables[TableKind::orders]),
        rows_(orders_),
        has_stock_(!tables[TableKind::inventory].parts().empty()),
        origins_(batch.lines.size()) {
    if (!tables[TableKind::items].parts().empty()) return;
    std::vector<bool> ordered(batch.items.size());
    for (const Line& line : batch.lines) ordered[line.item] = true;
    for (ItemIndex item = 0; item < size32(batch.items); ++item) {
      if (!ordered[item] && !batch.items[item].in_inventory) never_shipped_.add(batch.items[item].id);
    }
  }

  LineOrigins match(std::vector<std::string>& warnings) {
    IdTable ids;
    for (const Order& order : batch_.orders) ids.add(order.id);
    for (const std::uint32_t first : rows_.first_rows()) {
      const OrderIndex order = ids.find(orders_.cell(first, 0));
      match_rows(order == kNone ? nullptr : &batch_.orders[order], first);
      if (order != kNone) compare_addresses(batch_.orders[order], first);
    }
    for (LineIndex line = 0; line < size32(batch_.lines); ++line) {
      if (origins_[line].row == kNone) refuse_missing(line);
    }
    if (passed_over_ > 0) {
      warnings.push_back(count_of(passed_over_, "line") +
                         " of items that the batch neither orders nor stocks, taken to need no shipping for want of "
                         "--items: " +
                         orders_.shown(first_passed_over_, item_));
    }
    return std::move(origins_);
  }

 private:
  [[noreturn]] void refuse_missing(LineIndex missing) const {
    const Line& line = batch_.lines[missing];
    refuse_export("order " + in_quotes(batch_.orders[line.order].id) + " has " + format_quantity(line.quantity) +
                  " of " + in_quotes(batch_.items[line.item].id) +
                  " in the batch, and the export has no such line to ship");
  }

  void match_rows(const Order* order, std::uint32_t first) {
    std::unordered_map<std::string, LineIndex> lines;
    if (order != nullptr) {
      for (LineIndex line = order->lines.begin; line < order->lines.end; ++line)
        lines.emplace(batch_.line_id(line), line);
    }
    std::uint32_t position = 0;
    for (std::uint32_t row = first; row != kNone; row = rows_.next(row)) {
      if (never_shipped_.find(orders_.cell(row, item_)) != kNone) {
        if (passed_over_++ == 0) first_passed_over_ = row;
        continue;
      }
      ++position;
      // A batch leaves out a line of no units, but counts its position.
      if (orders_.number(row, quantity_).value_or(0) * kUnit < 0.5) continue;
      if (order == nullptr) refuse_export(orders_.shown(row, 0) + " is no order of the batch");
      const std::string_view id = orders_.cell(row, line_);
      const auto line = lines.extract(id.empty() ? std::to_string(position) : std::string(id));
      if (!line) refuse_export(orders_.shown(row, item_) + " is no line of the batch's order " + in_quotes(order->id));
      match_line(line.mapped(), row);
    }
  }

  void match_line(LineIndex index, std::uint32_t row) {
    const Line& line = batch_.lines[index];
    const auto batch_has = [&](const std::string& what) {
      return ", where the batch's order " + in_quotes(batch_.orders[line.order].id) + " has " + what;
    };
    const std::string& item = batch_.items[line.item].id;
    if (!same_item(orders_.cell(row, item_), item))
      refuse_export(orders_.shown(row, item_) + batch_has(in_quotes(item)));
    const double units = orders_.number(row, quantity_).value_or(0);
    double pieces = 1;
    if (!has_stock_ && !same_quantity(units, line.quantity)) pieces = pieces_in(orders_.cell(row, unit_)).value_or(1);
    if (!same_quantity(units * pieces, line.quantity)) {
      refuse_export(orders_.place(row) + " has " + format_decimal(units) + " of " + in_quotes(item) + " to ship" +
                    batch_has(format_quantity(line.quantity)));
    }
    origins_[index] = {row, orders_.scale(row) * pieces};
  }

  // A parcel was priced for the batch's address, and would be labelled with the export's.
  void compare_addresses(const Order& order, std::uint32_t first) const {
    const std::string batch_has = ", where the batch's order " + in_quotes(order.id) + " goes to ";
    const std::string& postcode = batch_.address(order.address).postcode;
    const std::uint32_t row = rows_.row_with(first, postcode_);
    if (orders_.cell(row, postcode_) != postcode && !same_postcode(orders_.cell(row, postcode_), postcode)) {
      refuse_export(orders_.shown(row, postcode_) + batch_has + in_quotes(postcode));
    }
    const double lat = orders_.number(rows_.row_with(first, lat_), lat_).value_or(0);
    const double lon = orders_.number(rows_.row_with(first, lon_), lon_).value_or(0);
    if (!order.place || (lat == 0 && lon == 0)) return;
    const auto is_at = [&order](double north, double east) {
      constexpr double kSameDegrees = 1e-4;
      return std::abs(north - order.place->lat()) < kSameDegrees && std::abs(east - order.place->lon()) < kSameDegrees;
    };
    if (is_at(lat, lon) || is_at(lon, lat)) return;
    refuse_export(orders_.place(first) + " is at " + format_decimal(lat) + ", " + format_decimal(lon) + batch_has +
                  format_decimal(order.place->lat()) + ", " + format_decimal(order.place->lon()));
  }

  const Batch& batch_;
  const Table& orders_;
  const OrderRows rows_;
  const bool has_stock_;
  const std::size_t line_ = orders_.index("line");
  const std::size_t item_ = orders_.index("item");
  const std::size_t quantity_ = orders_.index("quantity");
  const std::size_t unit_ = orders_.index("unit");
  const std::size_t postcode_ = orders_.index("postcode");
  const std::size_t lat_ = orders_.index("lat");
  const std::size_t lon_ = orders_.index("lon");
  IdTable never_shipped_;  // listed among the items, as a gift card is, but in no line and no stock
  std::uint32_t passed_over_ = 0;
  std::uint32_t first_passed_over_ = kNone;
  LineOrigins origins_;
};

}  // namespace

LineOrigins match_lines(const Batch& batch, const Tables& tables, std::vector<std::string>& warnings) {
  return LineMatcher(batch, tables).match(warnings);
}

}  // namespace domsolve
