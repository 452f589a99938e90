// What the parcels of a package cost: the part of a charge that depends on all its contents together.
//
// The best packing is NP-hard, so each method gives the total of a real packing, or a floor that no packing is under.
// The two are equal for small contents. Totals are cost plus penalty, and infinite where nothing carries a unit.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "domsolve/packing/bill.hpp"

namespace domsolve {

// The most parcels in a plan.
inline constexpr std::int64_t kMostParcels = 20'000'000;

// Whether some service takes the smallest piece of the line, Line::step.
bool can_carry(const Batch& batch, std::span<const Carriage> carriages, const Line& line);

// Whether the two price every parcel alike. Many stores do, for one order.
bool same_prices(const Batch& batch, std::span<const Carriage> a, std::span<const Carriage> b);

// Whether every package of the order gets its best packing. Packer::tabulate is then one search; otherwise it packs
// each entry by itself.
bool packs_exactly(const Batch& batch, const Order& order);

struct Packing {
  struct Parcel {
    std::uint32_t carriage = 0;  // of those given
    Bill bill;
    Range contents;           // by line
    std::int64_t copies = 1;  // of this same parcel
  };
  std::vector<Parcel> parcels;
  std::vector<Content> contents;
  Charge charge;
};

// A line that may be in a package 0 to `steps` times over.
struct Portion {
  LineIndex line = 0;
  Quantity step = 0;
  std::uint32_t steps = 1;
};

struct ServiceParcels {
  std::uint32_t service = 0;  // of Batch::services
  std::int64_t parcels = 0;
};

// One packing, as far as caps tell it from another.
struct Way {
  double total = 0;
  Range uses;  // of Ways::uses: its parcels by each service that has caps, sorted by service
};

// Lists of the packings that no other beats both in total and in the parcels of every capped service, by rising total.
// A list has at most kMostWays. It is empty if nothing carries the contents; no contents have one way, at 0.
struct Ways {
  std::vector<std::uint32_t> starts;  // of each list in `ways`, and the end of the last
  std::vector<Way> ways;
  std::vector<ServiceParcels> uses;
  bool complete = true;  // every list is exact and whole
};
inline constexpr std::uint32_t kMostWays = 32;

// No part of some contents costs less than the least, over some pieces, of fixed + the sum of units * per_unit.
struct LineFloors {
  std::vector<double> fixed;     // of each piece
  std::vector<double> per_unit;  // piece by piece, for each content; infinite where the piece does not carry the line
};

// Holds scratch space, so each thread needs its own. Results depend on the arguments alone. Lines must be of one
// order and in its order, and carriages those of one route.
class Packer {
 public:
  explicit Packer(const Batch& batch);
  ~Packer();

  // That of ways() with this index. Nothing if a unit is too heavy. Valid until the next call.
  const Packing* pack(std::span<const Carriage> carriages, std::span<const Content> contents, std::uint32_t way = 0);
  // The total of what pack() would give, without listing it.
  double total(std::span<const Carriage> carriages, std::span<const Content> contents);
  double floor(std::span<const Carriage> carriages, std::span<const Content> contents);

  // total() and floor() of every choice of counts, the first portion's count running fastest; 0 for no contents. Both
  // spans have the product of (steps + 1) entries. Returns whether they are equal throughout.
  bool tabulate(std::span<const Carriage> carriages, std::span<const Portion> portions, std::span<double> totals,
                std::span<double> floors);

  // One list, whose first way is at total() or, for large contents, may be below it. Where there are such packings, it
  // has one by no capped service and one for each capped service as the only capped one. Valid until the next call.
  const Ways& ways(std::span<const Carriage> carriages, std::span<const Content> contents);
  // The list of ways() for each entry of tabulate().
  const Ways& tabulate_ways(std::span<const Carriage> carriages, std::span<const Portion> portions);

  // Those that are highest for a package with about this share of the contents; 0.4 suits most. Valid until the next
  // call.
  const LineFloors& line_floors(std::span<const Carriage> carriages, std::span<const Content> contents, double share);

  // Since the last call, in units of about 2 ns.
  std::int64_t take_work();

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace domsolve
