// The files of assets/, embedded by the build.
#pragma once

#include <string_view>

namespace domsolve {

std::string_view shared_style();
std::string_view shared_script();

}  // namespace domsolve
