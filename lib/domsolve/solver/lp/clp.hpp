#pragma once

#include <string>

namespace domsolve {

// The version of CLP that this program runs on, such as "1.17.6".
std::string clp_version();

}  // namespace domsolve
