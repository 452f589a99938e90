// Where later orders will go: a sample of past orders, each with what every store would charge it at tonight's terms.
// A tariff is replaced by the straight line through its prices for a light package and a heavy one.
#pragma once

#include <array>
#include <vector>

#include "domsolve/nights/ahead/demand.hpp"

namespace domsolve::nights {

// Of a charge: the store may not send it. Far above any money, and a sum of many stays finite.
inline constexpr float kNever = 1e30F;
inline bool is_possible(float charge) { return charge < kNever / 2; }

class Destinations {
 public:
  Destinations(const Batch& tonight, const Sales& sales, const Channel& routed, const Model& model);

  [[nodiscard]] std::uint32_t size() const { return size32(terms_); }
  [[nodiscard]] std::uint32_t stores() const { return stores_; }
  [[nodiscard]] const OrderTerms& terms(std::uint32_t destination) const { return terms_[destination]; }
  // Each by store.
  [[nodiscard]] const float* package(std::uint32_t destination) const { return row(package_, destination); }
  [[nodiscard]] const float* per_kg(std::uint32_t destination) const { return row(per_kg_, destination); }
  [[nodiscard]] const float* unit(std::uint32_t destination, std::uint32_t product) const {
    return row(unit_[class_of_[product]], destination);
  }

  // Evenly spread values from 0 to 1 give destinations as demand is spread.
  [[nodiscard]] std::uint32_t at(double fraction) const;
  [[nodiscard]] std::uint32_t draw_in(std::uint32_t region, Random& random) const {
    return regions_[region].begin + random.below(regions_[region].size());
  }

  // Of demand, that no store can serve.
  [[nodiscard]] double unreachable_share() const;
  // The cheapest package of a middling order. Above 0.
  [[nodiscard]] float typical_package() const { return typical_package_; }

 private:
  [[nodiscard]] const float* row(const std::vector<float>& table, std::uint32_t destination) const {
    return table.data() + std::size_t{destination} * stores_;
  }
  std::vector<std::uint32_t> sample_orders(const Sales& sales, const Channel& routed);
  std::vector<ItemIndex> classify_products(const Batch& tonight, const Sales& sales);
  void price_routes(const Batch& probe, std::span<const ItemIndex> examples);
  void find_typical_package(const Batch& tonight, double kg);

  std::uint32_t stores_;
  std::vector<OrderTerms> terms_;
  std::vector<double> shares_;  // of demand, up to and with each destination
  std::array<Range, kRegions> regions_{};
  std::vector<float> package_, per_kg_;
  // Products that the same rules name are a class. The first class is of those that none does.
  std::vector<std::vector<float>> unit_;
  std::vector<std::uint8_t> class_of_;
  float typical_package_ = 1;
};

}  // namespace domsolve::nights
