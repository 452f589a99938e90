#pragma once

#include <sstream>
#include <string>
#include <string_view>

#include "domsolve/formats/batch_reader.hpp"

namespace domsolve {

inline Batch batch_from(std::string_view json) {
  std::istringstream input{std::string(json)};
  return read_batch(input);
}

}  // namespace domsolve
