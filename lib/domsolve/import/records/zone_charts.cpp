#include "domsolve/import/records/zone_charts.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/destinations.hpp"
#include "domsolve/import/records/tariffs.hpp"
#include "domsolve/import/tables/grids.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kZipDigits = 5;

// A sentence or a footnote, where a postcode should be.
bool is_note(std::string_view cell) {
  constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";
  if (cell.starts_with('*') || (cell.starts_with('[') && !(cell.ends_with(']') && contains(cell, ",")))) return true;
  const std::string folded = fold_case(cell);
  return std::ranges::any_of(split(folded, ' '), [&](std::string_view word) {
    return std::min(word.find_first_not_of(kLetters), word.size()) > 3 && word != "through" && word != "thru";
  });
}

// UPS ends a chart with sentences on Alaska and Hawaii, and blocks of ZIP codes that would be misread as rows.
void drop_notes(Table& zones, Findings& findings) {
  const std::size_t to = zones.index("to");
  const std::size_t zone = zones.index("zone");
  bool below_a_note = false;
  std::uint32_t last_warned = 0;
  zones.keep_rows("of notes", [&](std::uint32_t row) {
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
  zones.keep_rows("of services with no tariff",
                  [&](std::uint32_t row) { return zones.cell(row, service).empty() || !id_of(row).empty(); });
  zones.rewrite(service, id_of);
}

// A row whose zone is "-" says that the service does not go there, which only matters before a wider row.
void tidy_zone_names(Table& zones, Findings& findings) {
  const std::size_t zone = zones.index("zone");
  const std::array places{zones.index("to"), zones.index("region"), zones.index("country")};
  std::uint32_t gap = kNone;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    const std::string_view cell = zones.cell(row, zone);
    const std::size_t count = zones_named(cell).size();
    if (count > 1) throw InputError(zones.shown(row, zone) + " is more than one zone");
    if (count == 1 && !words_in(cell.substr(std::min(cell.find_first_of("[("), cell.size()))).empty()) {
      findings.warn("remark beside a zone, not read", [&] { return zones.shown(row, zone); });
    }
    const bool is_everywhere = std::ranges::all_of(places, [&](std::size_t place) {
      return zones.cell(row, place).empty() || is_catch_all(zones.cell(row, place));
    });
    if (count == 0 && !is_everywhere) gap = row;
    if (count == 0 || gap == kNone || !is_everywhere) continue;
    findings.warn("place with no service, which a later row for all places gives a zone after all",
                  [&] { return zones.place(gap); });
    gap = kNone;
  }
  zones.rewrite(zone, [&](std::uint32_t row) {
    const std::vector<std::string> names = zones_named(zones.cell(row, zone));
    return names.empty() ? std::string() : names[0];
  });
  zones.keep_rows("with no zone", [&](std::uint32_t row) { return !zones.cell(row, zone).empty(); });
}

// Without a condition the first row would hide all the others.
void require_conditions(const Table& zones) {
  for (const std::string_view condition : {"to", "from", "stores", "country", "region", "max_km", "residential"}) {
    if (zones.has(condition)) return;
  }
  const std::size_t service = zones.index("service");
  const std::size_t zone = zones.index("zone");
  std::map<std::string_view, std::string_view> first_zones;
  for (std::uint32_t row = 0; row < zones.rows(); ++row) {
    if (first_zones.emplace(zones.cell(row, service), zones.cell(row, zone)).first->second == zones.cell(row, zone))
      continue;
    throw InputError(zones.parts()[0].file +
                     ": has several zones, but no column that says where each is; name it with " +
                     "--column zones.to=HEADER for postcodes, or zones.region, zones.country or zones.max_km");
  }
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
  require_conditions(zones);
  read_destinations(zones, context);
  put_exceptions_first(zones);
  if (!file.store.empty()) zones.fill(zones.index("stores"), file.store);
}

}  // namespace domsolve
