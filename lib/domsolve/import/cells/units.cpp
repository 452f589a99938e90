#include "domsolve/import/cells/units.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

struct Unit {
  Measure measure;
  double size;
  std::string_view names;
};

constexpr double kPoundKg = 0.45359237;
constexpr double kInchCm = 2.54;
constexpr double kCubicInchL = kInchCm * kInchCm * kInchCm / 1000;

// The batch's own comes first in each measure.
constexpr std::array<Unit, 20> kUnits{{
    {Measure::distance, 1, "km kms kilometre kilometres kilometer kilometers"},
    {Measure::distance, 1.609344, "mi mile miles"},
    {Measure::mass, 1, "kg kgs kilo kilos kilogram kilograms"},
    {Measure::mass, 0.001, "g gr gm gms gram grams gramm grammes"},
    {Measure::mass, kPoundKg, "lb lbs pound pounds"},
    {Measure::mass, kPoundKg / 16, "oz ozs ounce ounces"},
    {Measure::length, 1, "cm centimetre centimetres centimeter centimeters"},
    {Measure::length, 0.1, "mm millimetre millimetres millimeter millimeters"},
    {Measure::length, 100, "m metre metres meter meters"},
    {Measure::length, kInchCm, "in inch inches \" \u2032\u2032"},
    {Measure::length, 12 * kInchCm, "ft foot feet"},
    {Measure::length, 36 * kInchCm, "yd yard yards"},
    {Measure::volume, 1, "l litre litres liter liters dm3"},
    {Measure::volume, 0.001, "ml cm3 cc ccm"},
    {Measure::volume, 1000, "m3 cbm"},
    {Measure::volume, kCubicInchL, "in3 cuin cubicinches cubicin"},
    {Measure::volume, 1728 * kCubicInchL, "ft3 cuft cubicfeet cubicft"},
    {Measure::time, 1, "days day businessdays businessday workingdays workingday"},
    {Measure::angle, 1, "\u00b0"},
    {Measure::share, 0.01, "% percent pct"},
}};

Measure counted_in(Measure measure) {
  return measure == Measure::per_distance ? Measure::distance : measure == Measure::per_mass ? Measure::mass : measure;
}

}  // namespace

std::optional<double> unit_named(Measure measure, std::string_view name) {
  std::string word = fold_case(plain_forms(name));
  std::erase_if(word, [](char letter) { return letter == ' ' || letter == '.'; });
  for (const Unit& unit : kUnits) {
    if (unit.measure != counted_in(measure) || !among(unit.names, word)) continue;
    return unit.measure == measure ? unit.size : 1 / unit.size;
  }
  return std::nullopt;
}

std::optional<double> unit_in_header(Measure measure, std::string_view header) {
  std::string words(header);
  std::ranges::replace_if(
      words,
      [](char letter) {
        return contains("()[]_-/,:\r\n", {&letter, 1});
      },
      ' ');
  const std::vector<std::string_view> parts = split(words, ' ');
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    if (const std::optional<double> unit = unit_named(measure, *part)) return unit;
  }
  return std::nullopt;
}

std::optional<double> unit_after_stem(Measure measure, std::string_view word, std::string_view stems) {
  for (std::string_view stem : split(stems, ' ')) {
    if (stem.empty()) continue;
    if (stem == "_") stem = {};
    if (!word.starts_with(stem)) continue;
    const std::string_view rest = word.substr(stem.size());
    if (const std::optional<double> unit = unit_named(measure, rest)) return unit;
    if (const auto unit = rest.starts_with("in") ? unit_named(measure, rest.substr(2)) : std::nullopt) return unit;
  }
  return std::nullopt;
}

std::string_view own_unit(Measure measure) {
  const auto* unit = std::ranges::find(kUnits, counted_in(measure), &Unit::measure);
  return unit == kUnits.end() ? "" : unit->names.substr(0, unit->names.find(' '));
}

std::string_view name_of_unit(Measure measure, double size) {
  const auto* unit =
      std::ranges::find_if(kUnits, [&](const Unit& one) { return one.measure == measure && one.size == size; });
  return unit == kUnits.end() ? own_unit(measure) : unit->names.substr(0, unit->names.find(' '));
}

std::optional<double> pieces_in(std::string_view unit) {
  const std::string word = header_word(unit);
  if (among("ea each pc pcs piece pieces no nos unit units st stk item items", word)) return 1;
  if (among("dozen dozens doz dz", word)) return 12;
  const std::size_t of = word.rfind("of");
  if (of == std::string::npos || !among("box case pack carton bag set", word.substr(0, of))) return std::nullopt;
  const std::optional<double> count = contains(unit, ".") ? std::nullopt : parse_number(word.substr(of + 2));
  return count > 0.0 ? count : std::nullopt;
}

bool is_pack(std::string_view unit) {
  return pieces_in(unit) > 1.0 ||
         among("box boxes bx case cases cs carton cartons ctn pair pairs pack packs pk pallet pallets",
               header_word(unit));
}

}  // namespace domsolve
