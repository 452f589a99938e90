#pragma once

#include <iosfwd>

#include "domsolve/dispatch/papers.hpp"

namespace domsolve {

// A page without scripts: the pick list, and then each package's packing slip on a sheet of its own.
void write_pick_page(std::ostream& out, const Papers& papers, const StoreWork& work,
                     const std::vector<ItemToPick>& picks);

}  // namespace domsolve
