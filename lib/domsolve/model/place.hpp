#pragma once

#include <algorithm>
#include <cmath>

#include "domsolve/util/maths.hpp"

namespace domsolve {

// A point on the Earth. It keeps its unit vector, so that a distance takes no sine or cosine.
class Place {
 public:
  static constexpr double kDiameterKm = 2 * 6371;

  Place(double lat, double lon) : lat_(lat), lon_(lon) {
    const double radius = maths::cos_degrees(lat);
    x_ = radius * maths::cos_degrees(lon);
    y_ = radius * maths::sin_degrees(lon);
    z_ = maths::sin_degrees(lat);
  }

  [[nodiscard]] double lat() const { return lat_; }
  [[nodiscard]] double lon() const { return lon_; }

  // Half the straight line between the two, on a sphere of radius 1.
  [[nodiscard]] double half_chord_to(const Place& other) const {
    const double dx = x_ - other.x_;
    const double dy = y_ - other.y_;
    const double dz = z_ - other.z_;
    return std::min(1.0, std::sqrt(dx * dx + dy * dy + dz * dz) / 2);
  }
  // Great-circle distance.
  [[nodiscard]] double km_to(const Place& other) const { return kDiameterKm * maths::asin(half_chord_to(other)); }

 private:
  double lat_, lon_;
  double x_ = 0, y_ = 0, z_ = 0;
};

}  // namespace domsolve
