// What can be wrong with an import before any file is read.
#pragma once

#include "domsolve/import/import.hpp"

namespace domsolve {

// Keys, units and values of flags and layouts that mean nothing. No file can be read with these.
void check_names(const ImportRequest& request, Findings& findings);

// Tables that are missing, or that exclude each other.
void check_tables_given(const ImportRequest& request, Findings& findings);

// A layout's table, keys and units.
void check_layout(const Layout& layout);

}  // namespace domsolve
