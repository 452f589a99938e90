#include "domsolve/import/records/tariffs.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/tables/grids.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool has_digit(std::string_view text) { return text.find_first_of(kDigits) != std::string_view::npos; }

// "8.10*" and "8.10 [2]" are 8.10. A dash, "N/A" or a mark alone is empty: the carrier does not offer it.
std::string_view without_footnote(std::string_view cell) {
  cell = cell.substr(0, cell.find('['));
  for (const std::string_view mark : {"\u2020", "\u2021", "*"}) cell = cell.substr(0, cell.find(mark));
  cell = trim(cell);
  const std::string word = header_word(cell);
  const bool is_note = cell.size() == 3 && cell.front() == '(' && cell.back() == ')';
  return is_note || word.empty() || among("na none noservice \u2013 \u2014", word) ? "" : cell;
}

// Of "0.5 - 1 kg", "over 1 to 2 lb" or "up to 2 kg". Empty for a label such as "Letter" or "Each additional 1 lb".
std::string_view upper_weight(std::string_view cell) {
  cell = without_footnote(cell);
  const std::string folded = fold_case(cell);
  if (folded.size() != cell.size() || !has_digit(cell)) return {};
  for (const std::string_view link : {"to ", "not over ", "-", "\u2013", "<=", "\u2264", "max "}) {
    const std::size_t at = folded.rfind(link);
    const bool is_sign = link == "-" && (at == 0 || (at != std::string::npos && folded[at - 1] == 'e'));
    const std::string_view rest = at == std::string::npos || is_sign ? "" : trim(cell.substr(at + link.size()));
    if (!rest.empty() && has_digit(rest.substr(0, 1))) return rest;
  }
  return contains("0123456789.,-", cell.substr(0, 1)) ? cell : "";
}

// The post lists ounces, and then pounds under a second header.
std::optional<double> unit_of_later_header(const Table& tariff, std::uint32_t row, std::size_t weight) {
  const std::string_view cell = tariff.cell(row, weight);
  return has_digit(cell) ? std::nullopt
                         : unit_after_stem(Measure::mass, header_word(cell), tariff.column(weight).stems);
}

std::string_view mass_unit_name(double unit) {
  constexpr std::array<std::string_view, 4> kNames{"g", "oz", "lb", "kg"};
  return *std::find_if(kNames.begin(), kNames.end() - 1,
                       [unit](std::string_view name) { return unit_named(Measure::mass, name) == unit; });
}

void tidy_weights(Table& tariff, Findings& findings) {
  const std::size_t weight = tariff.index("max_kg");
  const std::size_t cost = tariff.index("cost");
  std::string_view unit;
  std::uint32_t last_warned = 0;
  std::vector<bool> kept(tariff.rows());
  tariff.rewrite(weight, [&](std::uint32_t row) {
    if (const std::optional<double> later = unit_of_later_header(tariff, row, weight)) {
      unit = mass_unit_name(*later);
      return std::string();
    }
    std::string text(upper_weight(tariff.cell(row, weight)));
    const bool priced = !tariff.cell(row, cost).empty();
    kept[row] = priced && (!text.empty() || tariff.cell(row, weight).empty());
    if (priced && !kept[row] && std::exchange(last_warned, tariff.row_number(row)) != tariff.row_number(row)) {
      findings.warn("row of prices that is not for a weight, left out", [&] { return tariff.shown(row, weight); });
    }
    if (!unit.empty() && !text.empty() && has_digit(std::string_view(text).substr(text.size() - 1)))
      (text += ' ') += unit;
    return text;
  });
  tariff.keep_rows([&kept](std::uint32_t row) { return kept[row]; });
}

void tidy_zones(Table& tariff) {
  const std::size_t zone = tariff.index("zone");
  if (!tariff.has(zone)) return tariff.fill(zone, kOnlyZone);
  std::vector<std::uint32_t> rows;
  std::vector<std::string> zones;
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    std::vector<std::string> named = zones_named(tariff.cell(row, zone));
    if (named.empty()) throw InputError(tariff.shown(row, zone) + " is no zone, but has a price");
    for (std::string& name : named) {
      rows.push_back(row);
      zones.push_back(std::move(name));
    }
  }
  tariff.select(rows);
  tariff.rewrite(zone, [&zones](std::uint32_t row) { return zones[row]; });
}

}  // namespace

void choose_service(Table& table, const std::string& service) {
  const std::size_t column = table.index("service");
  IdTable seen;
  std::vector<std::string> names;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.cell(row, column);
    if (!name.empty() && seen.add(name).is_new) names.emplace_back(name);
  }
  if (names.size() > 1) {
    const std::optional<std::size_t> found = find_service(service, names);
    if (!found) {
      throw InputError(table.parts()[0].file + ": it is not clear which of its services is " + in_quotes(service) +
                       "; name the service as one of " + listed(names));
    }
    table.keep_rows(
        [&](std::uint32_t row) { return table.cell(row, column).empty() || table.cell(row, column) == names[*found]; });
  }
  table.clear(column);
  table.fill(column, service);
}

void tidy_tariff(Table& tariff, const std::string& service, bool chosen, Findings& findings) {
  const std::size_t cost = tariff.index("cost");
  const std::size_t weight = tariff.index("max_kg");
  if (chosen) choose_service(tariff, service);
  tariff.fill(tariff.index("service"), service);
  tariff.rewrite(cost, [&](std::uint32_t row) {
    if (tariff.cell(row, cost).empty() && !upper_weight(tariff.cell(row, weight)).empty()) {
      findings.warn("empty price, so that weight is not offered in that zone", [&] { return tariff.place(row, cost); });
    }
    return without_footnote(tariff.cell(row, cost));
  });
  tidy_weights(tariff, findings);
  if (tariff.rows() == 0) throw InputError(tariff.parts()[0].file + ": has no prices");
  tidy_zones(tariff);
}

void warn_of_free_prices(const Table& tariff, Findings& findings) {
  const std::size_t cost = tariff.index("cost");
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    if (tariff.number(row, cost) != 0.0) continue;
    findings.warn("price of 0, so parcels up to that weight are free; write - where there is no service",
                  [&] { return tariff.place(row, cost); });
  }
}

}  // namespace domsolve
