#include "domsolve/import/prepare/prepare.hpp"

#include <utility>

#include "domsolve/files/text_decoder.hpp"
#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/import/prepare/assignments.hpp"
#include "domsolve/import/prepare/batch_text.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Sites = std::vector<BatchSites::Site>;

Batch parse(const std::string& json, const ReadLimits& limits) {
  TextInput input(json);
  return read_batch(input, limits);
}

std::optional<Coordinates> place_of(const BatchSites::Site& site) {
  return site.lat && site.lon ? std::optional(Coordinates{*site.lat, *site.lon}) : std::nullopt;
}

void locate(const Sites& sites, const std::string& list, Locator& locator,
            std::map<std::uint32_t, BatchEdits::Members>& edits, Findings& findings) {
  for (std::uint32_t index = 0; index < sites.size(); ++index) {
    const BatchSites::Site& site = sites[index];
    const std::optional<Coordinates> place = place_of(site);
    if (place && !place->is_nowhere()) continue;
    const auto where = [&] { return list + '[' + std::to_string(index) + ']'; };
    const Locator::Answer answer =
        site.postcode.empty() ? Locator::Answer() : locator.find(site.postcode, site.country, where);
    if (!answer.lat.empty()) {
      edits[index] = {{"lat", answer.lat}, {"lon", answer.lon}};
    } else if (place) {
      findings.warn("coordinates of 0, 0 that no postcode replaces, left as they are", where);
    }
  }
}

void find_places(const BatchSites& sites, const PrepareRequest& request, BatchEdits& edits, Findings& findings) {
  Locator locator(request.zctas_path, findings);
  ReadContext context{.findings = findings, .limits = request.limits};
  for (const Layout& layout : known_layouts()) context.layouts.push_back(&layout);
  for (const SourceFile& file : request.postcodes) findings.attempt([&] { locator.read_table(file, {}, context); });
  findings.refuse_faults();
  for (const BatchSites::Site& store : sites.stores) locator.show_store(store.postcode, store.country, place_of(store));
  for (const BatchSites::Site& order : sites.orders) locator.show_order(order.postcode, order.country);
  locate(sites.stores, "stores", locator, edits.stores, findings);
  locate(sites.orders, "orders", locator, edits.orders, findings);
  findings.note("coordinates found for " + count_of(edits.stores.size(), "store") + " and " +
                count_of(edits.orders.size(), "order"));
}

void assign(const Batch& batch, const StoredPlan& plan, BatchEdits& edits, Findings& findings) {
  const IndexedVector<LineIndex, StoreIndex> stores = stores_in_plan(batch, plan, findings);
  for (LineIndex index = 0; index < batch.lines.size(); ++index) {
    if (stores[index] == kNone) continue;
    const Line& line = batch.lines[index];
    append_json_string(edits.lines[{line.order, line.position - 1}]["assigned_store"], batch.stores[stores[index]].id);
  }
  findings.note(std::to_string(edits.lines.size()) + " of " + count_of(batch.lines.size(), "line") +
                " assigned from the plan");
  if (edits.lines.empty() && !batch.lines.empty()) {
    findings.warn("no line is assigned", [] { return "the plan ships none of this batch's lines"; });
  }
}

template <class Action>
auto naming(const std::string& file, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(file + ": " + error.what());
  }
}

// Returns whether any key takes effect.
bool warn_of_newer_keys(const BatchSites& sites, int from, int to, const std::string& cause, Findings& findings) {
  std::vector<std::string> keys;
  for (const auto& [key, version] : sites.newer_keys) {
    if (version > from && version <= to) keys.push_back(key);
  }
  if (keys.empty()) return false;
  findings.warn(
      "keys that were ignored, and take effect now that " + cause + " makes the batch version " + std::to_string(to),
      [&] { return listed(keys); });
  return true;
}

}  // namespace

Prepared prepare_batch(const PrepareRequest& request) {
  const std::string name = printable(request.batch.name);
  Findings findings(request.on_note);
  std::string json;
  BatchEdits edits;
  Batch batch;
  naming(name, [&] {
    TextDecoder decoder(*request.batch.input, request.limits);
    for (std::string_view piece = decoder.next(); !piece.empty(); piece = decoder.next()) json += piece;
    batch = parse(json, request.limits);
    if (request.plan != nullptr) assign(batch, *request.plan, edits, findings);
  });
  const int given_version = batch.version;
  const BatchSites sites = sites_in(json, given_version, request.limits);
  if (!request.forecast || !request.postcodes.empty()) find_places(sites, request, edits, findings);

  int version = edits.lines.empty() ? given_version : std::max(given_version, 2);
  const auto edited_text = [&] {
    if (version > given_version) edits.batch["version"] = std::to_string(version);
    return edited(json, edits, request.limits);
  };
  const auto cause = [&]() -> std::string { return version == 2 ? "assigned_store" : "keep"; };
  const auto read_again = [&](const std::string& text) {
    batch = Batch();
    const std::string raised = ", as version " + std::to_string(version) + ", which " + cause() + " needs";
    naming(version > given_version ? name + raised : name, [&] { batch = parse(text, request.limits); });
  };
  bool is_changed = !edits.lines.empty() || !edits.stores.empty() || !edits.orders.empty();
  if (request.forecast) {
    if (std::exchange(is_changed, false)) read_again(edited_text());
    const ForecastSteps steps = request.forecast(batch);
    naming(name, [&] { replace_forecast_steps(batch, sites, steps, edits); });
    if (!steps.empty()) version = 3;
  }
  is_changed = warn_of_newer_keys(sites, given_version, version, cause(), findings) || is_changed;
  Prepared prepared{edited_text(), findings.warnings()};
  if (is_changed) read_again(prepared.json);
  prepared.warnings.insert(prepared.warnings.end(), batch.warnings.begin(), batch.warnings.end());
  return prepared;
}

}  // namespace domsolve
