// How a parcel is billed, in sentences.
#pragma once

#include <string>
#include <vector>

#include "domsolve/report/explain/explanation.hpp"

namespace domsolve {

// Its contents, of which `most_named` are named, its weight, its price term by term, its days and its caps.
std::vector<std::string> parcel_sentences(const Batch& batch, const ParcelChoice& parcel, std::size_t most_named);

}  // namespace domsolve
