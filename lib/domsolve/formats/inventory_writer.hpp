#pragma once

#include "domsolve/formats/record_writer.hpp"

namespace domsolve {

// Writes `inventory`: the rows that add up to the batch's stock and late stock.
void write_inventory(JsonOutline& json, const Batch& batch, const RecordWriter& records);

}  // namespace domsolve
