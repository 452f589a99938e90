// A carrier's price list, as it is published, made into one row for each zone and weight.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Before the numbers of one file are settled. Drops notes and what is not offered, and gives rows that name no service
// this one. If it is `chosen` by the user, a file of several services is cut down to it.
void tidy_tariff(Table& tariff, const std::string& service, bool chosen, Findings& findings);

// Keeps the rows of a tariff or a zone chart that are of this service or of none. Throws InputError unless that is
// clear.
void choose_service(Table& table, const std::string& service);

// The zone of a tariff that has only one.
inline constexpr std::string_view kOnlyZone = "all";

}  // namespace domsolve
