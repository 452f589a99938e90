#include "domsolve/import/records/zone_charts.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/tariffs.hpp"
#include "domsolve/import/tables/grids.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kZipDigits = 5;
constexpr std::size_t kPrefixDigits = 3;

// A sentence or a footnote, where a postcode should be.
bool is_note(std::string_view cell) {
  constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";
  if (cell.starts_with('[') || cell.starts_with('*')) return true;
  const std::string folded = fold_case(cell);
  return std::ranges::any_of(split(folded, ' '), [&](std::string_view word) {
    return std::min(word.find_first_not_of(kLetters), word.size()) > 3 && word != "through" && word != "thru";
  });
}

bool is_catch_all(std::string_view cell) {
  return cell == "*" || among("all any other others allother allothers rest elsewhere", header_word(cell));
}

// UPS ends a chart with sentences on Alaska and Hawaii, and blocks of ZIP codes that would be misread as rows.
void drop_notes(Table& zones, Findings& findings) {
  const std::size_t to = zones.index("to");
  const std::size_t zone = zones.index("zone");
  bool below_a_note = false;
  std::uint32_t last_warned = 0;
  zones.keep_rows([&](std::uint32_t row) {
    const std::string_view cell = zones.cell(row, to);
    const std::string_view name = zones.cell(row, zone);
    const bool note = !is_catch_all(cell) && is_note(cell);
    below_a_note = below_a_note || note;
    if (!note) return !(below_a_note && name.size() >= kZipDigits && all_digits(name));
    if (cell.find_first_of("0123456789") != std::string_view::npos || !name.empty()) {
      if (std::exchange(last_warned, zones.row_number(row)) != zones.row_number(row)) {
        findings.warn("note in a zone chart, not read; add rows for any places that it covers",
                      [&] { return zones.shown(row, to); });
      }
    }
    return false;
  });
  zones.rewrite(to, [&](std::uint32_t row) { return is_catch_all(zones.cell(row, to)) ? "" : zones.cell(row, to); });
}

void match_services(Table& zones, const ReadContext& context) {
  const std::size_t service = zones.index("service");
  if (!zones.has(service)) return;
  IdTable seen;
  std::vector<std::string> names;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    const std::string_view name = zones.cell(row, service);
    if (!name.empty() && seen.add(name).is_new) names.emplace_back(name);
  }
  std::vector<std::string_view> ids(names.size());
  for (const std::string& id : context.service_ids) {
    const bool only_pair = names.size() == 1 && context.service_ids.size() == 1;
    const std::optional<std::size_t> found = only_pair ? std::optional<std::size_t>(0) : find_service(id, names);
    if (found && (ids[*found].empty() || header_word(id) == header_word(names[*found]))) ids[*found] = id;
  }
  if (std::ranges::count(ids, "") == std::ssize(ids) && !context.service_ids.empty()) {
    throw InputError(zones.parts()[0].file + ": none of its services, " + listed(names) +
                     ", has a tariff; those are of " + listed(context.service_ids) +
                     ". Name each as in --tariff SERVICE=FILE");
  }
  const auto id_of = [&](std::uint32_t row) {
    return zones.cell(row, service).empty() ? "" : ids[seen.find(zones.cell(row, service))];
  };
  zones.keep_rows([&](std::uint32_t row) { return zones.cell(row, service).empty() || !id_of(row).empty(); });
  zones.rewrite(service, id_of);
}

// A row whose zone is "-" says that the service does not go there, which only matters before a wider row.
void tidy_zone_names(Table& zones, Findings& findings) {
  const std::size_t zone = zones.index("zone");
  const std::size_t to = zones.index("to");
  std::uint32_t gap = kNone;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    const std::size_t count = zones_named(zones.cell(row, zone)).size();
    if (count > 1) throw InputError(zones.shown(row, zone) + " is more than one zone");
    if (count == 0 && !zones.cell(row, to).empty()) gap = row;
    if (count == 0 || gap == kNone || !zones.cell(row, to).empty()) continue;
    findings.warn("place with no service, which a later row for all places gives a zone after all",
                  [&] { return zones.shown(gap, to); });
    gap = kNone;
  }
  zones.rewrite(zone, [&](std::uint32_t row) {
    const std::vector<std::string> names = zones_named(zones.cell(row, zone));
    return names.empty() ? std::string() : names[0];
  });
  zones.keep_rows([&](std::uint32_t row) { return !zones.cell(row, zone).empty(); });
}

struct Ends {
  std::string first, last;
};

// "010-027", "010---027", "010 to 027" and "AB10-AB16" are ranges. "02139-1234" and the Polish "00-950" are not.
Ends ends_of(std::string_view entry) {
  entry = trim(entry.substr(0, entry.find_first_of("*+[")));
  for (const std::string_view link :
       {"---", "--", "\u2013", "\u2014", "...", "..", " through ", " thru ", " to ", "-"}) {
    const std::size_t at = entry.find(link);
    if (at == std::string_view::npos) continue;
    const std::string_view first = trim(entry.substr(0, at));
    const std::string_view last = trim(entry.substr(at + link.size()));
    const bool one_code =
        (first.size() == kZipDigits && last.size() == 4) || (first.size() == 2 && last.size() == 3 && first[0] == '0');
    if (link == "-" && one_code && all_digits(first)) break;
    return {std::string(first), std::string(last)};
  }
  return {std::string(entry), ""};
}

// A spreadsheet drops the zeros of 005. If no code has kept one and most are of one length, the others are short of it.
void restore_zeros(std::vector<Ends>& ranges, const Table& zones, std::size_t column, Findings& findings) {
  std::array<std::size_t, kZipDigits + 1> by_length{};
  bool lone_zero = false;
  bool any_zero = false;
  for (const Ends& ends : ranges) {
    if (!all_digits(ends.first) || ends.first.size() > kZipDigits) return;
    ++by_length[ends.first.size()];
    any_zero = any_zero || ends.first.starts_with('0');
    // A range such as 010-027 is text to a spreadsheet, and keeps its zeros.
    lone_zero =
        lone_zero || (ends.first.starts_with('0') && (ends.last.empty() || !zones.field(0, column + 1).header.empty()));
  }
  const std::size_t length = by_length[kZipDigits] > by_length[kPrefixDigits] ? kZipDigits : kPrefixDigits;
  if (lone_zero || (!any_zero && 2 * by_length[length] < ranges.size() - by_length[0])) return;
  for (std::uint32_t row = 0; row < ranges.size(); ++row) {
    Ends& ends = ranges[row];
    if (ends.first.empty() || ends.first.size() >= length || ends.first.starts_with('0') ||
        (length == kZipDigits && ends.first.size() < 4))
      continue;
    findings.warn("postcode in a zone chart that seems to have lost its leading zeros, which are put back",
                  [&] { return zones.shown(row, column); });
    ends.first.insert(0, length - ends.first.size(), '0');
    if (!ends.last.empty() && ends.last.size() < length) ends.last.insert(0, length - ends.last.size(), '0');
  }
}

// The column after `column` is its `_through`.
void split_ranges(Table& zones, std::size_t column, Findings& findings) {
  if (!zones.has(column)) return;
  std::vector<std::uint32_t> rows;
  std::vector<Ends> ranges;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    const std::string_view cell = zones.cell(row, column);
    if (cell.empty() || !zones.cell(row, column + 1).empty()) {
      rows.push_back(row);
      ranges.push_back({std::string(cell), std::string(zones.cell(row, column + 1))});
      continue;
    }
    for (const std::string_view entry : entries_listed(cell)) {
      rows.push_back(row);
      if (ranges.emplace_back(ends_of(entry)).first.empty())
        throw InputError(zones.shown(row, column) + " is no postcode");
    }
  }
  zones.select(rows);
  if (rows.empty()) return;
  restore_zeros(ranges, zones, column, findings);
  zones.rewrite(column, [&ranges](std::uint32_t row) { return ranges[row].first; });
  zones.rewrite(column + 1, [&ranges](std::uint32_t row) { return ranges[row].last; });
}

// A carrier lists its five-digit exceptions below the chart, where the first row that holds would hide them.
void put_exceptions_first(Table& zones) {
  for (const std::string_view condition : {"from", "stores", "country", "region", "max_km"}) {
    if (zones.has(condition)) return;
  }
  const std::size_t to = zones.index("to");
  std::vector<std::uint32_t> rows(zones.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, std::greater<>(), [&](std::uint32_t row) { return zones.cell(row, to).size(); });
  zones.select(rows);
}

}  // namespace

void tidy_zone_chart(Table& zones, const SourceFile& file, const ReadContext& context) {
  drop_notes(zones, context.findings);
  if (file.service.empty()) {
    match_services(zones, context);
  } else {
    choose_service(zones, file.service);
  }
  tidy_zone_names(zones, context.findings);
  if (zones.rows() == 0) throw InputError(zones.parts()[0].file + ": has no zones");
  split_ranges(zones, zones.index("from"), context.findings);
  split_ranges(zones, zones.index("to"), context.findings);
  put_exceptions_first(zones);
  if (!file.store.empty()) zones.fill(zones.index("stores"), file.store);
}

}  // namespace domsolve
