// A night's result as one HTML page that needs no network. Its markup, style and scripts are the files of assets/.
#pragma once

#include <iosfwd>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/report/html/document.hpp"

namespace domsolve {

// The plan must be valid for the batch.
void write_report(std::ostream& out, const Batch& batch, const Plan& plan, const Presentation& presentation = {});

}  // namespace domsolve
