// The lists of a batch's filters as JSON.
#pragma once

#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Each is empty where the filter has no such list.
struct FilterText {
  std::string allowed;
  std::string excluded;
};

// For each of Batch::filters. A long list names the groups that it holds in full, since many orders may share it.
std::vector<FilterText> filter_texts(const Batch& batch);

}  // namespace domsolve
