#include "domsolve/import/prepare/prepare.hpp"

#include <sstream>

#include "domsolve/files/text_decoder.hpp"
#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/import/prepare/assignments.hpp"
#include "domsolve/import/prepare/batch_text.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Sites = std::vector<BatchSites::Site>;

Batch parse(const std::string& json, const ReadLimits& limits) {
  std::istringstream input(json);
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

}  // namespace

Prepared prepare_batch(const PrepareRequest& request) {
  const std::string name = printable(request.batch.name);
  Findings findings(request.on_note);
  std::string json;
  BatchEdits edits;
  naming(name, [&] {
    TextDecoder decoder(*request.batch.input, request.limits);
    for (std::string_view piece = decoder.next(); !piece.empty(); piece = decoder.next()) json += piece;
    const Batch batch = parse(json, request.limits);
    if (request.plan != nullptr) assign(batch, *request.plan, edits, findings);
    if (!edits.lines.empty() && batch.version < 2) edits.batch["version"] = "2";
  });
  const BatchSites sites = sites_in(json, request.limits);
  find_places(sites, request, edits, findings);
  const bool raised = !edits.batch.empty();
  if (raised && !sites.newer_keys.empty()) {
    findings.warn("keys that were ignored, and take effect now that assigned_store makes the batch version 2", [&] {
      return listed({sites.newer_keys.begin(), sites.newer_keys.end()});
    });
  }
  json = edited(json, edits, request.limits);
  Prepared prepared{.warnings = findings.warnings()};
  naming(raised ? name + ", as version 2, which assigned_store needs" : name, [&] {
    for (std::string& warning : parse(json, request.limits).warnings) prepared.warnings.push_back(std::move(warning));
  });
  prepared.json = std::move(json);
  return prepared;
}

}  // namespace domsolve
