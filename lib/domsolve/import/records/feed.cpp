#include "domsolve/import/records/feed.hpp"

#include <algorithm>
#include <bitset>
#include <map>

#include "domsolve/builder/batch_builder.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/kits.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Rows = std::vector<std::uint32_t>;

// The columns that have a key and a value in some row.
std::vector<std::size_t> columns_in_use(const Table& table) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (table.column(column).key != Key::none && table.has(column)) columns.push_back(column);
  }
  return columns;
}

// A record's index in the builder is its row, and an order's is its first row.
class Feeder {
 public:
  Feeder(const Tables& tables, Findings& findings)
      : tables_(tables),
        orders_(tables[TableKind::orders]),
        lanes_(tables[TableKind::lanes]),
        order_rows_(orders_),
        lane_rows_(lanes_),
        kit_rows_(tables[TableKind::kits]),
        findings_(findings),
        builder_([this](const Spot& spot) { return name(spot); }) {
    const Table& stores = tables[TableKind::stores];
    for (std::uint32_t row = 0; row < stores.rows(); ++row) store_ids_.add(stores.cell(row, 0));
    for (const Sheet& sheet : all_sheets()) in_use_.push_back(columns_in_use(tables[sheet.kind]));
  }

  Batch feed(std::optional<int> horizon_days) {
    if (horizon_days) builder_.set(Key::horizon_days, Scalar::of_text(std::to_string(*horizon_days)));
    const Table& inventory = tables_[TableKind::inventory];
    const bool has_keep = inventory.has("keep") || inventory.has("keep_units") || inventory.has("keep_penalty");
    for (const TableKind kind : {TableKind::stores, TableKind::inventory, TableKind::items, TableKind::rates,
                                 TableKind::rules, TableKind::cartons}) {
      for (std::uint32_t row = 0; row < tables_[kind].rows(); ++row) {
        begin(tables_[kind], row);
        if (kind == TableKind::stores) feed_steps(tables_[kind], row, Record::overtime_step, Key::packages);
        if (kind == TableKind::inventory && has_keep) feed_steps(tables_[kind], row, Record::keep_step, Key::units);
        if (kind == TableKind::items) feed_rows(TableKind::kits, kit_rows_.of(tables_[kind].cell(row, 0)));
        builder_.end();
      }
    }
    feed_services();
    feed_orders();
    return builder_.finish();
  }

 private:
  [[nodiscard]] const std::vector<std::size_t>& in_use(const Table& table) const {
    return in_use_[static_cast<std::size_t>(table.sheet().kind)];
  }

  [[nodiscard]] std::string name(const Spot& spot) const {
    if (spot.record == Record::batch) return spot.key == Key::horizon_days ? "--horizon" : "the batch";
    const bool is_step = spot.record == Record::overtime_step || spot.record == Record::keep_step;
    const Record record = spot.record == Record::order ? Record::line : is_step ? parent_of(spot.record) : spot.record;
    const Table& table = tables_[std::ranges::find(all_sheets(), record, &Sheet::record)->kind];
    if (is_step)
      return table.place(spot.index) + ", its " + std::string(key_name(key_of(spot.record))) + ' ' +
             std::string(key_name(spot.key));
    for (const std::size_t index : in_use(table)) {
      const Column& column = table.column(index);
      if (column.key != spot.key || (column.record != spot.record && column.record != Record::batch)) continue;
      return table.place(spot.record == Record::order ? order_rows_.row_with(spot.index, index) : spot.index, index);
    }
    return table.place(spot.index) + (spot.key == Key::none ? "" : ", column " + std::string(key_name(spot.key)));
  }

  // A cell that is exactly one store's id is never cut.
  [[nodiscard]] std::vector<std::string_view> entries_of(std::string_view cell) const {
    return store_ids_.find(cell) != kNone ? std::vector{cell} : entries_listed(cell);
  }

  void feed_cell(const Table& table, std::uint32_t row, std::size_t index) {
    const std::string_view cell = table.cell(row, index);
    const Column& column = table.column(index);
    if (cell.empty() || column.key == Key::keep || column.key == Key::overtime) return;
    const bool is_list = column.kind == CellKind::list || column.key == Key::size_cm || column.key == Key::outer_cm;
    if (!is_list) return builder_.set(column.key, Scalar::of_text(cell));
    if (column.key == Key::idle_days) builder_.declare_list(column.key);
    for (const std::string_view entry : entries_of(cell)) builder_.add_to_list(column.key, Scalar::of_text(entry));
  }

  void begin(const Table& table, std::uint32_t row) {
    builder_.begin(table.sheet().record, row);
    for (const std::size_t column : in_use(table)) feed_cell(table, row, column);
  }

  void feed_rows(TableKind kind, std::span<const std::uint32_t> rows) {
    for (const std::uint32_t row : rows) {
      begin(tables_[kind], row);
      builder_.end();
    }
  }

  // One step in two columns of its own, and any more in a list such as 5:0.4|2:3.
  void feed_steps(const Table& table, std::uint32_t row, Record record, Key threshold) {
    const auto add = [&](std::string_view amount, std::string_view penalty) {
      builder_.begin(record, row);
      builder_.set(threshold, Scalar::of_text(amount));
      builder_.set(Key::penalty, Scalar::of_text(penalty));
      builder_.end();
    };
    const std::string name(key_name(key_of(record)));
    const std::size_t list = table.index(name);
    const std::string_view amount = table.cell(row, table.index(name + '_' + std::string(key_name(threshold))));
    if (!amount.empty()) add(amount, table.cell(row, table.index(name + "_penalty")));
    for (const std::string_view entry : entries_listed(table.cell(row, list))) {
      const std::vector<std::string_view> figures = split(entry, ':');
      if (figures.size() != 2) throw InputError(table.shown(row, list) + " is not a list of steps such as 5:0.4|2:3");
      add(figures[0], figures[1]);
    }
  }

  // Of size rules or caps. A row that names no service is for each.
  [[nodiscard]] Rows rows_for(TableKind kind, std::string_view id) const {
    const Table& table = tables_[kind];
    Rows rows;
    for (std::uint32_t row = 0; row < table.rows(); ++row) {
      const std::vector<std::string_view> named = entries_listed(table.cell(row, table.index("service")));
      if (named.empty() || std::ranges::count(named, id) > 0) rows.push_back(row);
    }
    return rows;
  }

  [[nodiscard]] static std::map<std::string_view, Rows> rows_by_service(const Table& table) {
    const std::size_t service = table.index("service");
    std::map<std::string_view, Rows> rows;
    for (std::uint32_t row = 0; row < table.rows(); ++row) rows[table.cell(row, service)].push_back(row);
    return rows;
  }

  void feed_services() {
    const Table& services = tables_[TableKind::services];
    const Table& zones = tables_[TableKind::zones];
    const Table& tariff = tables_[TableKind::tariff];
    const std::size_t days = zones.index("days");
    std::map<std::string_view, Rows> zone_rows = rows_by_service(zones);
    std::map<std::string_view, Rows> price_rows = rows_by_service(tariff);
    for (std::uint32_t service = 0; service < services.rows(); ++service) {
      const std::string_view id = services.cell(service, 0);
      const Scalar usual_days = Scalar::of_text(services.cell(service, services.index("days")));
      begin(services, service);
      // A service's own chart comes before one for all services.
      for (const std::string_view owner : {id, std::string_view()}) {
        for (const std::uint32_t row : zone_rows[owner]) {
          begin(zones, row);
          if (zones.cell(row, days).empty()) builder_.set(Key::days, usual_days);
          builder_.end();
        }
      }
      feed_rows(TableKind::tariff, price_rows[id]);
      for (const TableKind kind : {TableKind::size_rules, TableKind::caps}) feed_rows(kind, rows_for(kind, id));
      builder_.end();
    }
  }

  [[nodiscard]] bool agree(const Table& table, std::uint32_t row, std::uint32_t other, std::size_t index) const {
    const std::string_view a = table.cell(row, index);
    const std::string_view b = table.cell(other, index);
    const Column& column = table.column(index);
    if (a == b) return true;
    if (a.empty() || b.empty()) return false;
    if (column.numeric()) return parse_number(a) == parse_number(b);
    if (column.kind == CellKind::list) return entries_of(a) == entries_of(b);
    if (column.kind == CellKind::address) return header_word(a) == header_word(b);
    return column.kind == CellKind::word && fold_case(a) == fold_case(b);
  }

  [[noreturn]] static void refuse_disagreement(const Table& table, std::uint32_t row, std::uint32_t other,
                                               std::size_t column) {
    const bool one_file = table.part_of(row).file == table.part_of(other).file;
    throw InputError(table.shown(other, column) + " disagrees with " + in_quotes(table.cell(row, column)) + " in " +
                     (one_file ? "row " + std::to_string(table.row_number(row)) : table.place(row)) +
                     ", and both rows are of order " + in_quotes(table.cell(row, 0)));
  }

  [[nodiscard]] std::uint32_t first_to_differ(std::uint32_t row, std::size_t column, bool blanks_too) const {
    std::uint32_t other = order_rows_.next(row);
    while (other != kNone &&
           ((!blanks_too && orders_.cell(other, column).empty()) || agree(orders_, row, other, column))) {
      other = order_rows_.next(other);
    }
    return other;
  }

  // A field of the order may be blank in some of its rows, and must be the same in the rest.
  void feed_order(std::uint32_t first_row) {
    std::bitset<64> of_lines;  // by column
    for (const std::size_t column : in_use(orders_)) {
      const Record owner = orders_.column(column).record;
      of_lines[column] = owner == Record::line;
      if (owner == Record::line) continue;
      const std::uint32_t row = owner == Record::order ? order_rows_.row_with(first_row, column) : first_row;
      const std::uint32_t other = first_to_differ(row, column, owner != Record::order);
      if (other == kNone) {
        feed_cell(orders_, row, column);
        continue;
      }
      if (owner == Record::order) refuse_disagreement(orders_, row, other, column);
      of_lines[column] = true;
      findings_.warn(
          "list of stores that differs within an order, so each row's applies to its own line (to say which is meant, "
          "start the header with line_ or order_)",
          [&] { return orders_.place(other, column) + " and row " + std::to_string(orders_.row_number(row)); });
    }
    for (std::uint32_t row = first_row; row != kNone; row = order_rows_.next(row)) {
      builder_.begin(Record::line, row);
      for (const std::size_t column : in_use(orders_)) {
        if (of_lines[column]) feed_cell(orders_, row, column);
      }
      builder_.end();
    }
  }

  // The rows of one order and store: one, or one for each item that has a cost of its own.
  void feed_lane(const Rows& rows) {
    builder_.begin(Record::lane, rows[0]);
    for (const std::size_t column : in_use(lanes_)) {
      std::uint32_t source = rows[0];
      for (const std::uint32_t row : rows) {
        if (lanes_.cell(source, column).empty()) source = row;
        if (!lanes_.cell(row, column).empty() && !agree(lanes_, source, row, column))
          refuse_disagreement(lanes_, source, row, column);
      }
      feed_cell(lanes_, source, column);
    }
    for (const std::uint32_t row : rows) {
      const std::string_view cost = lanes_.cell(row, item_cost_);
      if (cost.empty()) continue;
      if (lanes_.cell(row, lane_item_).empty())
        throw InputError(lanes_.place(row, item_cost_) + ": the row names no item");
      builder_.add_item_cost(lanes_.cell(row, lane_item_), Scalar::of_text(cost));
    }
    builder_.end();
  }

  void feed_orders() {
    std::map<std::string_view, std::uint32_t> lanes_by_order;
    for (const std::uint32_t row : lane_rows_.first_rows()) lanes_by_order.emplace(lanes_.cell(row, 0), row);
    for (const std::uint32_t first_row : order_rows_.first_rows()) {
      builder_.begin(Record::order, first_row);
      feed_order(first_row);
      if (const auto lanes = lanes_by_order.extract(orders_.cell(first_row, 0))) {
        std::map<std::string_view, Rows> by_store;
        for (std::uint32_t row = lanes.mapped(); row != kNone; row = lane_rows_.next(row)) {
          by_store[lanes_.cell(row, lane_store_)].push_back(row);
        }
        builder_.declare_list(Key::lanes);
        by_store.erase("");
        for (const auto& lane : by_store) feed_lane(lane.second);
      }
      builder_.end();
    }
    for (const auto& lanes : lanes_by_order) {
      findings_.warn("lanes of an order that is not among those to ship, left out",
                     [&] { return lanes_.shown(lanes.second, 0); });
    }
  }

  const Tables& tables_;
  const Table& orders_;
  const Table& lanes_;
  const std::size_t lane_store_ = lanes_.index("store");
  const std::size_t lane_item_ = lanes_.index("item");
  const std::size_t item_cost_ = lanes_.index("item_cost");
  const OrderRows order_rows_;
  const OrderRows lane_rows_;
  const KitRows kit_rows_;
  Findings& findings_;
  IdTable store_ids_;
  std::vector<std::vector<std::size_t>> in_use_;  // by table
  BatchBuilder builder_;
};

}  // namespace

Batch build_batch(const Tables& tables, std::optional<int> horizon_days, Findings& findings) {
  return Feeder(tables, findings).feed(horizon_days);
}

}  // namespace domsolve
