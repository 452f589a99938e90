#include "domsolve/formats/write_time.hpp"

namespace domsolve {
namespace {

// Formatting on one core and a slow disk's write, one after the other.
constexpr double kBytesPerSecond = 100e6;
constexpr double kSecondsPerFile = 0.02;

// As if each line were a package of its own, which few plans come near.
double plan_bytes(const Batch& batch) {
  constexpr std::size_t kKeysAndNumbers = 120;
  std::size_t bytes = 0;
  for (const Order& order : batch.orders) bytes += (kKeysAndNumbers + order.id.size()) * order.lines.size();
  for (const Line& line : batch.lines) bytes += batch.items[line.item].id.size();
  for (const std::string& name : batch.line_names) bytes += name.size();
  return static_cast<double>(bytes);
}

}  // namespace

std::chrono::steady_clock::time_point deadline_for_solving(std::chrono::steady_clock::time_point start,
                                                           double limit_seconds, const Batch& batch, int files) {
  const double writing = files * (kSecondsPerFile + plan_bytes(batch) / kBytesPerSecond);
  const std::chrono::duration<double> solving(std::max(0.0, limit_seconds - writing));
  return start + std::chrono::duration_cast<std::chrono::steady_clock::duration>(solving);
}

}  // namespace domsolve
