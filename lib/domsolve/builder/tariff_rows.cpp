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

// A size rule may come before the rows that name its zones.
void link_size_rule_zones(BatchDraft& draft, Service& service) {
  const IdTable& names = draft.size_rule_zones->ids;
  std::vector<std::uint32_t> zones;
  for (std::uint32_t name = 0; name < names.size(); ++name) {
    if (zones.emplace_back(draft.zones->ids.find(names[name])) != kNone) continue;
    const References& unknown = draft.size_rule_zones->facts[name];
    draft.warnings.add(Warning::unknown_zone, unknown.count,
                       [&] { return draft.name(unknown.first) + ' ' + in_quotes(names[name]); });
  }
  for (SizeRule& rule : service.size_rules) {
    if (!rule.zones) continue;
    for (std::uint32_t& zone : *rule.zones) zone = zones[zone];
    std::erase(*rule.zones, kNone);
    sort_distinct(*rule.zones);
  }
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

void complete_size_rule(BatchDraft& draft, const OpenRecord& open) {
  Service& service = draft.batch.services.back();
  SizeRule& rule = service.size_rules.back();
  const std::string group = open.given.has(Key::group) ? open.id : "";
  rule.group = static_cast<std::uint32_t>(std::ranges::find(service.size_groups, group) - service.size_groups.begin());
  if (rule.group == service.size_groups.size()) service.size_groups.push_back(group);
  const bool has_threshold =
      std::min({rule.longest_cm, rule.second_cm, rule.length_girth_cm, rule.volume_l, rule.kg}) != kInfinity;
  if (has_threshold && (open.given.has(Key::forbid) || open.given.has(Key::fee) || open.given.has(Key::min_kg))) return;
  draft.warnings.add(Warning::idle_size_rule, [&] { return draft.name(open.spot); });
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
  for (const std::uint32_t method : service.methods) draft.methods.facts[method].offer(open.spot.at(Key::methods));
  if (service.idle_days) sort_distinct(*service.idle_days);
  link_size_rule_zones(draft, service);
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
