// Hands the tables to the batch builder, which validates and tidies them as it does JSON.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/findings.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Throws InputError with the file, row and column.
Batch build_batch(const Tables& tables, std::optional<int> horizon_days, Findings& findings);

}  // namespace domsolve
