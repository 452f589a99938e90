// Puts the table of services, the tariffs and the zone charts together.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/source.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Each once, in the order in which they first appear.
std::vector<std::string> values_of(const Table& table, std::string_view column);

// Afterwards every service has a row of its own, prices and zones, and the other tables spell it as that row does.
// What cannot be matched up is a fault.
void join_services(Tables& tables, const ReadContext& context);

// Where charts are given store by store, one is easily forgotten.
void warn_of_stores_without_zones(const Batch& batch, Findings& findings);

}  // namespace domsolve
