#include "domsolve/import/tables/table_reader.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/tables/row_shapes.hpp"
#include "domsolve/import/tables/screens.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// What a spreadsheet or a data frame makes of a numeric id: 12.0, or 1.23457E+11, which has lost digits.
bool was_a_number(std::string_view id) {
  const std::size_t mark = id.find_first_not_of("0123456789");
  if (mark == 0 || mark == std::string_view::npos || (id[mark] != '.' && id[mark] != ',')) return false;
  const std::string_view rest = id.substr(mark + 1);
  const std::size_t exponent = rest.find_first_not_of("0123456789");
  return rest == "0" || (exponent != std::string_view::npos && rest.substr(exponent).starts_with("E+"));
}

// Also the end mark of a DOS file, and the fence around a table copied from Markdown.
bool is_padding(const CellList& cells) { return blank_from(cells, cells[0] == "\x1a" || cells[0] == "```" ? 1 : 0); }

std::optional<double> unit_of(const Column& column, const std::string& header, const TableOptions& options,
                              const Layout* layout) {
  const std::string key(column.name);
  if (options.units.contains(key)) return unit_named(column.measure, options.units.at(key));
  if (const std::optional<double> unit = stated_unit(column, header)) return unit;
  if (layout != nullptr && layout->units.contains(key)) return unit_named(column.measure, layout->units.at(key));
  return std::nullopt;
}

class TableReader {
 public:
  TableReader(const Header& header, const Sheet& sheet, const TableOptions& options, Findings& findings,
              CellDecoder& decoder, bool keeps_file_rows)
      : header_(header),
        mapping_(header.mapping),
        findings_(findings),
        decoder_(decoder),
        table_(sheet),
        shapes_(header, findings),
        screens_(header, sheet, options, decoder),
        blanks_(sheet.columns.size()) {
    const Layout* layout = mapping_.layout;
    if (keeps_file_rows) file_rows_ = std::make_shared<FileRows>(mapping_.headers);
    for (const Pattern& pattern : mapping_.patterns) add_part(pattern, options);
    if (sheet.kind == TableKind::orders) order_ = mapping_.field(0);
    fills_down_ = options.fill_down || (layout != nullptr && layout->fill_down);
    if (sheet.kind == TableKind::stores) switch_ = sheet.index("enabled");
    if (sheet.kind == TableKind::items) switch_ = sheet.index("ships");
    if (layout == nullptr) return;
    for (const auto& [key, values] : layout->blanks) blanks_[sheet.index(key)] = &values;
  }

  void add(std::uint32_t number, const CellList& cells) {
    if (number == header_.row) header_cells_ = cells;
    if (number <= header_.row || is_padding(cells) || repeats_header(cells)) return;
    ++rows_;
    number_ = number;
    if (std::exchange(stray_quote_, false)) {
      findings_.warn("quote that is left open, read as part of its cell",
                     [&] { return header_.file + ", row " + std::to_string(number); });
    }
    // Carriers' files end in notes of any width.
    const bool has_notes = table_.sheet().kind == TableKind::zones || table_.sheet().kind == TableKind::tariff;
    if (header_.cut.delimiter != 0 && !(has_notes && blank_from(cells, 1))) shapes_.check(number, cells);
    const Verdict verdict = judge(cells);
    if (file_rows_) file_rows_->add(number, cells, order_id_, decoder_);
    const bool switched_off = verdict == Verdict::skipped && switch_;
    if (verdict != Verdict::kept && !switched_off) {
      if (order_ != nullptr && left_out_.size() == 0) left_out_ = cells;
      return;
    }
    for (std::uint32_t part = 0; part < mapping_.patterns.size(); ++part) add_row(part, cells, switched_off);
  }

  void note_stray_quote() { stray_quote_ = true; }

  Table finish() {
    shapes_.finish();
    undecodable_.report(findings_);
    screens_.warn(findings_);
    if (mapping_.layout != nullptr && !mapping_.layout->warning.empty()) {
      findings_.warn(mapping_.layout->warning, [&] { return header_.file; });
    }
    findings_.note(summary());
    return std::move(table_);
  }

 private:
  void add_part(const Pattern& pattern, const TableOptions& options) {
    TablePart part{header_.file, mapping_.layout, std::vector<FieldOrigin>(table_.columns()), header_.cut.delimiter};
    for (const Field& field : pattern) {
      if (field.positions.empty()) continue;
      const Column& column = table_.column(field.column);
      const std::string& header = mapping_.headers[field.positions[0]];
      const bool stated = field.match >= Match::by_flag || (header == column.name && mapping_.layout == nullptr);
      part.fields[field.column] = {header, unit_of(column, header, options, mapping_.layout), stated, field.positions};
    }
    part.file_rows = file_rows_;
    table_.add_part(std::move(part));
  }

  // As where files were joined, or a report has pages.
  [[nodiscard]] bool repeats_header(const CellList& cells) const {
    for (std::size_t position = 0; position < mapping_.used.size(); ++position) {
      if (mapping_.used[position] && trim(cells[position]) != trim(header_cells_[position])) return false;
    }
    return header_.row != 0;
  }

  static std::string_view bytes_of(const Field& field, const CellList& cells) {
    for (const std::size_t position : field.positions) {
      if (field.positions.size() == 1 || !trim(cells[position]).empty()) return cells[position];
    }
    return {};
  }

  Verdict judge(const CellList& cells) {
    if (order_ == nullptr) return screens_.judge(cells, false, false);
    const std::string_view id = trim(bytes_of(*order_, cells));
    const bool continues = id.empty() ? fills_down_ : id == order_id_;
    if (!continues) {
      order_id_ = id;
      left_out_.clear();
    }
    return screens_.judge(cells, continues, fills_down_);
  }

  void add_row(std::uint32_t part, const CellList& cells, bool switched_off) {
    const Pattern& pattern = mapping_.patterns[part];
    if (mapping_.patterns.size() > 1 && is_vacant(part, cells)) return;
    table_.add_row(part, number_);
    if (switched_off) table_.add_cell(*switch_, "false");
    for (const Field& field : pattern) {
      if (switched_off && field.column == switch_) continue;
      if (field.positions.empty()) {
        table_.add_cell(field.column, field.constant);
      } else {
        add_cell(field.column, order_ != nullptr ? bytes_of_order(field, cells) : bytes_of(field, cells));
      }
    }
  }

  // The address may be on a line that has shipped already, and on no other.
  [[nodiscard]] std::string_view bytes_of_order(const Field& field, const CellList& cells) const {
    if (field.column == order_->column) return order_id_;
    const std::string_view bytes = bytes_of(field, cells);
    return bytes.empty() && table_.column(field.column).record == Record::order ? bytes_of(field, left_out_) : bytes;
  }

  // Whether the cells that are this pattern's own are empty. The first of a carrier's is kept, since it may be a note.
  [[nodiscard]] bool is_vacant(std::uint32_t part, const CellList& cells) const {
    if (part == 0 && table_.sheet().kind == TableKind::zones) return false;
    const Pattern& pattern = mapping_.patterns[part];
    const Pattern& other = mapping_.patterns[part == 0 ? 1 : 0];
    for (std::size_t index = 0; index < pattern.size(); ++index) {
      if (pattern[index].positions != other[index].positions && !trim(bytes_of(pattern[index], cells)).empty())
        return false;
    }
    return true;
  }

  void add_cell(std::size_t index, std::string_view bytes) {
    const Column& column = table_.column(index);
    const std::uint32_t row = table_.rows() - 1;
    CellDecoder::Text cell;
    try {
      cell = decoder_.decode(bytes);
    } catch (const ValueError& error) {
      if (!column.lenient()) undecodable_.add([&] { return table_.place(row, index) + ": " + error.what(); });
      return;
    }
    const auto example = [&] { return table_.place(row, index) + " is " + in_quotes(cell.text); };
    if (cell.guessed && !column.numeric() && !column.lenient()) {
      findings_.warn("text that is not UTF-8, read as Windows-1252 for want of --encoding", example);
    }
    if (column.kind == CellKind::id && was_a_number(cell.text)) {
      findings_.warn("id that a spreadsheet may have turned into a number, kept as written", example);
    }
    const bool is_blank = (!column.required && is_null(cell.text)) ||
                          (blanks_[index] != nullptr && is_one_of(*blanks_[index], cell.text));
    if (!is_blank) table_.add_cell(index, cell.text);
  }

  [[nodiscard]] std::string summary() const {
    std::string text = header_.file + ": " + (mapping_.layout != nullptr ? mapping_.layout->name + ", " : "") +
                       count_of(rows_, "row") + screens_.summary();
    for (const Field& field : mapping_.patterns[0]) {
      const std::string name(table_.column(field.column).name);
      if (field.positions.empty()) {
        std::vector<std::string> labels;
        for (const Pattern& pattern : mapping_.patterns) labels.push_back(pattern[pattern.size() - 2].constant);
        text += "; a column for each " + name + ": " + listed(labels);
        break;
      }
      if (mapping_.words[field.positions[0]] == header_word(name)) continue;
      text += "; " + name + " from " + in_quotes(mapping_.headers[field.positions[0]]);
    }
    std::vector<std::string> unused;
    for (std::size_t at = 0; at < mapping_.headers.size(); ++at) {
      if (!mapping_.used[at] && !screens_.reads(at) && !mapping_.headers[at].empty())
        unused.push_back(mapping_.headers[at]);
    }
    if (unused.empty()) return text;
    return text + "; not used: " +
           (mapping_.layout != nullptr ? count_of(unused.size(), "column") : listed(unused, unused.size()));
  }

  const Header& header_;
  const Mapping& mapping_;
  Findings& findings_;
  CellDecoder& decoder_;
  Table table_;
  RowShapes shapes_;
  Screens screens_;
  CellFaults undecodable_;
  std::shared_ptr<FileRows> file_rows_;
  std::vector<const Layout::Choices*> blanks_;  // by column
  const Field* order_ = nullptr;
  bool fills_down_ = false;
  std::optional<std::size_t> switch_;  // the column that is false in a row that is ruled out

  CellList header_cells_;
  std::string order_id_;  // of the row at hand, as bytes
  CellList left_out_;     // the first row of that order that was ruled out
  std::uint32_t number_ = 0;
  std::uint64_t rows_ = 0;
  bool stray_quote_ = false;
};

}  // namespace

Table read_table(const SourceFile& file, const Sheet& sheet, const TableOptions& options, const ReadContext& context) {
  const std::string name = printable(file.name);
  const std::unique_ptr<RowSource> rows =
      open_rows(*file.input, name, options.delimiter, file.sheet.empty() ? options.sheet : file.sheet, context.limits);
  CellDecoder decoder(options.encoding);
  // One --encoding may be given for files of which some are UTF-8.
  if (!options.encoding.empty() && rows->is_unicode()) decoder = CellDecoder("UTF-8");
  const Header header = find_header(*rows, name, sheet, options, context, decoder);
  const Layout* layout = header.mapping.layout;
  TableReader reader(header, sheet, options, context.findings, decoder, context.keeps_file_rows);
  // A spreadsheet that saves such a report again does quote its cells, and seldom keeps the tabs.
  const bool unquoted = layout != nullptr && !layout->quotes && header.cut.delimiter == '\t' && !rows->starts_quoted();
  const RowForm form{header.mapping.headers.size(), !unquoted, [&reader] { reader.note_stray_quote(); }};
  rows->read_all(header.cut, form,
                 [&reader](std::uint32_t number, const CellList& cells) { reader.add(number, cells); });
  return reader.finish();
}

}  // namespace domsolve
