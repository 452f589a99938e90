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
  struct Bin {
    double room = 0;
    double total = 0;
  };
  struct Choice {
    double room = 0;
    double copies = 0;
  };

  void clear() { bins_.clear(); }
  void add(Bin bin);
  // A bin for each of the offer's sizes under `ceiling`, with the room that room_of(size) gives it. Room past `amount`
  // is of no use.
  template <class RoomOf>
  void add(ParcelPrices& prices, const Offer& offer, double amount, double ceiling, const RoomOf& room_of) {
    const Shape* shape = nullptr;
    offer.for_each_size([&](const Size& size) {
      if (std::exchange(shape, size.shape) != size.shape) merge_added();
      if (size.total > ceiling || (!bins_.empty() && bins_.back().room == amount && bins_.back().total <= size.total)) {
        return false;
      }
      const double room = std::min(amount, room_of(size));
      if (!added_.empty() && size.total < added_.back().total) merge_added();
      if (room > 0) added_.push_back({room, size.total});
      prices.charge(11);
      return room < amount;
    });
    merge_added();
  }
  // Those that no other beats: room and total both rise.
  [[nodiscard]] std::span<const Bin> bins() const { return bins_; }

  // For an amount above 0. The floor is the total unless the search was cut short.
  Totals solve(ParcelPrices& prices, double amount);
  // The parcels of that total, the largest first. Valid until the next call.
  std::span<const Choice> choices();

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
    Bin bin;
  };

  void merge_added();
  [[nodiscard]] double copies_for(double left) const;

  std::vector<Bin> bins_, added_, merged_;
  Bin best_bin_;
  std::vector<Other> others_;
  std::vector<Node> nodes_;
  Node best_;
  std::vector<Choice> choices_;
};

}  // namespace domsolve::packing
