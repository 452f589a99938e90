#pragma once

#include "domsolve/formats/json_writer.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Writes `inventory`: the rows that add up to the batch's stock and late stock.
void write_inventory(JsonOutline& json, const Batch& batch);

}  // namespace domsolve
