// A plan as the files that each store needs on one day. docs/dispatch.md describes them.
//
//   matching      the batch's lines among the export's rows     papers      packages, parcels and picks
//   order_export  the export's columns, for each line           sheets      the CSV files
//   shelves       titles and bins                               pick_page   the page to print
#pragma once

#include "domsolve/files/output_folder.hpp"
#include "domsolve/files/read_limits.hpp"
#include "domsolve/import/records/tables.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

inline constexpr std::size_t kMostDispatchedStores = 50'000;

struct DispatchOptions {
  Day day = 0;
  std::string date;  // of that day, for the pick list; may be empty
  // Headers, where the usual names do not find them.
  std::vector<std::string> recipient;
  std::string title;
  std::string bin;
  ReadLimits limits;  // its size also holds for the export's text as the stores' files repeat it
};

struct DispatchSummary {
  std::size_t stores = 0;  // that have anything to send
  std::size_t packages = 0;
  std::size_t waiting_lines = 0;
  std::vector<std::string> warnings;
};

// For the OutputFolder.
FolderShape dispatch_shape();

// Throws InputError for a day that the batch does not have, and for too many stores.
void check_dispatch(const Batch& batch, const DispatchOptions& options);

// `plan` must be valid, and `tables` come from import_tables. The caller commits the folder. Throws InputError, before
// anything is written, if the export does not match the batch.
DispatchSummary dispatch(const Batch& batch, const Plan& plan, const Tables& tables, const DispatchOptions& options,
                         OutputFolder& folder);

}  // namespace domsolve
