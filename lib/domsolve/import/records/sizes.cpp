#include "domsolve/import/records/sizes.hpp"

#include <algorithm>

#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Any three of them.
std::array<std::size_t, 4> sides_in(const Table& table, const std::string& prefix = "") {
  return {table.index(prefix + "length"), table.index(prefix + "width"), table.index(prefix + "height"),
          table.index(prefix + "depth")};
}

bool ends_in_digit(std::string_view text) { return !text.empty() && has_digit(text.substr(text.size() - 1)); }

// Each with the unit that any of them names. Empty unless there are three.
std::vector<std::string> three_sides(std::string_view cell) {
  std::string text = fold_case(cell);
  for (std::size_t at = 0; (at = text.find("\u00d7", at)) != std::string::npos;) text.replace(at, 2, "x");
  const bool has_links = text.find_first_of("x*|;/") != std::string::npos;
  const std::vector<std::string_view> parts = split_at_any(text, has_links ? "x*|;/[]" : ",[]");
  std::vector<std::string> sides;
  std::optional<double> unit;
  for (const std::string_view part : parts) {
    const WrittenNumber number(part, Measure::length, false);
    if (parts.size() != 3 || !(number.read_with(DecimalMark::point) || number.read_with(DecimalMark::comma))) return {};
    if (number.unit()) unit = number.unit();
    sides.emplace_back(part);
  }
  for (std::string& side : sides) {
    if (unit && ends_in_digit(side)) (side += ' ') += name_of_unit(Measure::length, *unit);
  }
  return sides;
}

void take_size_apart(Table& table, std::string_view name, const std::string& prefix, Findings& findings) {
  const std::size_t size = table.index(name);
  if (!table.has(size)) return;
  const std::array<std::size_t, 4> columns = sides_in(table, prefix);
  const std::size_t units = table.index("length_unit");
  std::vector<std::vector<std::string>> sides(table.rows());
  bool lacks_unit = false;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const bool has_own =
        std::ranges::any_of(columns, [&](std::size_t column) { return !table.cell(row, column).empty(); });
    if (has_own || table.cell(row, size).empty()) continue;
    sides[row] = three_sides(table.cell(row, size));
    if (sides[row].empty())
      findings.warn("size that is not like 30 x 20 x 10 cm, not read", [&] { return table.shown(row, size); });
    const std::optional<double> unit = table.field(row, size).unit;
    for (std::string& side : sides[row]) {
      if (!ends_in_digit(side)) continue;
      lacks_unit = lacks_unit || (!unit && table.cell(row, units).empty());
      (side += ' ') += unit || table.cell(row, units).empty() ? name_of_unit(Measure::length, unit.value_or(1))
                                                              : table.cell(row, units);
    }
  }
  if (lacks_unit) {
    findings.warn("column that names no unit", [&] {
      return table.parts()[0].file + ", column " + in_quotes(table.parts()[0].fields[size].header) +
             " is read as cm (say which it is, as in --unit " + std::string(table.sheet().name) + '.' +
             std::string(name) + "=cm)";
    });
  }
  for (std::size_t index = 0; index < 3; ++index) {
    table.rewrite(columns[index], [&](std::uint32_t row) {
      return sides[row].empty() ? table.cell(row, columns[index]) : sides[row][index];
    });
  }
  table.clear(size);
}

void attach_unit(Table& table, std::size_t column, std::size_t unit) {
  if (!table.has(unit) || !table.has(column)) return;
  table.rewrite(column, [&](std::uint32_t row) {
    std::string cell(table.cell(row, column));
    // A header that names a unit means it, and the other column is then only the unit for show.
    const bool is_bare = ends_in_digit(cell) && !table.field(row, column).unit;
    if (is_bare && !table.cell(row, unit).empty()) (cell += ' ') += table.cell(row, unit);
    return cell;
  });
}

// Those that are above 0.
std::vector<double> lengths_of(const Table& table, std::uint32_t row, const std::array<std::size_t, 4>& sides) {
  std::vector<double> lengths;
  for (const std::size_t side : sides) {
    const std::optional<double> cm = table.number(row, side);
    if (cm && *cm < 0) throw InputError(table.place(row, side) + ": must not be negative");
    if (cm == 0.0 && table.sheet().kind == TableKind::cartons)
      throw InputError(table.place(row, side) + ": must be above 0");
    if (cm > 0.0) lengths.push_back(*cm);
  }
  return lengths;
}

std::string list_of_sides(const std::vector<double>& lengths) {
  std::string list;
  for (const double cm : lengths) (list += format_significant(cm)) += '|';
  return list;
}

}  // namespace

void tidy_sizes(Table& table, Findings& findings) {
  take_size_apart(table, "size_cm", "", findings);
  if (table.sheet().kind == TableKind::cartons) take_size_apart(table, "outer_cm", "outer_", findings);
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const Measure measure = table.column(column).measure;
    if (measure == Measure::mass) attach_unit(table, column, table.index("weight_unit"));
    if (measure == Measure::length) attach_unit(table, column, table.index("length_unit"));
  }
}

void settle_item_sizes(Table& items, bool sides_matter, Findings& findings) {
  constexpr double kCubicCmInLitre = 1000;
  const std::array<std::size_t, 4> sides = sides_in(items);
  if (std::ranges::none_of(sides, [&](std::size_t side) { return items.has(side); })) return;
  const std::size_t volume = items.index("volume_l");
  const std::size_t column = sides_matter ? items.index("size_cm") : volume;
  items.rewrite(column, [&](std::uint32_t row) {
    const std::vector<double> cm = lengths_of(items, row, sides);
    if (!items.cell(row, column).empty() || cm.empty()) return std::string(items.cell(row, column));
    if (cm.size() == 3)
      return sides_matter ? list_of_sides(cm) : format_significant(cm[0] * cm[1] * cm[2] / kCubicCmInLitre);
    findings.warn("item that has not three of length, width, height and depth, so no size",
                  [&] { return items.place(row); });
    return std::string();
  });
}

void settle_cartons(Table& cartons, Findings& findings) {
  for (const bool is_outer : {false, true}) {
    const std::array<std::size_t, 4> sides = sides_in(cartons, is_outer ? "outer_" : "");
    const std::size_t size = cartons.index(is_outer ? "outer_cm" : "size_cm");
    cartons.rewrite(size, [&](std::uint32_t row) {
      const std::vector<double> cm = lengths_of(cartons, row, sides);
      if (cm.size() == 3 || (is_outer && cm.empty())) return list_of_sides(cm);
      throw InputError(cartons.place(row) + ": a carton needs three of length, width, height and depth" +
                       (is_outer ? " outside, or none" : "; name them with --column cartons.length=HEADER and so on"));
    });
  }
  const std::size_t fill = cartons.index("fill");
  cartons.rewrite(fill, [&](std::uint32_t row) {
    const double share = cartons.number(row, fill).value_or(0);
    if (share <= 1) return std::string(cartons.cell(row, fill));
    findings.warn("fill of more than 1, read as a percentage; write 70% or 0.7",
                  [&] { return cartons.shown(row, fill); });
    return format_significant(share / 100);
  });
}

}  // namespace domsolve
