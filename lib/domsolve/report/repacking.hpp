// What it would add to a plan to send some lines by another route.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "domsolve/packing/packer.hpp"
#include "domsolve/report/penalties.hpp"

namespace domsolve {

// The parts and `more` together: by line, each once.
std::vector<Content> contents_of(std::span<const ShippedLine> parts, std::vector<Content> more = {});

struct Quote {
  double cost = 0;
  Penalties penalties;
  LimitIndex full_cap = kNone;  // one that has no room for its parcels
  std::vector<ItemIndex> kept;  // those of which it takes stock that is kept for later

  [[nodiscard]] Charge charge() const { return {cost, sum_of(penalties)}; }
};

enum class FullCaps : std::uint8_t { avoided, ignored };

// Holds scratch space, so each thread needs its own.
class Repacker {
 public:
  Repacker(const Batch& batch, const Plan& plan, const Usage& usage)
      : batch_(batch), plan_(plan), usage_(usage), packer_(batch) {}

  // In a package of their own, or in `joined`, the plan's package by that route, which is then packed anew. The store's
  // stock and capacity do not matter. Nothing if they cannot be packed.
  std::optional<Quote> quote(const Route& route, std::span<const Carriage> carriages,
                             std::span<const ShippedLine> parts, const Shipment* joined, const Uses& given_back,
                             FullCaps full_caps);

 private:
  std::optional<std::uint32_t> choose_way(SourceIndex source, const Ways& ways, const Shipment* joined,
                                          const Uses& given_back, FullCaps full_caps, Quote& quote) const;

  const Batch& batch_;
  const Plan& plan_;
  const Usage& usage_;
  Packer packer_;
};

}  // namespace domsolve
