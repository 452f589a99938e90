#include "domsolve/import/records/destinations.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/import/cells/postcode_ranges.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void require_few_rows(const Table& zones, std::size_t rows) {
  if (rows <= kMaxZoneRows) return;
  throw InputError(zones.parts()[0].file + ": its lists make more than " + std::to_string(kMaxZoneRows) + " rows");
}

std::vector<std::string_view> places_listed(std::string_view cell, bool of_countries) {
  constexpr std::string_view kEuropeanUnion =
      "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK";
  // "United Kingdom (UK), France" would pass for its first country.
  if (of_countries && (!contains(cell, ")") || cell.find(')') + 1 == cell.size()) && country_code(cell)) return {cell};
  std::vector<std::string_view> places;
  for (std::string_view entry : split_at_any(cell, ",;|/\n[]\"")) {
    if (of_countries && among("eu europeanunion eu27 eucountries restofeu", header_word(entry))) entry = kEuropeanUnion;
    std::vector<std::string_view> codes = split_at_any(entry, " &");
    std::erase(codes, "and");
    const auto is_code = [](std::string_view code) {
      return code.size() <= 3 && std::ranges::all_of(code, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
    };
    if (!std::ranges::all_of(codes, is_code)) codes = {entry};
    places.insert(places.end(), codes.begin(), codes.end());
  }
  return places;
}

void split_places(Table& zones, std::string_view name) {
  const std::size_t column = zones.index(name);
  if (!zones.has(column)) return;
  std::vector<std::uint32_t> rows;
  std::vector<std::string> places;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    const std::string_view cell = zones.cell(row, column);
    std::vector<std::string_view> listed = places_listed(cell, name == "country");
    if (cell.empty() || (listed.size() <= 1 && is_catch_all(cell))) listed = {""};
    if (listed.empty()) throw InputError(zones.shown(row, column) + " is no " + std::string(name));
    rows.insert(rows.end(), listed.size(), row);
    places.insert(places.end(), listed.begin(), listed.end());
    require_few_rows(zones, rows.size());
  }
  zones.select(rows);
  zones.rewrite(column, [&places](std::uint32_t row) { return places[row]; });
}

// A spreadsheet drops the zeros of 005. If no code has kept one and most are of one length, the others are short of it.
void restore_chart_zeros(std::vector<PostcodeRange>& ranges, const Table& zones, std::size_t column,
                         Findings& findings) {
  constexpr std::size_t kWhole = 5;
  constexpr std::size_t kPrefix = 3;
  std::array<std::size_t, kWhole + 1> by_length{};
  bool lone_zero = false;
  bool any_zero = false;
  for (const PostcodeRange& ends : ranges) {
    if (!all_digits(ends.first) || ends.first.size() > kWhole) return;
    ++by_length[ends.first.size()];
    any_zero = any_zero || ends.first.starts_with('0');
    // A range such as 010-027 is text to a spreadsheet, and keeps its zeros.
    lone_zero = lone_zero || (ends.first.starts_with('0') && (ends.last.empty() || zones.is_in_file(0, column + 1)));
  }
  const std::size_t length = by_length[kWhole] > by_length[kPrefix] ? kWhole : kPrefix;
  if (lone_zero || (!any_zero && 2 * by_length[length] < ranges.size() - by_length[0])) return;
  for (std::uint32_t row = 0; row < ranges.size(); ++row) {
    PostcodeRange& ends = ranges[row];
    if (ends.first.empty() || ends.first.size() >= length || ends.first.starts_with('0') ||
        (length == kWhole && ends.first.size() < 4))
      continue;
    findings.warn("postcode in a zone chart that seems to have lost its leading zeros, which are put back",
                  [&] { return zones.shown(row, column); });
    ends.first.insert(0, length - ends.first.size(), '0');
    if (!ends.last.empty() && ends.last.size() < length) ends.last.insert(0, length - ends.last.size(), '0');
  }
}

// The column after `column` is its `_through`.
std::vector<PostcodeRange> ranges_in(const Table& zones, std::uint32_t row, std::size_t column,
                                     const ReadContext& context) {
  const auto refusal = [&](std::size_t at) {
    return InputError(zones.shown(row, at) +
                      " is not understood as postcodes, their beginnings or ranges such as 010-027");
  };
  const std::string_view cell = zones.cell(row, column);
  std::optional<std::string> last = read_range_end(zones.cell(row, column + 1));
  if (!last && !zones.is_in_file(row, column + 1)) {
    context.findings.warn("cell with no header beside a postcode, not read as the end of its range",
                          [&] { return zones.shown(row, column + 1); });
    last.emplace();
  }
  if (!last) throw refusal(column + 1);
  if (cell.empty() || is_catch_all(cell)) return {{"", *last}};
  const std::string_view country = zones.cell(row, zones.index("country"));
  auto ranges = read_postcode_ranges(cell, country.empty() ? context.home_country : country_key(country));
  if (!ranges || (!last->empty() && (ranges->size() > 1 || !ranges->front().last.empty()))) throw refusal(column);
  if (!last->empty()) ranges->front().last = *last;
  return std::move(*ranges);
}

void split_ranges(Table& zones, std::size_t column, const ReadContext& context) {
  if (!zones.has(column)) return;
  std::vector<std::uint32_t> rows;
  std::vector<PostcodeRange> ranges;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    for (PostcodeRange& range : ranges_in(zones, row, column, context)) {
      rows.push_back(row);
      ranges.push_back(std::move(range));
    }
    require_few_rows(zones, rows.size());
  }
  zones.select(rows);
  restore_chart_zeros(ranges, zones, column, context.findings);
  zones.rewrite(column, [&ranges](std::uint32_t row) { return ranges[row].first; });
  zones.rewrite(column + 1, [&ranges](std::uint32_t row) { return ranges[row].last; });
}

// Unless two rows share postcodes and differ in it, a state only says where its postcodes are. As a condition it would
// leave an order that names no state without a route.
void drop_regions_that_describe(Table& zones, Findings& findings) {
  const std::size_t region = zones.index("region");
  const std::size_t to = zones.index("to");
  if (!zones.has(region) || !zones.has(to) || zones.is_stated(region)) return;
  const std::array scope{zones.index("service"), zones.index("stores"), zones.index("from"), zones.index("country")};
  const auto scope_of = [&](std::uint32_t row) {
    return std::array{zones.cell(row, scope[0]), zones.cell(row, scope[1]), zones.cell(row, scope[2]),
                      zones.cell(row, scope[3])};
  };
  std::vector<std::uint32_t> rows(zones.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](std::uint32_t row) { return zones.cell(row, to).empty(); });
  std::ranges::stable_sort(rows, {}, [&](std::uint32_t row) { return std::pair(scope_of(row), zones.cell(row, to)); });
  const auto end_of = [&](std::uint32_t row) {
    return std::string(zones.cell(row, zones.cell(row, to + 1).empty() ? to : to + 1)) + '\x7f';
  };
  std::uint32_t furthest = kNone;
  for (const std::uint32_t row : rows) {
    const bool overlaps =
        furthest != kNone && scope_of(furthest) == scope_of(row) && zones.cell(row, to) <= end_of(furthest);
    if (overlaps && zones.cell(row, region) != zones.cell(furthest, region)) return;
    if (!overlaps || end_of(row) > end_of(furthest)) furthest = row;
  }
  zones.rewrite(region, [&](std::uint32_t row) { return zones.cell(row, to).empty() ? zones.cell(row, region) : ""; });
  findings.note(zones.parts()[0].file + ": a state beside a postcode is taken to describe it, and is no condition");
}

}  // namespace

bool is_catch_all(std::string_view cell) {
  const std::string word = header_word(cell);
  if (cell == "*" || among("all any other others rest row elsewhere everywhere everywhereelse anywhere world worldwide "
                           "international default mainland ukmainland mainlanduk",
                           word)) {
    return true;
  }
  const std::vector<std::string> words = words_in(cell);
  const auto is_general = [](const std::string& one) {
    return among(
        "all any other others rest of the remaining world country countries destination destinations area "
        "areas state states region regions postcode postcodes postal zip zips code codes mainland uk gb us usa",
        one);
  };
  return !has_digit(cell) && has_word(cell, "all any other rest remaining") && std::ranges::all_of(words, is_general);
}

void read_destinations(Table& zones, const ReadContext& context) {
  split_places(zones, "country");
  split_ranges(zones, zones.index("from"), context);
  split_ranges(zones, zones.index("to"), context);
  drop_regions_that_describe(zones, context.findings);
  split_places(zones, "region");
}

}  // namespace domsolve
