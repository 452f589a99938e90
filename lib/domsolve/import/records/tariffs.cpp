#include "domsolve/import/records/tariffs.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/weight_bands.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/tables/grids.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using LabelKind = WeightLabel::Kind;

// "8.10*" and "8.10 [2]" are 8.10. A dash, "N/A" or a mark alone is empty: the carrier does not offer it.
std::string_view without_footnote(std::string_view cell) {
  if (is_error_value(cell)) return cell;
  if (cell.ends_with(']')) cell = trim(cell.substr(0, cell.rfind('[')));
  for (const std::string_view mark : {"\u2020", "\u2021", "*"}) {
    while (cell.ends_with(mark)) cell = trim(cell.substr(0, cell.size() - mark.size()));
  }
  const std::string word = header_word(cell);
  const bool is_note = cell.size() == 3 && cell.front() == '(' && cell.back() == ')';
  return is_note || word.empty() || among("na none noservice \u2013 \u2014", word) ? "" : cell;
}

bool is_figure(std::string_view cell, Measure measure) {
  const WrittenNumber number(cell, measure, measure == Measure::none);
  return number.read_with(DecimalMark::point) || number.read_with(DecimalMark::comma);
}

// Goes down the column of weights. A unit or a heading in one row holds for those below it.
class WeightColumn {
 public:
  struct Row {
    std::string weight, step, bound;
    bool kept = false;
  };

  WeightColumn(const Table& tariff, Findings& findings) : tariff_(tariff), findings_(findings) {
    for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
      if (tariff.cell(row, cost_).empty()) continue;
      priced_.insert(tariff.row_number(row));
      const WeightLabel label = label_of(row);
      if (label.kind == LabelKind::up_to && parse_number(label.weight) != 0.0) has_upper_ends_ = true;
    }
  }

  Row read(std::uint32_t row) {
    if (header_row_ != tariff_.part_of(row).header_row) {
      header_row_ = tariff_.part_of(row).header_row;
      heading_.reset();
      stated_unit_.reset();
      if (const std::optional<double> unit = tariff_.field(row, weight_).unit) unit_ = stated_unit_ = unit;
    }
    const std::string_view cell = tariff_.cell(row, weight_);
    const std::string_view cost = tariff_.cell(row, cost_);
    const WeightLabel label = label_of(row);
    const bool is_rate = label.kind == LabelKind::each_more || label.kind == LabelKind::per_weight;
    if (!has_digit(cell) && !is_rate) {
      // The post lists ounces, and then pounds under a second header.
      if (const auto unit = unit_after_stem(Measure::mass, header_word(cell), tariff_.column(weight_).stems)) {
        unit_ = stated_unit_ = unit;
        heading_.reset();
        return {};
      }
    }
    if (!priced_.contains(tariff_.row_number(row)) && label.weight.empty() && !cell.empty()) {
      heading_ = is_rate ? std::optional(label) : std::nullopt;
    }
    if (cost.empty()) return {};
    if (cell.empty()) return {.kept = is_figure(cost, Measure::none)};
    if (label.kind == LabelKind::each_more) return step_row(label, label);
    if (heading_ && heading_->kind == LabelKind::each_more && label.kind == LabelKind::up_to)
      return step_row(*heading_, label);
    const bool is_open = label.kind == LabelKind::from || label.kind == LabelKind::over;
    if (!heading_ && (label.kind == LabelKind::up_to || (is_open && !has_upper_ends_))) return band_row(row, label);
    if (has_digit(cost) && last_warned_ != tariff_.row_number(row)) {
      last_warned_ = tariff_.row_number(row);
      findings_.warn("row of prices that is not for a weight, left out", [&] { return tariff_.shown(row, weight_); });
    }
    return {};
  }

 private:
  [[nodiscard]] WeightLabel label_of(std::uint32_t row) const {
    const std::string_view cell = without_footnote(tariff_.cell(row, weight_));
    WeightLabel label(cell);
    // Such as "1 000 g", or what is for settle_values to refuse.
    if (label.kind == LabelKind::other && (is_figure(cell, Measure::mass) || is_error_value(cell))) {
      label.kind = LabelKind::up_to;
      label.weight = cell;
    }
    const bool is_bare = label.kind == LabelKind::up_to && is_figure(cell, Measure::mass);
    if (is_bare) label.kind = kind_of_weights_under(tariff_.field(row, weight_).header);
    return label;
  }

  [[nodiscard]] std::string with_unit(const std::string& number, std::optional<double> unit) const {
    if (!unit) unit = unit_;
    const bool is_bare = has_digit(std::string_view(number).substr(number.size() - 1));
    return unit && is_bare ? number + ' ' + std::string(name_of_unit(Measure::mass, *unit)) : number;
  }

  [[nodiscard]] Row step_row(const WeightLabel& step, const WeightLabel& limit) const {
    return {limit.weight.empty() ? "0 kg" : with_unit(limit.weight, limit.unit), with_unit(step.step, step.step_unit),
            "", true};
  }

  Row band_row(std::uint32_t row, const WeightLabel& label) {
    // UPS names the unit in a page's first weight only. After "500 g", though, "1" is no gram.
    const double number = parse_number(label.weight).value_or(last_number_);
    if (!stated_unit_ && (label.unit || number < last_number_))
      unit_ = label.unit ? label.unit : starts_a_grid(row) ? unit_ : std::nullopt;
    last_number_ = number;
    last_band_header_ = header_row_;
    const bool is_first_of_open = !has_upper_ends_ && label.kind == LabelKind::up_to;
    return {with_unit(label.weight, label.unit), "",
            label.kind == LabelKind::over                       ? "over"
            : label.kind == LabelKind::from || is_first_of_open ? "from"
                                                                : "",
            true};
  }

  [[nodiscard]] bool starts_a_grid(std::uint32_t row) const {
    return tariff_.part_of(row).header_row != last_band_header_;
  }

  const Table& tariff_;
  Findings& findings_;
  std::size_t weight_ = tariff_.index("max_kg"), cost_ = tariff_.index("cost");
  std::unordered_set<std::uint32_t> priced_;  // rows of the file
  bool has_upper_ends_ = false;
  std::optional<double> unit_, stated_unit_;  // of a bare number, and that of its header
  std::optional<WeightLabel> heading_;        // that makes the prices below it rates by weight
  double last_number_ = 0;
  std::uint32_t header_row_ = kNone, last_band_header_ = kNone, last_warned_ = 0;
};

void tidy_weights(Table& tariff, Findings& findings) {
  WeightColumn column(tariff, findings);
  std::vector<WeightColumn::Row> rows;
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) rows.push_back(column.read(row));
  tariff.rewrite(tariff.index("max_kg"), [&rows](std::uint32_t row) { return rows[row].weight; });
  tariff.rewrite(tariff.index("step_kg"), [&rows](std::uint32_t row) { return rows[row].step; });
  tariff.rewrite(tariff.index("bound"), [&rows](std::uint32_t row) { return rows[row].bound; });
  tariff.keep_rows("with no price for a weight", [&rows](std::uint32_t row) { return rows[row].kept; });
}

// Where prices go by country, region or postcode, each such place is a zone. With only one, it merely describes them.
void name_zones_after_places(Table& tariff) {
  const std::array columns{tariff.index("country"), tariff.index("region"), tariff.index("postcode")};
  const auto place_of = [&](std::uint32_t row) {
    std::string name;
    for (const std::size_t column : columns) {
      const std::string_view cell = tariff.cell(row, column);
      if (!cell.empty() && cell != "*") (name += name.empty() ? "" : " ") += cell;
    }
    return name.empty() ? std::string(kOnlyZone) : name;
  };
  std::uint32_t other = 0;
  while (other < tariff.rows() && place_of(other) == place_of(0)) ++other;
  if (other < tariff.rows()) {
    if (!tariff.has("zone")) tariff.rewrite(tariff.index("zone"), place_of);
    return;
  }
  for (const std::size_t column : columns) tariff.clear(column);
}

void tidy_zones(Table& tariff) {
  const std::size_t zone = tariff.index("zone");
  const bool has_zones = tariff.has(zone);
  name_zones_after_places(tariff);
  if (!has_zones) return tariff.fill(zone, kOnlyZone);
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
    table.keep_rows("of other services", [&](std::uint32_t row) {
      return table.cell(row, column).empty() || table.cell(row, column) == names[*found];
    });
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
    if (tariff.cell(row, cost).empty() && tariff.is_in_file(row, weight) &&
        WeightLabel(tariff.cell(row, weight)).kind == LabelKind::up_to) {
      findings.warn("empty price, so that weight is not offered in that zone", [&] { return tariff.place(row, cost); });
    }
    return without_footnote(tariff.cell(row, cost));
  });
  tidy_weights(tariff, findings);
  if (tariff.rows() == 0) throw InputError(tariff.parts()[0].file + ": has no prices");
  tidy_zones(tariff);
}

}  // namespace domsolve
