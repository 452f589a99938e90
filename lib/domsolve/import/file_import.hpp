// One file, from its bytes to rows that the batch builder can take.
#pragma once

#include "domsolve/import/import.hpp"

namespace domsolve {

// Faults go to the findings or are thrown as an InputError. After any, the table is of no use.
Table import_file(const SourceFile& file, TableKind kind, const ImportRequest& request, const ReadContext& context);

}  // namespace domsolve
