// The files that subcommands read. "-" is standard input, and every error names its file.
#pragma once

#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/stored_plan.hpp"
#include "shared_flags.hpp"

namespace domsolve::cli {

// Logs the warnings or, with --strict, throws them as one InputError.
void report_warnings(const std::vector<std::string>& warnings, bool strict);

// Reports the batch's warnings as above.
Batch load_batch(const std::string& path, const ReadFlags& flags);
Batch load_batch_silently(const std::string& path, const ReadLimits& limits);
StoredPlan load_stored_plan(const std::string& path, const ReadLimits& limits);
// Throws InputError unless it is a valid plan of this batch.
Plan load_plan(const Batch& batch, const std::string& path, const ReadLimits& limits);

}  // namespace domsolve::cli
