// Figures and lists inside sentences for people.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "domsolve/model/plan.hpp"

namespace domsolve {

// By more than the rounding of a plan's figures.
inline bool less_than(double value, double other) { return value < other - 1e-6 - 1e-12 * std::abs(other); }

// The figure as a plan states it, rounded once to two decimals, with half a cent going up. It has more decimals where
// it would look like 0.
std::string money_words(double amount);
// 0.0123 is "1.23%". It has more decimals where it would look like 0.
std::string percent_words(double share, int decimals);
std::string km_words(double km);
std::string kg_words(double kg);
// "1 package", "2.5 units".
std::string counted(double count, std::string_view noun);
// "a, b and c", or with `more` of 4, "a, b, c and 4 more".
std::string listed(std::vector<std::string> words, std::size_t more = 0);
// "2 x mug"
std::string units_words(const Batch& batch, Quantity quantity, ItemIndex item);
std::string service_words(const Batch& batch, std::uint32_t service);
// " in carton M", or nothing for kNone.
std::string carton_words(const Batch& batch, std::uint32_t carton);
// A reason in a few words, and as a sentence.
std::string_view reason_label(Reason reason);
std::string_view reason_words(Reason reason);
// Why an assigned_store is invalid, likewise.
std::string_view cause_label(AssignmentReport::Cause cause);
std::string_view cause_words(AssignmentReport::Cause cause);

}  // namespace domsolve
