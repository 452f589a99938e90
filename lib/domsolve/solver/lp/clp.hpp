#pragma once

#include <string>

namespace domsolve {

// The version of CLP that this program runs on, such as "1.17.6".
std::string clp_version();

// For a program's own last guard against an assertion in CLP. Both are safe in a signal handler.
// Whether the calling thread is running CLP's code.
bool is_inside_clp() noexcept;
// From now on every Simplex of the process fails without running CLP. Plans stay valid, and bounds true.
void give_up_clp() noexcept;

}  // namespace domsolve
