// Users' text in a CSV file that a spreadsheet may open.
#pragma once

#include <string>
#include <string_view>

namespace domsolve {

// Quoted where need be, and with an apostrophe before whatever a spreadsheet would run as a formula.
std::string text_cell(std::string_view text);

}  // namespace domsolve
