// A made-up chain: where its customers live, how big its stores are, and which items each one carries.
#pragma once

#include <vector>

#include "domsolve/generate/draws.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// The first stores are warehouses and the rest are shops. Items are numbered from the most popular down.
class Network {
 public:
  Network(std::uint32_t stores, std::uint32_t items, Random& random);

  [[nodiscard]] bool is_warehouse(StoreIndex store) const { return store < warehouses_; }
  // The part of all trade that one shop would have, going by its size.
  [[nodiscard]] double shop_share() const { return 1 / by_size_.total(); }

  Place draw_address(Random& random) const;
  StoreIndex draw_store(Random& random) const { return by_size_(random); }
  // A store that carries the item.
  StoreIndex draw_stockist(ItemIndex item, Random& random) const;

 private:
  [[nodiscard]] bool carries(StoreIndex store, ItemIndex item) const;

  std::uint32_t warehouses_;
  std::uint32_t items_;
  std::uint64_t assortment_seed_;
  WeightedDraw by_size_;
  std::vector<Place> cities_;
  WeightedDraw by_population_;
};

}  // namespace domsolve
