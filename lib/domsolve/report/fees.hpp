// The fees on a parcel, by name.
#pragma once

#include <string>
#include <vector>

#include "domsolve/packing/bill.hpp"

namespace domsolve {

struct ParcelFee {
  enum class Kind : std::uint8_t { size_rule, zone, residential };
  // The keys of the batch.
  static constexpr std::array<std::string_view, 3> kKeys{"size_rules", "fee", "residential_cost"};

  Kind kind = Kind::size_rule;
  std::uint32_t rule = kNone;  // of Service::size_rules
  double amount = 0;           // before the service's surcharge
};

std::vector<ParcelFee> fees_of(const ItemisedBill& terms);

// The rule's name, or its place in the service where it has none.
std::string size_rule_name(const Service& service, std::uint32_t rule);
// `the size rule "oversize"`, or "a home address".
std::string fee_words(const Service& service, const ParcelFee& fee);
// Why a size rule holds for a parcel: "its longest side is over 120 cm".
std::string threshold_words(const SizeRule& rule, const Measures& measures);

}  // namespace domsolve
