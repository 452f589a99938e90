#include "domsolve/import/tables/values.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Digits with a decimal point that cannot be a mark of thousands. Nearly every fraction is one, and is quick to tell.
bool is_plain_fraction(std::string_view cell, const Column& column) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const std::size_t point = cell.find('.');
  if (point == 0 || point == std::string_view::npos || point + 1 == cell.size()) return false;
  return all_digits(cell.substr(0, point)) && all_digits(cell.substr(point + 1)) &&
         (cell.size() - point != 4 || column.kind == CellKind::coordinate);
}

struct Readings {
  Readings(std::string_view cell, const Column& column) {
    if (is_plain_fraction(cell, column)) {
      with_point = cell;
      return;
    }
    const WrittenNumber number(cell, column.measure, column.kind == CellKind::money);
    with_point = number.read_with(DecimalMark::point);
    with_comma = number.read_with(DecimalMark::comma);
    unit = number.unit();
  }
  std::optional<std::string> with_point, with_comma;
  std::optional<double> unit;
};

std::string converted(std::string number, std::optional<double> unit) {
  const std::optional<double> value = unit.value_or(1) == 1 ? std::nullopt : parse_number(number);
  return value ? format_significant(*value * unit.value_or(1)) : std::move(number);
}

// The first row of a column that can be read in only one of two ways, for each of them.
struct Evidence {
  std::uint32_t first_way = kNone;
  std::uint32_t second_way = kNone;

  void add(std::uint32_t row, bool first) {
    (first ? first_way : second_way) = std::min(first ? first_way : second_way, row);
  }
  [[nodiscard]] bool empty() const { return first_way == kNone && second_way == kNone; }
  [[nodiscard]] bool mixed() const { return first_way != kNone && second_way != kNone; }
  // Of DecimalMark or DateOrder.
  template <class Way>
  [[nodiscard]] std::optional<Way> way() const {
    return empty() || mixed() ? std::nullopt : std::optional(static_cast<Way>(first_way != kNone ? 0 : 1));
  }
  [[nodiscard]] std::string clash(const Table& table, std::size_t column, const std::string& what) const {
    const auto [earlier, later] = std::minmax(first_way, second_way);
    return table.shown(later, column) + " has another " + what + " than " + in_quotes(table.cell(earlier, column)) +
           " in row " + std::to_string(table.row_number(earlier)) + "; a column must keep to one";
  }
};

bool says_total(std::string_view cell) {
  return among("total totals grandtotal sum summe gesamt totaal", header_word(cell));
}

bool holds_sum(const Table& table, std::size_t index) {
  const std::uint32_t last = table.rows() - 1;
  double sum = 0;
  for (std::uint32_t row = 0; row < last; ++row) sum += table.number(row, index).value_or(0);
  return std::abs(table.number(last, index).value_or(0) - sum) <= 0.01 + 1e-9 * std::abs(sum);
}

// A store or an item may well be called Total, so the word alone is not enough.
bool ends_in_totals(const Table& table) {
  if (table.rows() < 2) return false;
  bool labelled = false;
  bool lacks_id = false;
  bool has_figures = false;
  bool adds_up = true;
  for (std::size_t index = 0; index < table.columns(); ++index) {
    const std::string_view cell = table.cell(table.rows() - 1, index);
    const Column& column = table.column(index);
    if (cell.empty()) {
      const bool in_file = !table.field(table.rows() - 1, index).header.empty();
      lacks_id = lacks_id || (in_file && column.required && !column.numeric());
    } else if (says_total(cell)) {
      labelled = true;
    } else if (column.numeric() && column.kind != CellKind::days) {
      has_figures = true;
      adds_up = adds_up && holds_sum(table, index);
    } else if (column.required) {
      return false;
    }
  }
  return labelled ? lacks_id || (has_figures && adds_up) : lacks_id && has_figures && adds_up && table.rows() > 2;
}

class NumberReader {
 public:
  NumberReader(const Table& table, std::optional<DecimalMark> decimal)
      : table_(table), stated_(decimal), by_column_(table.columns()) {
    if (stated_) return;
    for (std::size_t column = 0; column < table.columns(); ++column) {
      // Coordinates are often pasted in from a map, with its marks, and can be read in only one way in any case.
      if (!table.has(column) || !table.column(column).numeric() || table.column(column).kind == CellKind::coordinate)
        continue;
      by_column_[column] = gather(column);
      in_file_.add(by_column_[column].first_way, true);
      in_file_.add(by_column_[column].second_way, false);
    }
  }

  // The number, and the unit that the cell gives it. Throws ValueError.
  [[nodiscard]] std::pair<std::string, std::optional<double>> read(std::uint32_t row, std::size_t index) const {
    const std::string_view cell = table_.cell(row, index);
    if (needs_no_reading(row, cell)) return {std::string(cell), std::nullopt};
    const Column& column = table_.column(index);
    const auto [with_point, with_comma, unit] = Readings(cell, column);
    if (!with_point && !with_comma) throw ValueError("is not a number");
    if (stated_ && column.kind != CellKind::coordinate) {
      const std::optional<std::string>& stated = stated_ == DecimalMark::point ? with_point : with_comma;
      if (!stated) throw ValueError("is not a number with the decimal mark that --decimal gives");
      return {*stated, unit};
    }
    if (!with_comma) return {*with_point, unit};
    if (!with_point || with_point == with_comma) return {*with_comma, unit};
    const std::optional<DecimalMark> mark = likely_mark(row, index);
    if (!mark) {
      throw ValueError("could be " + *with_point + " or " + *with_comma +
                       ", and the rest of the file does not tell; give " + flag("point") + " for the first or " +
                       flag("comma") + " for the second");
    }
    return {mark == DecimalMark::point ? *with_point : *with_comma, unit};
  }

 private:
  // A workbook stores its numbers with a point in any language.
  [[nodiscard]] bool needs_no_reading(std::uint32_t row, std::string_view cell) const {
    return all_digits(cell) || (table_.part_of(row).delimiter == 0 && parse_number(cell));
  }

  [[nodiscard]] std::string flag(std::string_view mark) const {
    return "--decimal " + std::string(table_.sheet().name) + "=" + std::string(mark);
  }

  [[nodiscard]] Evidence gather(std::size_t column) const {
    Evidence evidence;
    for (std::uint32_t row = 0; row < table_.rows(); ++row) {
      if (needs_no_reading(row, table_.cell(row, column)) || is_dated(table_, row, column)) continue;
      const Readings readings(table_.cell(row, column), table_.column(column));
      if (readings.with_point.has_value() == readings.with_comma.has_value()) continue;
      evidence.add(row, readings.with_point.has_value());
      if (evidence.mixed()) throw InputError(evidence.clash(table_, column, "decimal mark"));
    }
    return evidence;
  }

  [[nodiscard]] std::optional<DecimalMark> likely_mark(std::uint32_t row, std::size_t column) const {
    if (!by_column_[column].empty()) return by_column_[column].way<DecimalMark>();
    if (!in_file_.empty()) return in_file_.way<DecimalMark>();
    // Where commas part the cells, 1.234 is how any program writes a fraction.
    const bool plain = table_.part_of(row).delimiter == ',' && !contains(table_.cell(row, column), ",");
    return plain ? std::optional(DecimalMark::point) : std::nullopt;
  }

  const Table& table_;
  std::optional<DecimalMark> stated_;
  std::vector<Evidence> by_column_;
  Evidence in_file_;
};

void warn_of_bare_unit(const Table& table, std::uint32_t row, std::size_t index, Findings& findings) {
  const Column& column = table.column(index);
  findings.warn("column that names no unit", [&] {
    const std::string unit(own_unit(column.measure));
    return table.part_of(row).file + ", column " + in_quotes(table.field(row, index).header) + " is read as " + unit +
           " (say which it is, as in --unit " + std::string(table.sheet().name) + '.' + std::string(column.name) + '=' +
           unit + ')';
  });
}

void settle_numbers(Table& table, std::size_t index, const NumberReader& numbers, Findings& findings) {
  const Measure measure = table.column(index).measure;
  const bool unit_varies = measure == Measure::mass || measure == Measure::length || measure == Measure::volume ||
                           measure == Measure::distance;
  CellFaults faults;
  std::uint32_t bare_row = kNone;
  table.rewrite(index, [&](std::uint32_t row) {
    const std::string_view cell = table.cell(row, index);
    if (cell.empty() || is_dated(table, row, index) || (row + 1 == table.rows() && says_total(cell)))
      return std::string(cell);
    try {
      auto [number, unit] = numbers.read(row, index);
      const FieldOrigin& field = table.field(row, index);
      if (!unit && !field.unit && unit_varies && !(field.stated && table.column(index).key != Key::none))
        bare_row = row;
      return converted(std::move(number), unit ? unit : field.unit);
    } catch (const ValueError& error) {
      faults.add([&] { return table.shown(row, index) + ' ' + error.what(); });
      return std::string(cell);
    }
  });
  faults.report(findings);
  if (bare_row != kNone) warn_of_bare_unit(table, bare_row, index, findings);
}

// Anything else is left for the builder to refuse.
std::string_view plain_boolean(std::string_view cell) {
  const std::optional<bool> value = cell.empty() ? std::nullopt : read_boolean(cell);
  return !value ? cell : *value ? "true" : "false";
}

}  // namespace

bool is_dated(const Table& table, std::uint32_t row, std::size_t column) {
  const CellKind kind = table.column(column).kind;
  if (kind != CellKind::days) return kind == CellKind::date;
  constexpr std::size_t kSerialDigits = 5;
  const std::string_view cell = table.cell(row, column);
  if (cell.size() < kSerialDigits) return false;
  // Under "Days", 50000 is no limit to speak of. Under "Due", it is a date.
  if (parse_number(cell) && contains(header_word(table.field(row, column).header), "day")) return false;
  const WrittenDate date(cell);
  if (date.day_first || date.month_first) return true;
  const Readings readings(cell, table.column(column));
  return !readings.with_point && !readings.with_comma;
}

void settle_values(Table& table, const TableOptions& options, Findings& findings) {
  const NumberReader numbers(table, options.decimal);
  for (std::size_t index = 0; index < table.columns(); ++index) {
    if (!table.has(index)) continue;
    if (table.column(index).numeric()) settle_numbers(table, index, numbers, findings);
    if (table.column(index).kind != CellKind::boolean) continue;
    table.rewrite(index, [&](std::uint32_t row) { return plain_boolean(table.cell(row, index)); });
  }
  if (!ends_in_totals(table)) return;
  const std::uint32_t last = table.rows() - 1;
  findings.warn("row of totals, skipped", [&] { return table.place(last); });
  table.keep_rows([last](std::uint32_t row) { return row != last; });
}

std::string settled_default(const Column& column, const std::string& value) {
  if (column.kind == CellKind::boolean) return std::string(plain_boolean(value));
  if (!column.numeric()) return value;
  const Readings readings(value, column);
  if (readings.with_point) return converted(*readings.with_point, readings.unit);
  if (column.kind == CellKind::days) return value;
  throw ValueError(in_quotes(value) + " is not a number");
}

std::vector<bool> settle_dates(Table& table, std::size_t column, const TableOptions& options,
                               const ReadContext& context) {
  std::vector<bool> dated(table.rows());
  std::vector<WrittenDate> dates;
  Evidence evidence;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    if (table.cell(row, column).empty() || !is_dated(table, row, column)) continue;
    dated[row] = true;
    const WrittenDate& date = dates.emplace_back(table.cell(row, column));
    if (date.day_first.has_value() != date.month_first.has_value()) evidence.add(row, date.day_first.has_value());
  }
  if (evidence.mixed() && !options.date_order)
    throw InputError(evidence.clash(table, column, "order of day and month"));
  const std::optional<DateOrder> order = options.date_order ? options.date_order : evidence.way<DateOrder>();
  CellFaults faults;
  auto next = dates.begin();
  table.rewrite(column, [&](std::uint32_t row) {
    if (!dated[row]) return std::string(table.cell(row, column));
    const WrittenDate& written = *next++;
    if (!order && written.ambiguous()) {
      const std::string flag = "--dates " + std::string(table.sheet().name);
      throw InputError(table.shown(row, column) + " could be " + iso_date(written.day_first.value_or(0)) + " or " +
                       iso_date(written.month_first.value_or(0)) +
                       ", and no date in the column tells the day from the month; give " + flag +
                       "=dmy for the first or " + flag + "=mdy for the second");
    }
    const std::optional<Date> date = written.read_in(order.value_or(DateOrder::day_first));
    if (date) return std::to_string(*date - context.today);
    const bool other_order = written.day_first || written.month_first;
    faults.add([&] {
      return table.shown(row, column) + " is not a date" + (other_order ? " in the order that --dates gives" : "");
    });
    return std::string();
  });
  faults.report(context.findings);
  return dated;
}

}  // namespace domsolve
