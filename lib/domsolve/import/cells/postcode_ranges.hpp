// The postcodes that one cell of a zone chart lists, such as "010-027, 941" or "HS1-9; PA20 to PA49; BT*".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "domsolve/model/tariff.hpp"

namespace domsolve {

// Nothing unless the whole cell is understood. `last` is empty for a single code or prefix. The code of the chart's
// country, where it is known, tells a hyphen inside a postcode from that of a range.
std::optional<std::vector<PostcodeRange>> read_postcode_ranges(std::string_view cell, std::string_view country);

// A cell that holds one end of a range, without its wildcard or footnote mark.
std::optional<std::string> read_range_end(std::string_view cell);

}  // namespace domsolve
