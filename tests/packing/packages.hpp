// Packages to pack, and their best packings by brute force over a plain statement of docs/format.md.
#pragma once

#include <map>

#include "domsolve/packing/packer.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve::packing_tests {

// One order from one store.
struct Package {
  Batch batch;
  std::vector<Carriage> carriages;
  std::vector<Content> contents;

  Package();
  Service& add_service(std::vector<Band> bands, double kg_per_l = 0);
  Item& add_line(Quantity quantity, double kg, double litres = 0);
  Item& add_sized_line(std::int64_t units, double kg, SidesCm size);
  Carton& add_carton(SidesCm size, double cost = 0);
  // Sets the carriages, once the batch is complete.
  Package& route();
  // Adds a line that is not among the contents, so that the order is too large to be searched as a whole.
  Package& lengthen();
};

// Odd seeds have cartons, and all but every fourth have the other keys of version 3.
Package random_package(std::uint64_t seed, std::uint32_t most_lines, std::uint32_t most_steps);

// Of one parcel in that carton, or in none. Infinite if it may not go so.
double plain_total(const Package& package, const Carriage& carriage, std::span<const Content> parcel,
                   std::uint32_t carton);

// Tries every first parcel.
class EveryPacking {
 public:
  using Counts = std::vector<std::int64_t>;  // of parcels by each service; 0 for one without caps
  using Totals = std::map<Counts, double>;

  explicit EveryPacking(const Package& package) : package_(package) {}

  // The least total for each count of capped parcels.
  const Totals& totals(const std::vector<Content>& contents);
  double best(const std::vector<Content>& contents);

 private:
  bool move_one_more(std::vector<Content>& rest, std::vector<Content>& parcel) const;
  const std::vector<double>& one_parcel(const std::vector<Content>& parcel);

  const Package& package_;
  std::map<std::vector<Quantity>, Totals> known_;
  std::map<std::vector<Quantity>, std::vector<double>> parcels_;  // by each carriage
};

void expect_same(double a, double b);
// That it holds the contents, in parcels that are billed as stated, at this total.
void expect_valid(const Package& package, std::span<const Content> contents, const Packing& packing, double total);

// Some lines by the unit and some whole.
std::vector<Portion> random_portions(const Package& package, std::uint64_t seed);
std::vector<std::vector<Content>> entries_of(const std::vector<Portion>& portions);

}  // namespace domsolve::packing_tests
