// The first row of a zone chart that holds, among hundreds of thousands.
//
// Rows that test the same parts of an address form a layer, in which each row is one range of keys. The ends of the
// ranges cut the keys into segments, and stores to which the same rows apply share a column. The answer is then in one
// cell of each layer, and a chart has few layers.
#pragma once

#include "domsolve/model/batch.hpp"
#include "domsolve/model/postcode.hpp"
#include "domsolve/model/route_index_reach.hpp"

namespace domsolve::route_index {

struct AddressKeys {
  PostcodeKey postcode;
  std::string country;
  std::string region;
};

// For each of Batch::addresses, and last for no address. A postcode of digits alone, without a country, is read as one
// of the batch's only country, or as a ZIP code if the batch names none and most of its postcodes look so.
std::vector<AddressKeys> address_keys(const Batch& batch);

class ZoneIndex {
 public:
  // For orders that are residential, or for the others. Throws InputError if the rows overlap so much that the index
  // would take minutes or gigabytes.
  ZoneIndex(const Batch& batch, const Service& service, const std::vector<AddressKeys>& addresses, bool residential);

  // See first_zone.
  [[nodiscard]] std::uint32_t find(StoreIndex store, std::uint32_t address, double km) const {
    std::uint32_t first = kNone;
    for (const Layer& layer : layers_) {
      if (first < layer.first_row) break;
      const std::uint32_t segment = layer.segment_of[std::min(address, size32(layer.segment_of) - 1)];
      const Cell cell = layer.cell(segment, layer.column_of[store]);
      const bool by_distance = cell >= kByDistance && cell != kNone;
      first = std::min(first, by_distance ? first_to_reach(reaches_[cell - kByDistance], km) : cell);
    }
    return first;
  }

 private:
  class Builder;

  // A row, kNone, or kByDistance plus a position in reaches_.
  using Cell = std::uint32_t;
  static constexpr Cell kByDistance = 1U << 31;

  // The cells of one column, from this segment until the next run.
  struct Run {
    std::uint32_t segment = 0;
    Cell cell = kNone;
  };

  struct Layer {
    std::uint32_t first_row = 0;
    std::vector<std::uint32_t> segment_of;  // each address; the last entry serves all later ones
    IndexedVector<StoreIndex, std::uint32_t> column_of;
    std::size_t columns = 0;
    std::vector<Cell> cells;             // segment by segment, unless that is too many
    std::vector<std::vector<Run>> runs;  // of each column, otherwise

    [[nodiscard]] Cell cell(std::uint32_t segment, std::uint32_t column) const {
      if (!cells.empty()) return cells[segment * columns + column];
      return std::ranges::upper_bound(runs[column], segment, {}, &Run::segment)[-1].cell;
    }
  };

  std::vector<Layer> layers_;  // by first row
  std::vector<std::vector<Reach>> reaches_;
};

}  // namespace domsolve::route_index
