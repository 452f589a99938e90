#pragma once

#include "domsolve/import/prepare/batch_text.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Sorted by row, each of which is the last of its store and item.
using ForecastSteps = std::vector<std::pair<StockIndex, std::vector<KeepStep>>>;

// Drops the text's forecast steps, and puts these on the first inventory row of their store and item. Throws InputError
// where that would make too many.
void replace_forecast_steps(const Batch& batch, const BatchSites& sites, const ForecastSteps& steps, BatchEdits& edits);

}  // namespace domsolve
