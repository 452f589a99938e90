#include "domsolve/model/limits.hpp"

namespace domsolve {

Limits::Limits(const Batch& batch) : batch_(batch) {
  const auto limits_any = [&batch](const CapacityKind& kind) {
    return std::ranges::any_of(batch.stores,
                               [&kind](const Store& store) { return store.*kind.capacity != kUnlimited; });
  };
  if (std::ranges::none_of(kCapacityKinds, limits_any)) return;
  for (SourceIndex source = 0; source < batch.source_count(); ++source) {
    const Store& store = batch.stores[batch.store_of(source)];
    for (const Counts counts : {Counts::packages, Counts::units}) {
      starts_.push_back(size());
      for (std::uint32_t kind = 0; kind < kCapacityKinds.size(); ++kind) {
        const std::int64_t most = store.*kCapacityKinds[kind].capacity;
        if (kCapacityKinds[kind].counts == counts && most != kUnlimited) capacities_.push_back({source, kind, most});
      }
    }
  }
  starts_.push_back(size());
  counts_units_ = std::ranges::count(capacities_, Counts::units, &Capacity::counts) > 0;
}

}  // namespace domsolve
