#include "domsolve/solver/search/parcel_costs.hpp"

#include <algorithm>

namespace domsolve {

// Of contents_.
std::size_t ParcelCosts::table_entry(Range lines) const {
  std::size_t entry = 0;
  std::size_t stride = 1;
  auto content = contents_.begin();
  for (LineIndex line = lines.begin; content != contents_.end(); ++line) {
    const LineShape& shape = problem_.lines[line];
    if (content->line == line) entry += stride * static_cast<std::size_t>(content++->quantity / shape.step);
    stride *= static_cast<std::size_t>(shape.steps) + 1;
  }
  return entry;
}

double ParcelCosts::sum(OrderIndex order, const Menu* menu) {
  std::ranges::sort(parts_, {}, [](const Part& part) { return std::uint64_t{part.source} << 32 | part.content.line; });
  const auto listed = menu != nullptr ? menu->sources : std::span<const MenuSource>{};
  double cost = 0;
  for (auto part = parts_.begin(); part != parts_.end();) {
    const SourceIndex source = part->source;
    for (contents_.clear(); part != parts_.end() && part->source == source; ++part) contents_.push_back(part->content);
    const auto place =
        static_cast<std::uint32_t>(std::ranges::find(listed, source, &MenuSource::source) - listed.begin());
    cost += place < listed.size() ? menu->tariff_of(place)[table_entry(menu->lines)]
                                  : maker_.parcel_cost(order, source, contents_);
  }
  return cost;
}

}  // namespace domsolve
