// Units of measure in headers and cells, and how many of the batch's own each is.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace domsolve {

// The batch's own units are km, kg, cm, litres, days and degrees. A share is of 1.
enum class Measure : std::uint8_t { none, distance, per_distance, mass, per_mass, length, volume, time, angle, share };

// Of a name such as "lbs.", "Miles" or "%".
std::optional<double> unit_named(Measure measure, std::string_view name);
// The unit that a header names in a word of its own, as in "Weight (lb)" or "max_miles".
std::optional<double> unit_in_header(Measure measure, std::string_view header);
// The unit that a header word ends in after one of `stems`, as in "weightinlbs". The stem _ stands for none.
std::optional<double> unit_after_stem(Measure measure, std::string_view word, std::string_view stems);
// The batch's own unit of the measure.
std::string_view own_unit(Measure measure);
// Such as "lb", for what unit_named gave.
std::string_view name_of_unit(Measure measure, double size);

// How many pieces a unit of sale is, where its name tells: "Each", "Dozens", "Box of 12".
std::optional<double> pieces_in(std::string_view unit);
// Whether it is several, however many.
bool is_pack(std::string_view unit);

}  // namespace domsolve
