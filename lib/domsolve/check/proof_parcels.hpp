// Floors under the parcels of one order's packages, found without the packer. They are exact for small contents
// (proof_packings.hpp), and where one parcel costs less than several can. Otherwise they are a Cover's.
#pragma once

#include <map>
#include <optional>

#include "domsolve/check/proof_cover.hpp"
#include "domsolve/check/proof_packings.hpp"
#include "domsolve/check/proof_prices.hpp"
#include "domsolve/model/route.hpp"

namespace domsolve::proof {

// Lines are counted within the order, and quantities are by such line. Each thread needs its own.
class ParcelFloors {
 public:
  ParcelFloors(const Batch& batch, const PriceTable& prices);

  // Past so many additions, roughly, the order gets only the quickest floors.
  void start(const Order& order, double work);
  // All the ways in which a source can send parcels. Many sources have the same.
  std::uint32_t tariff_of(const Route& route, std::span<const Carriage> carriages);
  [[nodiscard]] std::uint32_t tariff_count() const { return size32(tariffs_); }
  // Whether it has each of the other's couriers, for no more.
  [[nodiscard]] bool is_no_dearer(std::uint32_t tariff, std::uint32_t other) const;

  // False only if none of the line can go.
  [[nodiscard]] bool carries(std::uint32_t tariff, std::uint32_t line);
  // Infinite only where there is no packing.
  Real floor(std::uint32_t tariff, std::span<const Quantity> quantities);
  Real floor_of_all(std::uint32_t tariff);
  // A floor under any packing that is high near these quantities, all of which it carries: what it returns, and
  // `per_unit` for each unit of each of their lines. All are 0 or more.
  Real straight_floor(std::uint32_t tariff, std::span<const Quantity> quantities, std::vector<Real>& per_unit);

  // Whether some packing costs each floor() so far.
  [[nodiscard]] bool exact() const { return exact_; }

 private:
  // What the least of a line costs in a parcel of its own.
  struct Piece {
    Real cost = kNever;
    Real bare = kNever;  // of a whole unit in its own size
    bool lone = false;   // it can go in no other way, so it shares no parcel
  };
  struct Tariff {
    std::vector<Way> ways;
    std::vector<std::optional<Piece>> pieces;  // by line
    std::vector<Real> by_part;                 // of `packings_`
    std::vector<Cover> covers;                 // by gauge
    std::optional<Real> of_all;
  };

  [[nodiscard]] const Item& item_of(std::uint32_t line) const;
  [[nodiscard]] Real amount_of(const Gauge& gauge, std::span<const Quantity> quantities) const;
  std::uint32_t courier_of(const Route& route, const Carriage& carriage);
  const Piece& piece_of(Tariff& tariff, std::uint32_t line);
  void find_gauges();
  const std::vector<Bin>& bins_of(std::uint32_t courier, std::size_t gauge);
  void find_covers(Tariff& tariff);
  Real floor_of_large(Tariff& tariff, std::span<const Quantity> quantities);
  Real floor_of_shared(Tariff& tariff, std::span<const Quantity> quantities);

  const Batch& batch_;
  const PriceTable& prices_;
  audit::ServiceRules rules_;
  IndexedVector<StoreIndex, StoreIndex> first_with_same_cartons_;

  const Order* order_ = nullptr;
  std::vector<Quantity> ordered_;
  bool is_small_ = false;
  bool exact_ = true;
  double work_ = 0;
  double work_left_ = 0;
  std::vector<Courier> couriers_;
  std::vector<Tariff> tariffs_;
  std::map<std::vector<Way>, std::uint32_t> tariffs_by_ways_;
  std::vector<Way> ways_;
  std::optional<Packings> packings_;                                // of a small order
  std::map<std::pair<std::uint32_t, Quantity>, OneParcel> pieces_;  // by line and quantity
  std::vector<const Item*> sharing_;                                // the items that do not ship alone
  std::vector<Gauge> gauges_;
  std::map<std::pair<std::uint32_t, std::size_t>, std::vector<Bin>> bins_;  // by courier and gauge
};

}  // namespace domsolve::proof
