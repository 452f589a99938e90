#include "fuzzing.hpp"

void fuzz(const std::string& input) {
  using namespace domsolve;
  if (const auto batch = unless_refused([&] { return parse_batch(input); })) require_sound(*batch);
}
