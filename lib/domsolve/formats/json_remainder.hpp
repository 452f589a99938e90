// Reads what JsonScanner leaves, and finds the words for a fault. The only place that includes nlohmann's parser.
#pragma once

#include "domsolve/formats/json_events.hpp"
#include "domsolve/formats/json_scanner.hpp"

namespace domsolve {

// To the end of the input. Throws ValueError, with line and column for a syntax error.
void parse_remainder(const JsonRemainder& remainder, JsonText& text, JsonEvents& events);

}  // namespace domsolve
