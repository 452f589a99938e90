// The files of assets/, embedded by the build.
#pragma once

#include <string_view>

namespace domsolve {

std::string_view page_markup();
std::string_view page_style();
// All the scripts, in the order that they run.
std::string_view page_script();

}  // namespace domsolve
