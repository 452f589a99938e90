#include "domsolve/dispatch/dispatch.hpp"

#include "domsolve/dispatch/folder_names.hpp"
#include "domsolve/dispatch/pick_page.hpp"
#include "domsolve/dispatch/sheets.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kAssignmentsFile = "assignments.csv";
constexpr std::string_view kWaitingFile = "waiting.csv";
constexpr std::string_view kOrdersFile = "orders.csv";
constexpr std::string_view kParcelsFile = "parcels.csv";
constexpr std::string_view kPicksFile = "picks.csv";
constexpr std::string_view kPageFile = "picks.html";
constexpr std::array kTopFiles{kAssignmentsFile, kWaitingFile};
constexpr std::array kStoreFiles{kOrdersFile, kParcelsFile, kPicksFile, kPageFile};

// An order's fields are written for each of its lines and parcels, so a small export could fill a disk.
void refuse_swelling(const Papers& papers, const ReadLimits& limits) {
  std::uint64_t bytes = 0;
  for (const Shipment& package : papers.plan.shipments) {
    if (package.day != papers.day) continue;
    std::uint64_t row_bytes = 0;
    for (const std::string_view cell : papers.order_cells(package)) row_bytes += cell.size() + 1;
    bytes += row_bytes * std::max(package.lines.size(), package.parcels.size());
    if (bytes >> 20 < limits.max_input_mb) continue;
    throw InputError("with each order's fields on all its rows, the orders come to more than --max-input-mb (" +
                     std::to_string(limits.max_input_mb) + ")");
  }
}

void write_store(OutputFolder& folder, const std::string& name, const Papers& papers, const StoreWork& work) {
  const std::vector<ItemToPick> picks = items_to_pick(papers, work);
  folder.add_folder(name);
  folder.add_file(name, kOrdersFile, [&](std::ostream& out) { write_orders_sheet(out, papers, work); });
  folder.add_file(name, kParcelsFile, [&](std::ostream& out) { write_parcels_sheet(out, papers, work); });
  folder.add_file(name, kPicksFile, [&](std::ostream& out) { write_picks_sheet(out, papers, picks); });
  folder.add_file(name, kPageFile, [&](std::ostream& out) { write_pick_page(out, papers, work, picks); });
}

std::size_t count_waiting_lines(const Batch& batch, const Plan& plan, Day day) {
  std::vector<bool> waits(batch.lines.size());
  for (const Unfulfilled& missing : plan.unfulfilled) waits[missing.line] = true;
  for (const Shipment& package : plan.shipments) {
    if (package.day <= day) continue;
    for (const ShippedLine& shipped : slice(plan.shipped_lines, package.lines)) waits[shipped.line] = true;
  }
  return static_cast<std::size_t>(std::ranges::count(waits, true));
}

}  // namespace

FolderShape dispatch_shape() { return {kTopFiles, kStoreFiles}; }

void check_dispatch(const Batch& batch, const DispatchOptions& options) {
  if (options.day > batch.horizon_days) {
    throw InputError("--day: the batch plans no further than day " + std::to_string(batch.horizon_days));
  }
  if (batch.stores.size() > kMostDispatchedStores) {
    throw InputError("the batch has " + std::to_string(batch.stores.size()) + " stores, and dispatch writes at most " +
                     std::to_string(kMostDispatchedStores) + " folders");
  }
}

DispatchSummary dispatch(const Batch& batch, const Plan& plan, const Tables& tables, const DispatchOptions& options,
                         OutputFolder& folder) {
  check_dispatch(batch, options);
  DispatchSummary summary{.waiting_lines = count_waiting_lines(batch, plan, options.day)};
  const LineOrigins origins = match_lines(batch, tables, summary.warnings);
  const OrderExport orders(tables[TableKind::orders], options.recipient);
  const Shelves shelves(batch, tables, origins, options.title, options.bin);
  const Papers papers{batch, plan, options.day, options.date, origins, orders, shelves};
  refuse_swelling(papers, options.limits);
  if (plan.metrics.units_oversold > 0) {
    summary.warnings.push_back("the plan ships " + format_decimal(plan.metrics.units_oversold) +
                               " more than is in stock, so some picks will fail");
  }

  IndexedVector<StoreIndex, StoreWork> work;
  std::vector<std::string_view> ids;
  for (const Store& store : batch.stores) {
    work.push_back({.store = size32(work)});
    ids.emplace_back(store.id);
  }
  for (const Shipment& package : plan.shipments) {
    if (package.day == options.day) work[package.store].packages.push_back(&package);
  }
  const std::vector<std::string> names = folder_names(ids, kTopFiles);
  for (const StoreWork& store : work) {
    write_store(folder, names[store.store], papers, store);
    summary.stores += store.packages.empty() ? 0 : 1;
    summary.packages += store.packages.size();
  }
  folder.add_file("", kAssignmentsFile, [&](std::ostream& out) { write_assignments_sheet(out, papers, names); });
  folder.add_file("", kWaitingFile, [&](std::ostream& out) { write_waiting_sheet(out, papers); });
  return summary;
}

}  // namespace domsolve
