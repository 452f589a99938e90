#pragma once

#include <algorithm>
#include <cmath>

#include "domsolve/util/maths.hpp"

namespace domsolve {

// A point on the Earth. It keeps its unit vector, so that a distance takes no sine or cosine.
class Place {
 public:
  Place(double lat, double lon) : lat_(lat), lon_(lon) {
    const double radius = maths::cos_degrees(lat);
    x_ = radius * maths::cos_degrees(lon);
    y_ = radius * maths::sin_degrees(lon);
    z_ = maths::sin_degrees(lat);
  }

  [[nodiscard]] double lat() const { return lat_; }
  [[nodiscard]] double lon() const { return lon_; }

  // Great-circle distance, from the chord between the two points.
  [[nodiscard]] double km_to(const Place& other) const {
    constexpr double kEarthRadiusKm = 6371;
    const double dx = x_ - other.x_;
    const double dy = y_ - other.y_;
    const double dz = z_ - other.z_;
    return 2 * kEarthRadiusKm * maths::asin(std::min(1.0, std::sqrt(dx * dx + dy * dy + dz * dz) / 2));
  }

 private:
  double lat_, lon_;
  double x_ = 0, y_ = 0, z_ = 0;
};

}  // namespace domsolve
