// The tables of the orders that take longest to pack, kept from one pass over all stores to the next.
#pragma once

#include <vector>

#include "domsolve/packing/packer.hpp"

namespace domsolve {

// One way to pack some contents, with an entry for each capped service that it uses, or one of 0 parcels.
struct MenuWay {
  double total;
  std::uint32_t parcels;
  std::uint32_t service : 24;
  std::uint32_t way : 8;
};

// One order's part of a Menu at one tariff.
struct TariffTable {
  std::vector<Carriage> carriages;
  std::vector<double> totals;  // a table, or the pieces of a floor one after another
  std::vector<double> floors;  // empty where they are the totals
  std::vector<std::uint32_t> way_starts;
  std::vector<MenuWay> ways;
  bool has_all_ways = false;
};

// Only a stage that gives each order to one thread may add to it, so what it holds never depends on the threads.
using KeptTables = IndexedVector<OrderIndex, std::vector<TariffTable>>;

}  // namespace domsolve
