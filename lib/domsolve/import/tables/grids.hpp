// Files whose headers are data: stock by store, prices by zone, zones by service.
#pragma once

#include "domsolve/import/tables/mapping.hpp"

namespace domsolve {

// If the file is such a grid, replaces its one pattern by one for each column of values.
void spread_grid(Mapping& mapping, const Sheet& sheet, const ReadContext& context);

// "Zone 002" is "2", and "Zones 1 & 2" is both. Footnote marks are dropped, and "-" or "[1]" is no zone at all.
std::vector<std::string> zones_named(std::string_view text);

// The position of the name that means a service: its own, or else the only one that has it in it.
std::optional<std::size_t> find_service(std::string_view service, const std::vector<std::string>& names);

}  // namespace domsolve
