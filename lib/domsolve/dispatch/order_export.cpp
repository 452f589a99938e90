#include "domsolve/dispatch/order_export.hpp"

#include <algorithm>
#include <map>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool is_key_of_order(const Column* key) { return key != nullptr && key->record == Record::order; }

std::optional<AddressPart> part_of_key(const Column& key) {
  if (key.name == "postcode") return AddressPart::postcode;
  if (key.name == "region") return AddressPart::region;
  if (key.name == "country") return AddressPart::country;
  if (key.name == "lat" || key.name == "lon") return AddressPart::other;
  return std::nullopt;
}

// What `import` reads from a column outweighs its header: "Name" may be the order's id, and "state" its status.
std::optional<AddressHeader> address_in(const std::string& header, const Column* key, bool varies) {
  const std::optional<AddressHeader> said = address_header(header);
  if (key != nullptr) {
    const std::optional<AddressPart> part = part_of_key(*key);
    return part ? std::optional(AddressHeader{*part, said ? said->whose : Addressee::unsaid}) : std::nullopt;
  }
  const bool is_doubtful = said && said->whose == Addressee::unsaid && (varies || said->part == AddressPart::region);
  return is_doubtful ? std::nullopt : said;
}

}  // namespace

OrderExport::OrderExport(const Table& orders, const std::vector<std::string>& recipient) : orders_(orders) {
  gather_columns();
  const std::vector<RowAt> rows = rows_by_order();
  for (auto first = rows.begin(); first != rows.end();) {
    const auto last = std::find_if(
        first, rows.end(), [first](const RowAt& row) { return row.order != first->order || row.file != first->file; });
    if (last - first > 1) study_order({first, last});
    first = last;
  }
  find_address_columns(recipient);
  for (File& file : files_) find_order_columns(file);
  find_donors(rows);
}

void OrderExport::gather_columns() {
  std::map<std::pair<std::string, int>, std::size_t> columns;  // by header, and how often its file had that before
  for (const TablePart& part : orders_.parts()) {
    if (part.file_rows && (files_.empty() || files_.back().rows != part.file_rows.get())) {
      File& file = files_.emplace_back(File{part.file_rows.get(), part.layout != nullptr && part.layout->fill_down});
      std::map<std::string, int> seen;
      for (const std::string& header : file.rows->headers()) {
        const auto [entry, is_new] = columns.try_emplace({header, seen[header]++}, headers_.size());
        if (is_new) headers_.push_back(header);
        file.positions.push_back({.column = entry->second});
      }
    } else if (part.file_rows) {
      // A second part: the file has an order's lines side by side.
      for (Position& position : files_.back().positions)
        position.line_number = line_number_in(headers_[position.column]);
    }
    file_of_part_.push_back(size32(files_) - 1);
    for (std::size_t key = 0; key < part.fields.size(); ++key) {
      for (const std::size_t at : part.fields[key].positions) files_.back().positions[at].key = &orders_.column(key);
    }
  }
  if (headers_.size() > kMaxCells) {
    throw InputError("the files of orders have more than " + std::to_string(kMaxCells) + " different columns");
  }
  for (const File& file : files_) {
    for (const Position& position : file.positions) {
      const bool is_new = std::ranges::count(id_columns_, position.column) == 0;
      if (position.key == nullptr && is_new && names_an_id(headers_[position.column]))
        id_columns_.push_back(position.column);
    }
  }
}

std::vector<OrderExport::RowAt> OrderExport::rows_by_order() {
  IdTable ids;
  std::vector<RowAt> rows;
  for (std::uint32_t file = 0; file < files_.size(); ++file) {
    for (std::uint32_t index = 0; index < files_[file].rows->size(); ++index) {
      const std::uint32_t order = ids.add(files_[file].rows->order(index)).index;
      files_[file].orders.push_back(order);
      if (!ids[order].empty()) rows.push_back({order, file, index});
    }
  }
  std::ranges::stable_sort(rows, {}, &RowAt::order);
  return rows;
}

void OrderExport::study_order(std::span<const RowAt> rows) {
  File& file = files_[rows[0].file];
  const Cells first = file.rows->cells(rows[0].index);
  Cells known = first;
  for (const RowAt& row : rows.subspan(1)) {
    const Cells cells = file.rows->cells(row.index);
    bool has_order_fields = false;
    for (std::size_t at = 0; at < cells.size(); ++at) {
      has_order_fields |= is_key_of_order(file.positions[at].key) && known[at].empty() && !cells[at].empty();
    }
    for (std::size_t at = 0; at < cells.size(); ++at) {
      Position& position = file.positions[at];
      if (cells[at].empty()) {
        position.lapses |= !first[at].empty();
      } else if (known[at].empty()) {
        position.strays |= !has_order_fields;
        known[at] = cells[at];
      } else {
        position.repeats = true;
        position.varies |= cells[at] != known[at];
      }
    }
  }
}

void OrderExport::find_address_columns(const std::vector<std::string>& recipient) {
  for (const std::string& header : recipient) {
    const std::vector<std::size_t> columns = positions_named(headers_, header);
    if (columns.empty()) throw InputError("--recipient-column: no file of orders has a column " + in_quotes(header));
    // As lines of a street, they are printed one under the other and in this order.
    address_columns_.push_back({columns[0], {AddressPart::street, Addressee::recipient}});
  }
  if (!recipient.empty()) return;
  std::map<std::size_t, AddressHeader> found;
  for (const File& file : files_) {
    std::map<std::size_t, AddressHeader> own;
    bool has_destination = false, has_street = false, ships_to_payer = false, has_name = false;
    for (const Position& position : file.positions) {
      const std::optional<AddressHeader> header = address_in(headers_[position.column], position.key, position.varies);
      if (!header) continue;
      own.emplace(position.column, *header);
      const bool is_payers = header->whose == Addressee::payer;
      ships_to_payer |= is_payers && position.key != nullptr;
      has_destination |= !is_payers && header->is_place();
      has_street |= header->part == AddressPart::street || header->part == AddressPart::city;
      has_name |= header->part == AddressPart::name && header->whose != Addressee::unsaid;
    }
    std::erase_if(own, [&](const auto& entry) {
      if (entry.second.whose == Addressee::payer) return has_destination && !ships_to_payer;
      // It may as well be the product's.
      return fold_case(headers_[entry.first]) == "name" && (has_name || !has_street);
    });
    found.merge(own);
  }
  for (const auto& [column, header] : found) address_columns_.push_back({column, header});
}

// An empty cell of a line's own column, such as a gift message, must stay empty. So a column that `import` does not
// know is the order's only if it is filled just where the order's known fields are, in a file that gives those once.
void OrderExport::find_order_columns(File& file) const {
  std::vector<bool> is_address(headers_.size());
  for (const AddressColumn& address : address_columns_) is_address[address.column] = true;
  bool some_lapse = false;
  bool some_repeat = false;
  for (Position& position : file.positions) {
    position.of_order = is_key_of_order(position.key) || is_address[position.column];
    some_lapse |= position.of_order && position.lapses && !position.repeats;
    some_repeat |= position.of_order && position.repeats && position.key != &orders_.column(0);
  }
  if (!some_lapse && (some_repeat || !file.fills_down)) return;
  for (Position& position : file.positions) {
    position.of_order |= position.key == nullptr && !position.repeats && !position.strays &&
                         !speaks_of_a_line(headers_[position.column]);
  }
}

void OrderExport::find_donors(const std::vector<RowAt>& rows) {
  Cells cells;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const bool is_first = at == 0 || rows[at - 1].order != rows[at].order;
    if (is_first && (at + 1 == rows.size() || rows[at + 1].order != rows[at].order)) continue;
    if (is_first) cells.assign(headers_.size(), {});
    if (take_order_fields(rows[at], cells)) donors_.push_back(rows[at]);
  }
}

bool OrderExport::take_order_fields(RowAt row, Cells& cells) const {
  const File& file = files_[row.file];
  const Cells given = file.rows->cells(row.index);
  bool took = false;
  for (std::size_t at = 0; at < given.size(); ++at) {
    std::string_view& cell = cells[file.positions[at].column];
    if (!file.positions[at].of_order || !cell.empty() || given[at].empty()) continue;
    cell = given[at];
    took = true;
  }
  return took;
}

std::uint32_t OrderExport::file_of(std::uint32_t row) const {
  return file_of_part_[&orders_.part_of(row) - orders_.parts().data()];
}

OrderExport::Cells OrderExport::cells(std::uint32_t row) const {
  const File& file = files_[file_of(row)];
  const std::size_t index = file.rows->index_of(orders_.row_number(row));
  const Cells own = file.rows->cells(index);
  const std::vector<std::size_t>& item = orders_.field(row, item_key_).positions;
  Cells cells(headers_.size());
  for (std::size_t at = 0; at < own.size(); ++at) {
    const Position& position = file.positions[at];
    const bool is_anothers =
        position.line_number && !item.empty() && position.line_number != file.positions[item[0]].line_number;
    if (!is_anothers) cells[position.column] = own[at];
  }
  const RowAt here{file.orders[index], file_of(row), static_cast<std::uint32_t>(index)};
  for (auto donor = std::ranges::lower_bound(donors_, here.order, {}, &RowAt::order);
       donor != donors_.end() && donor->order == here.order; ++donor) {
    if (*donor != here) take_order_fields(*donor, cells);
  }
  return cells;
}

std::optional<std::size_t> OrderExport::column_of(std::uint32_t row, std::size_t key, const Cells& cells) const {
  const std::vector<std::size_t>& positions = orders_.field(row, key).positions;
  if (positions.empty()) return std::nullopt;
  const auto column_at = [&](std::size_t at) { return files_[file_of(row)].positions[at].column; };
  const auto filled = std::ranges::find_if(positions, [&](std::size_t at) { return !cells[column_at(at)].empty(); });
  return column_at(filled == positions.end() ? positions[0] : *filled);
}

}  // namespace domsolve
