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

// Of days such as "3-5" or "3 to 5 days", which hold a promise only at the slower end. Otherwise the whole cell.
std::string_view slower_end(std::string_view cell) {
  for (const std::string_view link : {"-", "\u2013", " to "}) {
    const std::size_t at = cell.find(link);
    const std::optional<double> first =
        at == std::string_view::npos ? std::nullopt : parse_number(trim(cell.substr(0, at)));
    if (!first) continue;
    const std::string_view rest = trim(cell.substr(at + link.size()));
    if (parse_number(rest.substr(0, rest.find_first_not_of("0123456789."))) >= first) return rest;
  }
  return cell;
}

struct Readings {
  Readings(std::string_view cell, const Column& column) {
    if (column.measure == Measure::time && column.kind == CellKind::number) cell = slower_end(cell);
    if (is_plain_fraction(cell, column)) {
      with_point = cell;
      return;
    }
    const WrittenNumber number(cell, column.measure, column.kind == CellKind::money);
    with_point = number.read_with(DecimalMark::point);
    with_comma = number.read_with(DecimalMark::comma);
    unit = number.unit();
    currency = number.currency();
  }
  std::optional<std::string> with_point, with_comma;
  std::optional<double> unit;
  std::string_view currency;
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
  NumberReader(const Table& table, std::optional<DecimalMark> decimal, Findings& findings)
      : table_(table), findings_(findings), stated_(decimal), by_column_(table.columns()) {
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
    const auto [with_point, with_comma, unit, currency] = Readings(cell, column);
    if (!with_point && !with_comma) {
      throw ValueError(cell == kNotCalculated ? "is not a number; open the workbook in a spreadsheet and save it"
                                              : "is not a number");
    }
    if (!currency.empty()) findings_.meet_currency(currency, [&] { return table_.place(row, index); });
    if (stated_ && column.kind != CellKind::coordinate) {
      const std::optional<std::string>& stated = stated_ == DecimalMark::point ? with_point : with_comma;
      if (!stated) throw ValueError("is not a number with the decimal mark that --decimal gives");
      return {*stated, unit};
    }
    if (!with_comma) return {*with_point, unit};
    if (!with_point || with_point == with_comma) return {*with_comma, unit};
    std::optional<DecimalMark> mark = likely_mark(row, index);
    const std::optional<double> scale = unit ? unit : table_.field(row, index).unit;
    if (column.measure == Measure::mass && scale == unit_named(Measure::mass, "g") && by_column_[index].empty()) {
      mark = mark_of_grams(row, index, mark);
    }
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

  // Hardly anyone weighs to the milligram, so 1,400 g is likely not 1.4 g.
  [[nodiscard]] std::optional<DecimalMark> mark_of_grams(std::uint32_t row, std::size_t index,
                                                         std::optional<DecimalMark> mark) const {
    const std::string_view cell = table_.cell(row, index);
    const DecimalMark as_thousands = contains(cell, ",") ? DecimalMark::point : DecimalMark::comma;
    const std::size_t digits = cell.find_first_of(".,");
    if (!mark) return digits <= 2 ? std::optional(as_thousands) : std::nullopt;
    if (mark != as_thousands && digits == 1) {
      findings_.warn("weight read as a few grams, though its mark may be one of thousands; --decimal settles it",
                     [&] { return table_.shown(row, index); });
    }
    return mark;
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
  Findings& findings_;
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
      if (!unit && !field.unit && unit_varies && !field.unit_goes_unsaid) bare_row = row;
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
std::string_view plain_boolean(std::string_view cell, const Column& column) {
  if (cell.empty()) return cell;
  if (const std::optional<bool> value = read_boolean(cell)) return *value ? "true" : "false";
  const std::string word = header_word(cell);
  if (column.key == Key::whole) {
    if (among("complete shipcomplete one whenallproductsareready deliverallproductsatonce", word)) return "true";
    if (among("partial direct assoonaspossible delivereachproductwhenavailable", word)) return "false";
  } else if (column.key == Key::residential) {
    if (among("residential residence res home r", word)) return "true";
    if (among("commercial business company com office c b", word)) return "false";
    if (among("unknown any all both", word)) return "";
  } else if (word == "x" && column.key != Key::enabled) {
    return "true";
  }
  return cell;
}

// The day of a time that states its offset from UTC. Without --time-zone it is the day as written.
Date day_of_moment(Date written, const WrittenDate& time, const ReadContext& context,
                   const std::function<std::string()>& place) {
  constexpr int kHour = 3600;
  if (!time.utc_offset) return written;
  const std::int64_t moment = std::int64_t{written} * kSecondsInDay + time.second_of_day - *time.utc_offset;
  if (context.time_zone) return context.time_zone->date_at(moment);
  const bool in_utc = time.utc_offset == 0;
  // Such as 07:59:59Z: the last second of the day before, somewhere in the west.
  const bool ends_a_day = in_utc && time.second_of_day % kHour == kHour - 1 && time.second_of_day < 11 * kHour;
  if (ends_a_day || ((in_utc || !context.today_is_given) && TimeZone().date_at(moment) != written)) {
    context.findings.warn("time whose day depends on the time zone; give the shop's with --time-zone", place);
  }
  return ends_a_day ? written - 1 : written;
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
  const NumberReader numbers(table, options.decimal, findings);
  for (std::size_t index = 0; index < table.columns(); ++index) {
    if (!table.has(index)) continue;
    if (table.column(index).numeric()) settle_numbers(table, index, numbers, findings);
    if (table.column(index).kind != CellKind::boolean) continue;
    table.rewrite(index, [&](std::uint32_t row) { return plain_boolean(table.cell(row, index), table.column(index)); });
  }
  if (!ends_in_totals(table)) return;
  const std::uint32_t last = table.rows() - 1;
  findings.warn("row of totals, skipped", [&] { return table.place(last); });
  table.keep_rows("of totals", [last](std::uint32_t row) { return row != last; });
}

std::string settled_default(const Column& column, const std::string& value) {
  if (column.kind == CellKind::boolean) return std::string(plain_boolean(value, column));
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
    if (date) {
      return std::to_string(day_of_moment(*date, written, context, [&] { return table.shown(row, column); }) -
                            context.today);
    }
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
