#include "domsolve/import/values.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/import/numbers.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool needs_no_reading(std::string_view cell) { return cell.find_first_not_of("0123456789") == std::string_view::npos; }

struct Readings {
  Readings(std::string_view cell, const Column& column) {
    const WrittenNumber number(cell, column);
    with_point = number.read_with(DecimalMark::point);
    with_comma = number.read_with(DecimalMark::comma);
  }
  std::optional<std::string> with_point, with_comma;
};

// The first row of a column that can be read only with a decimal point, and the first only with a comma.
struct Evidence {
  std::uint32_t point = kNone;
  std::uint32_t comma = kNone;

  [[nodiscard]] std::optional<DecimalMark> mark() const {
    if ((point == kNone) == (comma == kNone)) return std::nullopt;
    return point != kNone ? DecimalMark::point : DecimalMark::comma;
  }
};

class NumberReader {
 public:
  NumberReader(const Table& table, std::optional<DecimalMark> decimal)
      : table_(table), stated_(decimal), by_field_(table.fields()) {
    if (stated_) return;
    for (std::size_t field = 0; field < table.fields(); ++field) {
      // Coordinates are often pasted in from a map, with its marks, and can be read in only one way in any case.
      if (!table.column(field).numeric() || table.column(field).kind == CellKind::coordinate) continue;
      by_field_[field] = gather(field);
      in_file_.point = std::min(in_file_.point, by_field_[field].point);
      in_file_.comma = std::min(in_file_.comma, by_field_[field].comma);
    }
  }

  [[nodiscard]] std::string read(std::uint32_t row, std::size_t field) const {
    const std::string_view cell = table_.cell(row, field);
    const Column& column = table_.column(field);
    const auto [with_point, with_comma] = Readings(cell, column);
    if (!with_point && !with_comma) fail(row, field, "is not a number");
    if (stated_ && column.kind != CellKind::coordinate) {
      const std::optional<std::string>& stated = stated_ == DecimalMark::point ? with_point : with_comma;
      if (!stated) fail(row, field, "is not a number with the decimal mark that --decimal gives");
      return *stated;
    }
    if (!with_comma) return *with_point;
    if (!with_point || with_point == with_comma) return *with_comma;
    const std::optional<DecimalMark> mark = likely_mark(cell, field);
    if (!mark) {
      fail(row, field,
           "could be " + *with_point + " or " + *with_comma + ", and the rest of the file does not tell; give " +
               flag("point") + " for the first or " + flag("comma") + " for the second");
    }
    return mark == DecimalMark::point ? *with_point : *with_comma;
  }

 private:
  [[nodiscard]] std::string flag(std::string_view mark) const {
    return "--decimal " + std::string(table_.sheet->name) + "=" + std::string(mark);
  }

  [[noreturn]] void fail(std::uint32_t row, std::size_t field, const std::string& cause) const {
    throw InputError(table_.place(row, field) + ": " + in_quotes(table_.cell(row, field)) + " " + cause);
  }

  [[nodiscard]] Evidence gather(std::size_t field) const {
    Evidence evidence;
    for (std::uint32_t row = 0; row < table_.rows(); ++row) {
      if (needs_no_reading(table_.cell(row, field))) continue;
      const auto [with_point, with_comma] = Readings(table_.cell(row, field), table_.column(field));
      if (with_point.has_value() == with_comma.has_value()) continue;
      std::uint32_t& first = with_point ? evidence.point : evidence.comma;
      first = std::min(first, row);
      if (evidence.mark()) continue;
      const std::uint32_t other = std::min(evidence.point, evidence.comma);
      fail(row, field,
           "has another decimal mark than " + in_quotes(table_.cell(other, field)) + " in row " +
               std::to_string(table_.row_numbers[other]) + "; a column must keep to one");
    }
    return evidence;
  }

  [[nodiscard]] std::optional<DecimalMark> likely_mark(std::string_view cell, std::size_t field) const {
    if (by_field_[field].mark()) return by_field_[field].mark();
    if (in_file_.point != kNone || in_file_.comma != kNone) return in_file_.mark();
    // Where commas part the cells, 1.234 is how any program writes a fraction.
    const bool plain = table_.layout.delimiter == ',' && cell.find(',') == std::string_view::npos;
    return plain ? std::optional(DecimalMark::point) : std::nullopt;
  }

  const Table& table_;
  std::optional<DecimalMark> stated_;
  std::vector<Evidence> by_field_;
  Evidence in_file_;
};

// Spreadsheets write TRUE and FALSE in the user's language. Anything else is left for the builder to refuse.
std::string_view plain_boolean(std::string_view cell) {
  constexpr std::array<std::string_view, 17> kTrue{"true",      "yes", "y",       "t",    "1",    "1.0",
                                                   "1,0",       "on",  "ja",      "wahr", "vrai", "oui",
                                                   "verdadero", "si",  "s\u00ed", "vero", "waar"};
  constexpr std::array<std::string_view, 15> kFalse{"false", "no",     "n",    "f",   "0",     "0.0", "0,0",   "off",
                                                    "nein",  "falsch", "faux", "non", "falso", "nee", "onwaar"};
  const std::string word = fold_case(plain_forms(cell));
  if (std::ranges::count(kTrue, word) > 0) return "true";
  return std::ranges::count(kFalse, word) > 0 ? "false" : cell;
}

bool says_total(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kWords{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totaal"};
  return std::ranges::count(kWords, header_word(cell)) > 0;
}

bool holds_sum(const Table& table, std::size_t field) {
  const std::uint32_t last = table.rows() - 1;
  double sum = 0;
  for (std::uint32_t row = 0; row < last; ++row) sum += parse_number(table.cell(row, field)).value_or(0);
  return std::abs(parse_number(table.cell(last, field)).value_or(0) - sum) <= 0.01 + 1e-9 * std::abs(sum);
}

// A store or an item may well be called Total, so the word alone is not enough.
bool ends_in_totals(const Table& table) {
  if (table.rows() < 2) return false;
  bool labelled = false;
  bool lacks_id = false;
  bool has_figures = false;
  bool adds_up = true;
  for (std::size_t field = 0; field < table.fields(); ++field) {
    const std::string_view cell = table.cell(table.rows() - 1, field);
    const Column& column = table.column(field);
    if (cell.empty()) {
      lacks_id = lacks_id || (column.required && !column.numeric());
    } else if (says_total(cell)) {
      labelled = true;
    } else if (column.numeric()) {
      has_figures = true;
      adds_up = adds_up && holds_sum(table, field);
    } else if (column.required) {
      return false;
    }
  }
  return labelled ? lacks_id || (has_figures && adds_up) : lacks_id && has_figures && adds_up && table.rows() > 2;
}

}  // namespace

void settle_values(Table& table, std::optional<DecimalMark> decimal, WarningLog& warnings) {
  const NumberReader numbers(table, decimal);
  CellList settled;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    for (std::size_t field = 0; field < table.fields(); ++field) {
      const std::string_view cell = table.cell(row, field);
      const Column& column = table.column(field);
      const bool label = row + 1 == table.rows() && says_total(cell);
      if (column.numeric() && !needs_no_reading(cell) && !label) {
        settled.add(numbers.read(row, field));
      } else {
        settled.add(column.kind == CellKind::boolean ? plain_boolean(cell) : cell);
      }
    }
  }
  table.cells = std::move(settled);
  if (!ends_in_totals(table)) return;
  warnings.add(Warning::totals_row, [&table] { return table.place(table.rows() - 1); });
  table.row_numbers.pop_back();
}

}  // namespace domsolve
