// Figures and lists inside sentences for people.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "domsolve/model/plan.hpp"

namespace domsolve {

// Two decimals, or as many more as it takes not to look like 0.
std::string money_words(double amount);
std::string km_words(double km);
// "1 package", "2.5 units".
std::string counted(double count, std::string_view noun);
// "a, b and c", or with `more` of 4, "a, b, c and 4 more".
std::string listed(std::vector<std::string> words, std::size_t more = 0);
// A reason as a sentence.
std::string_view reason_words(Reason reason);

}  // namespace domsolve
