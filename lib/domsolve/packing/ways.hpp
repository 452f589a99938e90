// The packings among which caps choose. Small contents get the whole Pareto set. Others get the cheapest packing by all
// services, by those without caps, and by these and each capped one; then the first with fewer capped parcels.
#pragma once

#include "domsolve/packing/cheapest.hpp"
#include "domsolve/packing/way_table.hpp"

namespace domsolve::packing {

class WayFinder {
 public:
  WayFinder(ParcelPrices& prices, Cheapest& cheapest) : prices_(prices), batch_(prices.batch()), cheapest_(cheapest) {}

  // Each is for the carriages that were just selected. See Packer.
  const Ways& of(std::span<const Content> contents);
  const Ways& tabulate(std::span<const Portion> portions);
  Packing* pack(std::span<const Content> contents, std::uint32_t way);

 private:
  struct Candidate {
    Packing packing;
    double total = 0;
    std::vector<std::int64_t> counts;  // for each of capped_
  };

  void begin();
  // Sets contents_, and solves table_ for them if they are small.
  bool solve_exactly(std::span<const Content> contents);
  // Of the selections of services that are tried: all, none with caps, or one with caps.
  [[nodiscard]] std::size_t selections() const;
  void narrow(std::size_t selection);
  void add_list(std::span<const Content> contents, std::uint32_t shared_entry = kNone);
  // Sets listed_, from the entry of shared_ if there is one. Returns whether it is sure to be whole.
  bool find_candidates(std::uint32_t shared_entry);
  Candidate& spare();
  void keep_spare(double total);
  void add_with_fewer(std::size_t capped, std::int64_t parcels);

  ParcelPrices& prices_;
  const Batch& batch_;
  Cheapest& cheapest_;
  std::vector<const Carriage*> capped_;  // by service
  WayTable table_;
  std::vector<PartTable> shared_;      // for each selection
  std::vector<Candidate> candidates_;  // the first count_ are of contents_
  std::size_t count_ = 0;
  std::vector<std::uint32_t> listed_;  // of candidates_, way by way
  std::vector<Content> contents_, entry_, rest_;
  Packing packing_;
  Ways ways_;
};

}  // namespace domsolve::packing
