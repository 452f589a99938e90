#include "domsolve/report/fees.hpp"

#include "domsolve/util/text.hpp"

namespace domsolve {

std::vector<ParcelFee> fees_of(const ItemisedBill& terms) {
  std::vector<ParcelFee> fees;
  for (const auto& [rule, amount] : terms.size_fees) fees.push_back({ParcelFee::Kind::size_rule, rule, amount});
  if (terms.zone_fee != 0) fees.push_back({ParcelFee::Kind::zone, kNone, terms.zone_fee});
  if (terms.residential_cost != 0) fees.push_back({ParcelFee::Kind::residential, kNone, terms.residential_cost});
  return fees;
}

std::string size_rule_name(const Service& service, std::uint32_t rule) {
  const std::string& name = service.size_rules[rule].name;
  return name.empty() ? "size_rules[" + std::to_string(rule) + "]" : name;
}

std::string fee_words(const Service& service, const ParcelFee& fee) {
  if (fee.kind == ParcelFee::Kind::zone) return "the delivery area";
  if (fee.kind == ParcelFee::Kind::residential) return "a home address";
  const std::string& name = service.size_rules[fee.rule].name;
  return name.empty() ? "size rule number " + std::to_string(fee.rule + 1) : "the size rule " + in_quotes(name);
}

std::string threshold_words(const SizeRule& rule, const Measures& measures) {
  struct Threshold {
    double SizeRule::*most;
    std::string_view subject;
    std::string_view unit;
  };
  constexpr std::array<Threshold, 5> kThresholds{{{&SizeRule::longest_cm, "longest side", "cm"},
                                                  {&SizeRule::second_cm, "second side", "cm"},
                                                  {&SizeRule::length_girth_cm, "length plus girth", "cm"},
                                                  {&SizeRule::volume_l, "volume", "litres"},
                                                  {&SizeRule::kg, "weight", "kg"}}};
  for (const auto& [most, subject, unit] : kThresholds) {
    SizeRule alone;
    alone.*most = rule.*most;
    if (!packing::holds(alone, 0, measures)) continue;
    return "its " + std::string(subject) + " is over " + format_decimal(rule.*most, 3) + " " + std::string(unit);
  }
  return "it is too large";
}

}  // namespace domsolve
