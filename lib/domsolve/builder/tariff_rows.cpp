#include "domsolve/builder/tariff_rows.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void complete_range(const BatchDraft& draft, const Spot& spot, PostcodeRange& range, Key first, Key last) {
  if (range.last.empty()) {
    range.last = range.first;
    return;
  }
  const auto fail = [&](const std::string& cause) { draft.fail(spot.at(last), in_quotes(range.last) + cause); };
  const auto start = [&] { return std::string(key_name(first)) + ", " + in_quotes(range.first); };
  if (range.first.empty()) fail(" ends a range that has no " + in_quotes(key_name(first)));
  // British districts such as E1 and E14 are of one length in the sense that counts.
  const auto british = [](const std::string& text) { return prefix_key(text, true).value_or(""); };
  std::string low = british(range.first);
  std::string high = british(range.last);
  if (!low.empty() && low.size() == high.size() && low <= high) return;
  low = prefix_key(range.first, false).value_or("");
  high = prefix_key(range.last, false).value_or("");
  if (low.size() != high.size()) fail(" must be as long as " + start() + "; were leading zeros lost?");
  if (high < low) fail(" comes before " + start());
}

// The price of a parcel is the least among the rows that take it, so a row counts only below all heavier ones.
void keep_rising_bands(std::vector<Band>& bands) {
  std::ranges::sort(bands, {}, [](const Band& band) { return std::pair(-band.max_kg, band.cost); });
  std::vector<Band> kept;
  for (const Band& band : bands) {
    if (kept.empty() || band.cost < kept.back().cost) kept.push_back(band);
  }
  bands = {kept.rbegin(), kept.rend()};
}

}  // namespace

std::uint32_t add_zone(BatchDraft& draft, std::string_view name) {
  const std::uint32_t zone = draft.zones->add(name);
  std::vector<ZonePrices>& prices = draft.batch.services.back().zone_prices;
  if (zone == prices.size()) prices.push_back({.name = std::string(name)});
  return zone;
}

void complete_zone_row(BatchDraft& draft, const OpenRecord& open) {
  ZoneRow& row = draft.batch.services.back().zones.back();
  complete_range(draft, open.spot, row.from, Key::from, Key::from_through);
  complete_range(draft, open.spot, row.to, Key::to, Key::to_through);
  row.filter = filter_of(draft, open);
  draft.zones->facts[row.zone].add(open.spot.at(Key::zone));
}

void complete_price_row(BatchDraft& draft, const OpenRecord& open) {
  draft.batch.services.back().zone_prices[open.name].bands.push_back(open.band);
}

void complete_service(BatchDraft& draft, const OpenRecord& open) {
  Service& service = draft.batch.services.back();
  service.filter = filter_of(draft, open);
  set_capacity(service.zones, service.zones.size());
  const std::string_view id = draft.methods.ids[service.name];
  if (const std::optional<Spot> first = std::exchange(draft.methods.facts[service.name].service, open.spot)) {
    draft.fail_repeated_id(open.spot, id, *first);
  }
  draft.methods.facts[service.name].offer(open.spot.at(Key::id));
  if (service.method != kNone) draft.methods.facts[service.method].offer(open.spot.at(Key::method));
  if (service.zones.empty()) {
    draft.warnings.add(Warning::service_without_zones, [&] { return draft.name(open.spot) + ' ' + in_quotes(id); });
  }
  for (std::uint32_t zone = 0; zone < service.zone_prices.size(); ++zone) {
    ZonePrices& prices = service.zone_prices[zone];
    keep_rising_bands(prices.bands);
    if (!prices.bands.empty()) continue;
    draft.warnings.add(Warning::zone_without_prices, [&] {
      return draft.name(draft.zones->facts[zone].first) + ' ' + in_quotes(prices.name) + " of " + in_quotes(id);
    });
  }
}

}  // namespace domsolve
