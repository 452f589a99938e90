// Fills coordinates, assigned stores and forecast steps of `keep` into a batch, and changes nothing else.
#pragma once

#include <iosfwd>

#include "domsolve/import/postcodes/locator.hpp"
#include "domsolve/import/prepare/forecast_steps.hpp"
#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

struct PrepareRequest {
  SourceFile batch;
  std::vector<SourceFile> postcodes;
  const StoredPlan* plan = nullptr;  // to assign from
  std::string zctas_path = kZctasPath;
  ReadLimits limits;
  OnNote on_note;
  // Gives the steps that replace the batch's forecast ones. With it, places are found only if there are `postcodes`.
  std::function<ForecastSteps(const Batch&)> forecast;
};

struct Prepared {
  std::string json;
  std::vector<std::string> warnings;  // those of reading the new batch too
};

// Throws InputError, which names the file.
Prepared prepare_batch(const PrepareRequest& request);

}  // namespace domsolve
