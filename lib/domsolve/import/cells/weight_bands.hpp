// What the first cell of a row of prices says: "2 lbs", "up to 2", "1 - 2", "10+", "Each additional 0.5 kg", "Letter".
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace domsolve {

struct WeightLabel {
  enum class Kind : std::uint8_t {
    other,
    up_to,
    from,        // this weight and more
    over,        // more than this weight
    each_more,   // a price for each step beyond the row before
    per_weight,  // a price by weight that does not say from which weight on it counts
  };

  explicit WeightLabel(std::string_view cell);

  Kind kind = Kind::other;
  std::string weight;  // as written, without its unit. With each_more, the limit if it states one
  std::string step;    // of each_more
  std::optional<double> unit;
  std::optional<double> step_unit;
};

// Of a header such as "Weight (and above)" or "From kg": `from` or `over`. Otherwise `up_to`.
WeightLabel::Kind kind_of_weights_under(std::string_view header);

}  // namespace domsolve
