// What the shipping method of each order means: its services, its priority and promise, or a pickup.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/source.hpp"

namespace domsolve {

// Once the services are joined. A method means what the table of methods says, or else the rate or service of that
// name. One that means nothing is dropped, unless the user has named its column. A pickup gets one free lane.
void apply_methods(Tables& tables, const ReadContext& context);

}  // namespace domsolve
