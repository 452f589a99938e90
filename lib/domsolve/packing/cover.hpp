// The cheapest parcels with room for some amount of goods that can be cut anywhere: an unbounded knapsack,
//
//   min sum of total_j * x_j   such that   sum of room_j * x_j >= amount,   x whole.
//
// Most of the amount goes in the size with the least total for its room. The few other parcels are found by a
// breadth-first search, bounded by their reduced costs (Gilmore and Gomory, "The theory and computation of knapsack
// functions", 1966).
#pragma once

#include "domsolve/packing/prices.hpp"

namespace domsolve::packing {

class Cover {
 public:
  struct Size {
    double room = 0;
    double total = 0;
  };
  struct Choice {
    double room = 0;
    double copies = 0;
  };

  // A size for each band, with the room that room_of(offer, limit) gives it. Room past `amount` is of no use.
  template <class RoomOf>
  void set_sizes(const ParcelPrices& prices, double amount, const RoomOf& room_of) {
    sizes_.clear();
    for (const Offer& offer : prices.offers()) {
      added_.clear();
      for (std::uint32_t band = 0; band < offer.bands->size(); ++band) {
        if (!sizes_.empty() && sizes_.back().room == amount && sizes_.back().total <= offer.total(band)) break;
        const double room = std::min(amount, room_of(offer, offer.bands->limit(band)));
        if (room > 0) added_.push_back({room, offer.total(band)});
        if (room == amount) break;
      }
      merge_added();
    }
  }
  // Those that no other beats: room and total both rise.
  [[nodiscard]] std::span<const Size> sizes() const { return sizes_; }

  // For an amount above 0. The floor is the total unless the search was cut short.
  Totals solve(double amount);
  // The parcels of that total, the largest first. Valid until the next call.
  std::span<const Choice> choices();

  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  // Some parcels of other sizes than the best.
  struct Node {
    double left = 0;
    double total = 0;
    std::uint32_t parent = kNone;
    std::uint32_t last = 0;  // of others_; later parcels come no earlier there
  };
  struct Other {
    double reduced_cost = 0;
    Size size;
  };

  void merge_added();
  [[nodiscard]] double copies_for(double left) const;

  std::vector<Size> sizes_, added_, merged_;
  Size best_size_;
  std::vector<Other> others_;
  std::vector<Node> nodes_;
  Node best_;
  std::vector<Choice> choices_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve::packing
