#include "domsolve/import/tables/table_reader.hpp"

#include <algorithm>
#include <unordered_set>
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

bool is_zip_list(const CellList& cells) {
  constexpr std::size_t kZipDigits = 5;
  for (std::size_t position = 0; position < cells.size(); ++position) {
    const std::string_view cell = trim(cells[position]);
    if (!cell.empty() && (cell.size() != kZipDigits || !all_digits(cell))) return false;
  }
  return true;
}

// The rows below one header.
class TableReader {
 public:
  TableReader(Header header, const Sheet& sheet, const TableOptions& options, const ReadContext& context,
              CellDecoder& decoder, std::shared_ptr<FileAccount> account)
      : header_(std::move(header)),
        mapping_(header_.mapping),
        findings_(context.findings),
        decoder_(decoder),
        account_(std::move(account)),
        table_(sheet),
        shapes_(header_, findings_),
        screens_(header_, sheet, options, context.needs.has(Need::past), decoder),
        blanks_(sheet.columns.size()) {
    const Layout* layout = mapping_.layout;
    if (context.keeps_file_rows) file_rows_ = std::make_shared<FileRows>(mapping_.headers);
    for (const Pattern& pattern : mapping_.patterns) add_part(pattern, options, context.needs);
    if (sheet.kind == TableKind::orders || sheet.kind == TableKind::kits) order_ = mapping_.field(0);
    fills_down_ = options.fill_down || (layout != nullptr && layout->fill_down);
    if (sheet.kind == TableKind::stores) switch_ = sheet.index("enabled");
    if (sheet.kind == TableKind::items) switch_ = sheet.index("ships");
    if (sheet.kind == TableKind::orders) open_ = sheet.index("open_quantity");
    // A row for each unit is one way to write a quantity.
    looks_for_repeats_ = (sheet.kind == TableKind::orders || sheet.kind == TableKind::inventory) &&
                         mapping_.field(sheet.index("quantity")) != nullptr &&
                         (layout == nullptr || !layout->one_row_each);
    const bool has_money = std::ranges::any_of(mapping_.patterns[0], [&sheet](const Field& field) {
      return sheet.columns[field.column].kind == CellKind::money;
    });
    for (std::size_t at = 0; has_money && at < mapping_.words.size(); ++at) {
      if (among("currency currencycode ccy", mapping_.words[at]) && !mapping_.ignored[at]) currency_ = at;
    }
    if (layout == nullptr) return;
    for (const auto& [key, values] : layout->blanks) blanks_[sheet.index(key)] = &values;
  }

  [[nodiscard]] const Header& header() const { return header_; }

  void add(std::uint32_t number, const CellList& cells, const RowMarks& marks) {
    if (number == header_.row) header_cells_ = cells;
    if (number <= header_.row || is_padding(cells) || repeats_header(cells)) return;
    account_->count_read();
    number_ = number;
    if (std::exchange(stray_quote_, false)) {
      findings_.warn("quote that is left open, read as part of its cell", [&] { return place(); });
    }
    if (is_below_the_table(cells)) return account_->count_dropped("of notes");
    // Carriers' files end in notes of any width.
    const bool has_notes = table_.sheet().kind == TableKind::zones || table_.sheet().kind == TableKind::tariff;
    const bool is_note =
        has_notes && (blank_from(cells, 1) || (below_a_note_ && cells.size() < mapping_.headers.size()));
    below_a_note_ = below_a_note_ || (is_note && !all_digits(trim(cells[0])));
    if (header_.cut.delimiter != 0 && !is_note) shapes_.check(number, cells);
    const Verdict verdict = judge(cells);
    if (file_rows_) file_rows_->add(number, cells, order_id_, decoder_);
    if (verdict == Verdict::filtered && switch_) account_->count_dropped("by --where");
    if (verdict == Verdict::filtered || (verdict == Verdict::skipped && !switch_)) {
      if (order_ != nullptr && left_out_.size() == 0) left_out_ = cells;
      return;
    }
    const std::uint32_t before = table_.rows();
    for (std::uint32_t part = 0; part < mapping_.patterns.size(); ++part) {
      if (mapping_.patterns.size() == 1 || !is_vacant(part, cells)) add_row(part, cells, verdict);
    }
    // It may be a note, or a heading of the rows below.
    if (table_.rows() == before && has_notes) add_row(0, cells, verdict);
    if (table_.rows() == before) return account_->count_dropped("with no values");
    look_for_doubts(cells, marks);
  }

  void note_stray_quote() { stray_quote_ = true; }

  Table finish() {
    shapes_.finish();
    faults_.report(findings_);
    screens_.warn(findings_);
    if (mapping_.layout != nullptr && !mapping_.layout->warning.empty()) {
      findings_.warn(mapping_.layout->warning, [&] { return header_.file; });
    }
    if (!switch_) {
      for (const auto& [reason, rows] : screens_.reasons()) account_->count_dropped(reason, rows);
    }
    if (table_.sheet().uses_every_column) warn_of_unused_columns();
    return std::move(table_);
  }

  [[nodiscard]] std::string summary() const {
    std::vector<std::string> remarks;
    if (mapping_.layout != nullptr) remarks.push_back(mapping_.layout->name);
    for (const auto& [reason, rows] : screens_.reasons()) {
      if (switch_) remarks.push_back(std::to_string(rows) + " ruled out " + reason);
    }
    for (const Field& field : mapping_.patterns[0]) {
      const std::string name(table_.column(field.column).name);
      if (field.positions.empty()) {
        std::vector<std::string> labels;
        for (const Pattern& pattern : mapping_.patterns) labels.push_back(pattern[pattern.size() - 2].constant);
        remarks.push_back("a column for each " + name + ": " + listed(labels));
        break;
      }
      const bool goes_unsaid = mapping_.layout != nullptr && table_.column(field.column).need == Need::never;
      if (goes_unsaid || mapping_.words[field.positions[0]] == header_word(name)) continue;
      remarks.push_back(name + " from " + in_quotes(mapping_.headers[field.positions[0]]));
    }
    std::vector<std::string> unused;
    for (const std::size_t at : unused_positions()) unused.push_back(mapping_.headers[at]);
    if (!unused.empty()) {
      remarks.push_back("not used: " + (mapping_.layout != nullptr ? count_of(unused.size(), "column")
                                                                   : listed(unused, unused.size())));
    }
    std::string text;
    for (const std::string& remark : remarks) (text += text.empty() ? header_.file + ": " : "; ") += remark;
    return text;
  }

 private:
  [[nodiscard]] std::string place() const { return header_.file + ", row " + std::to_string(number_); }

  void add_part(const Pattern& pattern, const TableOptions& options, const Needs& needs) {
    TablePart part{header_.file, mapping_.layout, std::vector<FieldOrigin>(table_.columns()), header_.cut.delimiter};
    for (const Field& field : pattern) {
      if (field.positions.empty()) continue;
      const Column& column = table_.column(field.column);
      const std::string& header = mapping_.headers[field.positions[0]];
      const bool stated = field.match >= Match::by_flag || (header == column.name && mapping_.layout == nullptr);
      // Under rates, naming a column as weight_kg or max_km has always said what its unit is.
      const bool unsaid = stated && column.key != Key::none && !needs.has(Need::services);
      part.fields[field.column] = {header, unit_of(column, header, options, mapping_.layout), stated, field.positions,
                                   unsaid};
      if (column.kind != CellKind::money) continue;
      for (const std::string_view word : split_at_any(header, " ()[]_")) meet_currency(word, field.positions[0]);
    }
    part.file_rows = file_rows_;
    part.account = account_;
    part.header_row = header_.row;
    table_.add_part(std::move(part));
  }

  void meet_currency(std::string_view text, std::size_t position) {
    const std::string_view currency = currency_named(text);
    if (currency.empty()) return;
    findings_.meet_currency(currency,
                            [&] { return header_.file + ", column " + in_quotes(mapping_.headers[position]); });
  }

  // A report may end in a count of its records, and UPS's chart in lists of the ZIP codes that its notes speak of.
  [[nodiscard]] bool is_below_the_table(const CellList& cells) const {
    if (mapping_.layout != nullptr && mapping_.layout->footer) return blank_from(cells, 2);
    return below_a_note_ && table_.sheet().kind == TableKind::zones && !blank_from(cells, mapping_.headers.size()) &&
           is_zip_list(cells);
  }

  void look_for_doubts(const CellList& cells, const RowMarks& marks) {
    if (currency_) meet_currency(decoder_.decode_anyhow(cells[*currency_]), *currency_);
    if (marks.hidden)
      findings_.warn("row that is hidden in its workbook, read like the others", [&] { return place(); });
    if (looks_for_repeats_ && !seen_.insert(cells.hash() * 31 + std::hash<std::string>()(order_id_)).second) {
      findings_.warn("row that repeats an earlier one exactly, and counts again", [&] { return place(); });
    }
    const Column* quantity = marks.merged.empty() ? nullptr : table_.sheet().find("quantity");
    for (std::uint32_t part = 0; quantity != nullptr && part < table_.parts().size(); ++part) {
      const std::vector<std::size_t>& positions = table_.parts()[part].fields[table_.index("quantity")].positions;
      if (std::ranges::find_first_of(positions, marks.merged) == positions.end()) continue;
      findings_.warn("quantity that is merged over several rows, and counts in each", [&] { return place(); });
    }
  }

  [[nodiscard]] std::vector<std::size_t> unused_positions() const {
    std::vector<std::size_t> positions;
    for (std::size_t at = 0; at < mapping_.headers.size(); ++at) {
      if (!mapping_.used[at] && !screens_.reads(at) && !mapping_.headers[at].empty() && at != currency_)
        positions.push_back(at);
    }
    return positions;
  }

  void warn_of_unused_columns() {
    const std::string table(table_.sheet().name);
    for (const std::size_t at : unused_positions()) {
      if (mapping_.ignored[at]) continue;
      findings_.warn("column that is not used, though it may limit what its rows apply to", [&] {
        return header_.file + ", column " + in_quotes(mapping_.headers[at]) +
               " (name its key with --column, or give --ignore " + shell_quoted(table + '.' + mapping_.headers[at]) +
               ')';
      });
    }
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

  void add_row(std::uint32_t part, const CellList& cells, Verdict verdict) {
    const Pattern& pattern = mapping_.patterns[part];
    table_.add_row(part, number_);
    const std::optional<std::size_t> ruled = verdict == Verdict::skipped ? switch_
                                             : verdict == Verdict::done  ? open_
                                                                         : std::nullopt;
    if (ruled) table_.add_cell(*ruled, verdict == Verdict::done ? "0" : "false");
    for (const Field& field : pattern) {
      if (field.column == ruled) continue;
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

  // Whether the cells that are this pattern's own are empty. The first of a chart's is kept, since it may be a gap.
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
      // Whoever comes to use such a label will not know it, and say so.
      if (column.lenient()) return table_.add_cell(index, printable(trim(bytes)));
      return faults_.add([&] { return table_.place(row, index) + ": " + error.what(); });
    }
    const auto example = [&] { return table_.place(row, index) + " is " + in_quotes(cell.text); };
    if (cell.guessed && !column.numeric() && !column.lenient()) {
      findings_.warn("text that is not UTF-8, read as Windows-1252 for want of --encoding", example);
    }
    if (!column.numeric() && !column.lenient() && is_error_value(cell.text)) {
      faults_.add([&] { return example() + ", an error of the spreadsheet"; });
    }
    if (column.kind == CellKind::id && was_a_number(cell.text)) {
      findings_.warn("id that a spreadsheet may have turned into a number, kept as written", example);
    }
    const bool is_blank = (!column.required && is_null(cell.text)) ||
                          (blanks_[index] != nullptr && is_one_of(*blanks_[index], cell.text));
    if (!is_blank) table_.add_cell(index, cell.text);
  }

  const Header header_;
  const Mapping& mapping_;
  Findings& findings_;
  CellDecoder& decoder_;
  std::shared_ptr<FileAccount> account_;
  Table table_;
  RowShapes shapes_;
  Screens screens_;
  CellFaults faults_;
  std::shared_ptr<FileRows> file_rows_;
  std::vector<const Layout::Choices*> blanks_;  // by column
  const Field* order_ = nullptr;                // or the kit
  bool fills_down_ = false;
  bool looks_for_repeats_ = false;
  std::optional<std::size_t> switch_;    // the column that is false in a row that is ruled out
  std::optional<std::size_t> open_;      // the column that is 0 in a row that has shipped
  std::optional<std::size_t> currency_;  // the position that names it

  CellList header_cells_;
  std::string order_id_;                  // of the row at hand, as bytes
  CellList left_out_;                     // the first row of that order that was ruled out
  std::unordered_set<std::size_t> seen_;  // hashes of rows
  std::uint32_t number_ = 0;
  bool stray_quote_ = false;
  bool below_a_note_ = false;
};

// A price list may go on below with the header of another grid.
class LaterHeaders {
 public:
  LaterHeaders(const Sheet& sheet, const TableOptions& options, const ReadContext& context, CellDecoder& decoder)
      : sheet_(sheet), options_(options), context_(context), decoder_(decoder) {}

  std::optional<Mapping> find(const Mapping& current, const CellList& cells) {
    if (sheet_.kind != TableKind::tariff || current.labels() == 0) return std::nullopt;
    const std::vector<std::string> above = std::exchange(above_, {});
    const Field* weights = current.field(sheet_.index("max_kg"));
    if (weights != nullptr && !weights->positions.empty() && has_digit(cells[weights->positions[0]]))
      return std::nullopt;
    above_ = texts_of(cells, decoder_);
    if (const auto both = header_of_two_rows(sheet_, above, above_)) {
      if (std::optional<Mapping> mapping = as_grid(*both)) return mapping;
    }
    return as_grid(above_);
  }

 private:
  [[nodiscard]] std::optional<Mapping> as_grid(const std::vector<std::string>& texts) const {
    Mapping mapping = map_headers(texts, sheet_, options_, context_);
    const auto is_price = [](const std::string& text) {
      const WrittenNumber number(text, Measure::none, true);
      return !all_digits(text) && (number.read_with(DecimalMark::point) || number.read_with(DecimalMark::comma));
    };
    const bool is_grid = mapping.usable() && mapping.labels() > 0 && std::ranges::none_of(texts, is_price);
    return is_grid ? std::optional(std::move(mapping)) : std::nullopt;
  }

  const Sheet& sheet_;
  const TableOptions& options_;
  const ReadContext& context_;
  CellDecoder& decoder_;
  std::vector<std::string> above_;
};

}  // namespace

Table read_table(const SourceFile& file, const Sheet& sheet, const TableOptions& options, const ReadContext& context) {
  constexpr int kMostHeaders = 1000;
  const std::string name = printable(file.name);
  const std::unique_ptr<RowSource> rows =
      open_rows(*file.input, name, options.delimiter, file.sheet.empty() ? options.sheet : file.sheet, context.limits);
  CellDecoder decoder(options.encoding);
  // One --encoding may be given for files of which some are UTF-8.
  if (!options.encoding.empty() && rows->is_unicode()) decoder = CellDecoder("UTF-8");
  const Header header = find_header(*rows, name, sheet, options, context, decoder);
  const Layout* layout = header.mapping.layout;
  const std::shared_ptr<FileAccount> account = context.findings.open_account(header.file);
  auto reader = std::make_unique<TableReader>(header, sheet, options, context, decoder, account);
  Table table(sheet);
  const auto finish = [&] {
    const std::string summary = table.parts().empty() ? reader->summary() : "";
    if (!summary.empty()) context.findings.note(summary);
    table.append(reader->finish());
  };
  // A spreadsheet that saves such a report again does quote its cells, and seldom keeps the tabs.
  const bool unquoted = layout != nullptr && !layout->quotes && header.cut.delimiter == '\t' && !rows->starts_quoted();
  RowMarks marks;
  const RowForm form{header.mapping.headers.size(), !unquoted, [&reader] { reader->note_stray_quote(); }, &marks};
  LaterHeaders later_headers(sheet, options, context, decoder);
  int headers = 1;
  rows->read_all(header.cut, form, [&](std::uint32_t number, const CellList& cells) {
    std::optional<Mapping> later =
        number > header.row ? later_headers.find(reader->header().mapping, cells) : std::nullopt;
    if (later) {
      if (++headers > kMostHeaders)
        throw InputError(header.file + ", row " + std::to_string(number) + ": has too many headers");
      finish();
      reader = std::make_unique<TableReader>(Header{header.cut, number, std::move(*later), header.file}, sheet, options,
                                             context, decoder, account);
    }
    reader->add(number, cells, marks);
  });
  finish();
  return table;
}

}  // namespace domsolve
