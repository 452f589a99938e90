#include "domsolve/formats/write_time.hpp"

#include <algorithm>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr double kFormattedBytesPerSecond = 110e6;  // on each thread
constexpr double kStoredBytesPerSecond = 250e6;     // by a slow disk, which works while the rest is formatted
constexpr double kSecondsPerFile = 0.02;

// As if each order came in one package, and one more for every second further line, which few plans come near.
double plan_bytes(const Batch& batch) {
  constexpr std::size_t kOfPackage = 90;
  constexpr std::size_t kOfLine = 45;
  constexpr std::size_t kOfParcel = 90;
  constexpr std::size_t kOfParcelLine = 30;
  const bool by_parcels = !batch.services.empty();
  std::size_t half_packages = 0;
  for (const Order& order : batch.orders) {
    half_packages += (kOfPackage + (by_parcels ? kOfParcel : 0) + order.id.size()) * (order.lines.size() + 1);
  }
  std::size_t item_ids = 0;
  for (const Item& item : batch.items) item_ids += item.id.size();
  const std::size_t of_line = kOfLine + (by_parcels ? kOfParcelLine : 0) + item_ids / std::max(1U, size32(batch.items));
  std::size_t bytes = half_packages / 2 + of_line * batch.lines.size();
  for (const std::string& name : batch.line_names) bytes += name.size();
  return static_cast<double>(bytes);
}

}  // namespace

std::chrono::steady_clock::time_point deadline_for_solving(std::chrono::steady_clock::time_point start,
                                                           double limit_seconds, const Batch& batch, int files) {
  const double bytes_per_second = std::min(kStoredBytesPerSecond, kFormattedBytesPerSecond * thread_count());
  const double writing = files * (kSecondsPerFile + plan_bytes(batch) / bytes_per_second);
  const std::chrono::duration<double> solving(std::max(0.0, limit_seconds - writing));
  return start + std::chrono::duration_cast<std::chrono::steady_clock::duration>(solving);
}

}  // namespace domsolve
