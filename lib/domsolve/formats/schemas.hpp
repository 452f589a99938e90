// The JSON Schemas of schemas/, compiled in.
#pragma once

#include <string_view>

namespace domsolve {

std::string_view batch_schema();
std::string_view plan_schema();

}  // namespace domsolve
