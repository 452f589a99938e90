// The CSV files of a day. docs/dispatch.md has their columns.
#pragma once

#include <iosfwd>

#include "domsolve/dispatch/papers.hpp"

namespace domsolve {

void write_orders_sheet(std::ostream& out, const Papers& papers, const StoreWork& work);
void write_parcels_sheet(std::ostream& out, const Papers& papers, const StoreWork& work);
void write_picks_sheet(std::ostream& out, const Papers& papers, const std::vector<ItemToPick>& picks);

// `folders` are by store.
void write_assignments_sheet(std::ostream& out, const Papers& papers, const std::vector<std::string>& folders);
void write_waiting_sheet(std::ostream& out, const Papers& papers);

}  // namespace domsolve
