#include "domsolve/import/table.hpp"

#include <algorithm>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/files/text_decoder.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kStartBytes = std::size_t{1} << 18;  // in which the header must be

// What a spreadsheet or a data frame makes of a numeric id: 12.0, or 1.23457E+11, which has lost digits.
bool was_a_number(std::string_view id) {
  const std::size_t mark = id.find_first_not_of("0123456789");
  if (mark == 0 || mark == std::string_view::npos || (id[mark] != '.' && id[mark] != ',')) return false;
  const std::string_view rest = id.substr(mark + 1);
  const std::size_t exponent = rest.find_first_not_of("0123456789");
  return rest == "0" || (exponent != std::string_view::npos && rest.substr(exponent).starts_with("E+"));
}

class RowReader {
 public:
  RowReader(Table& table, CellDecoder& decoder, WarningLog& warnings)
      : table_(table), decoder_(decoder), warnings_(warnings) {}

  void add(std::uint32_t number, const CellList& cells) {
    if (number == table_.layout.header_row) header_ = cells;
    if (number <= table_.layout.header_row || is_padding(cells) || repeats_header(cells)) return;
    table_.row_numbers.push_back(number);
    check_shape(cells);
    for (std::size_t field = 0; field < table_.fields(); ++field)
      add_cell(field, cells[table_.layout.fields[field].position]);
  }

 private:
  [[nodiscard]] std::uint32_t row() const { return table_.rows() - 1; }

  static bool blank_from(const CellList& cells, std::size_t first) {
    for (std::size_t position = first; position < cells.size(); ++position) {
      if (!trim(cells[position]).empty()) return false;
    }
    return true;
  }

  // Also the end mark of a DOS file, and the fence around a table copied from Markdown.
  static bool is_padding(const CellList& cells) {
    return blank_from(cells, cells[0] == "\x1a" || cells[0] == "```" ? 1 : 0);
  }

  // As where files were joined, or a report has pages.
  [[nodiscard]] bool repeats_header(const CellList& cells) const {
    return std::ranges::all_of(table_.layout.fields, [&](const Field& field) {
      return trim(cells[field.position]) == trim(header_[field.position]);
    });
  }

  void check_shape(const CellList& cells) {
    const std::size_t width = header_.size();
    const auto counts = [&] {
      return std::to_string(cells.size()) + " cells, and the header has " + std::to_string(width);
    };
    if (!blank_from(cells, width)) {
      throw InputError(table_.place(row()) + ": has " + counts() + "; a cell with " +
                       in_quotes({&table_.layout.delimiter, 1}) + " in it must be in quotes");
    }
    if (row() == 0) first_width_ = cells.size();
    const bool cut =
        std::ranges::any_of(table_.layout.fields, [&](const Field& field) { return field.position >= cells.size(); });
    if (cut || cells.size() > std::max(width, first_width_)) {
      warnings_.add(Warning::uneven_row, [&] { return table_.place(row()) + " has " + counts(); });
    }
    for (std::size_t position = 0; position < cells.size(); ++position) {
      const std::string_view cell = cells[position];
      if (cell.size() < width || cell.find_first_of("\r\n") == std::string_view::npos) continue;
      if (std::ranges::count(cell, table_.layout.delimiter) + 1 < static_cast<std::ptrdiff_t>(width)) continue;
      warnings_.add(Warning::swallowed_rows, [&] { return table_.place(row()); });
    }
  }

  void add_cell(std::size_t field, std::string_view bytes) {
    CellDecoder::Text cell;
    try {
      cell = decoder_.decode(bytes);
    } catch (const ValueError& error) {
      throw InputError(table_.place(row(), field) + ": " + error.what());
    }
    const Column& column = table_.column(field);
    const auto example = [&] { return table_.place(row(), field) + " is " + in_quotes(cell.text); };
    if (cell.guessed && !column.numeric()) warnings_.add(Warning::guessed_encoding, example);
    if (column.kind == CellKind::id && was_a_number(cell.text)) warnings_.add(Warning::numeric_id, example);
    const bool database_null = !column.required && (cell.text == "NULL" || cell.text == "\\N");
    table_.cells.add(database_null ? std::string_view() : cell.text);
  }

  Table& table_;
  CellDecoder& decoder_;
  WarningLog& warnings_;
  CellList header_;
  std::size_t first_width_ = 0;
};

// The decoder's messages do not name the file.
template <class Action>
auto naming(const std::string& file, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(file + ": " + error.what());
  } catch (const IoError& error) {
    throw IoError(file + ": " + error.what());
  }
}

// One --encoding may be given for files of which some are UTF-8.
bool shows_utf8(std::string_view start) {
  const std::string_view lines = start.substr(0, start.find_last_of("\r\n") + 1);
  return find_invalid_utf8(lines) == std::string_view::npos &&
         std::ranges::any_of(lines, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
}

}  // namespace

std::string Table::place(std::uint32_t row) const { return file + ", row " + std::to_string(row_numbers[row]); }

std::string Table::place(std::uint32_t row, std::size_t field) const {
  return place(row) + ", column " + in_quotes(layout.headers[layout.fields[field].position]);
}

std::string Table::summary() const {
  std::string text = file + ": " + std::to_string(rows()) + (rows() == 1 ? " row" : " rows");
  for (const Field& field : layout.fields) {
    const std::string& header = layout.headers[field.position];
    if (header_word(header) != header_word(field.column->name))
      text += "; " + std::string(field.column->name) + " from " + in_quotes(header);
  }
  const char* separator = "; not used: ";
  for (std::size_t position = 0; position < layout.headers.size(); ++position) {
    if (layout.uses(position) || layout.headers[position].empty()) continue;
    text += std::exchange(separator, ", ") + in_quotes(layout.headers[position]);
  }
  return text;
}

Table read_table(const CsvFile& given, const Sheet& sheet, const ReadLimits& limits, WarningLog& warnings) {
  CsvFile file = given;
  file.name = printable(given.name);
  TextDecoder input = naming(file.name, [&] { return TextDecoder(*file.input, limits); });
  const auto next_piece = [&] { return naming(file.name, [&input] { return input.next(); }); };
  std::string start;
  bool ended = false;
  while (!ended && start.size() < kStartBytes) {
    const std::string_view piece = next_piece();
    start += piece;
    ended = piece.empty();
  }
  if (ended) start += '\n';

  CellDecoder decoder(file.encoding);
  if (!file.encoding.empty() && (input.known_unicode() || shows_utf8(start))) decoder = CellDecoder("UTF-8");
  Table table{file.name, &sheet, find_layout(start, file, sheet, decoder, warnings)};
  RowReader reader(table, decoder, warnings);
  RowParser parser(file.name, table.layout.delimiter,
                   [&reader](std::uint32_t number, const CellList& cells) { reader.add(number, cells); });
  for (std::string_view piece = start; !piece.empty(); piece = ended ? std::string_view() : next_piece()) {
    parser.feed(piece);
  }
  parser.finish();
  return table;
}

}  // namespace domsolve
