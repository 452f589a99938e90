#include "inputs.hpp"

#include <utility>

#include "domsolve/builder/warning_log.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/files/input_file.hpp"
#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/model/errors.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

template <class Result>
Result read_file(const std::string& path, Result (*read)(std::istream&, const ReadLimits&), const ReadLimits& limits) {
  static bool standard_input_is_spent = false;
  if (path == "-" && std::exchange(standard_input_is_spent, true)) {
    throw InputError("only one file can come from standard input");
  }
  InputFile file(path);
  try {
    return read(file.stream(), limits);
  } catch (const InputError& error) {
    throw InputError(file.name() + ": " + error.what());
  } catch (const IoError& error) {
    throw IoError(file.name() + ": " + error.what());
  }
}

}  // namespace

void report_warnings(const std::vector<std::string>& warnings, bool strict) {
  if (strict && std::ranges::any_of(warnings, fails_strict)) throw InputError("--strict: " + join(warnings, "; "));
  for (const std::string& warning : warnings) log_warning(warning);
}

Batch load_batch_silently(const std::string& path, const ReadLimits& limits) {
  return read_file(path, read_batch, limits);
}

Batch load_batch(const std::string& path, const ReadFlags& flags) {
  Batch batch = load_batch_silently(path, flags.limits);
  report_warnings(batch.warnings, flags.strict);
  return batch;
}

StoredPlan load_stored_plan(const std::string& path, const ReadLimits& limits) {
  return read_file(path, read_plan, limits);
}

Plan load_plan(const Batch& batch, const std::string& path, const ReadLimits& limits) {
  CheckedPlan checked = resolve_and_check(batch, load_stored_plan(path, limits));
  if (checked.faults.empty()) return std::move(checked.plan);
  throw InputError(path + " is not a valid plan of this batch: " + checked.faults.front() +
                   (checked.faults.size() > 1 ? " (domsolve check lists every fault)" : ""));
}

}  // namespace domsolve::cli
