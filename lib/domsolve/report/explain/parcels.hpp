// Why a package's parcels go as they do.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "domsolve/report/explain/obstacles.hpp"

namespace domsolve {

class ParcelExplainer {
 public:
  ParcelExplainer(const Batch& batch, const Plan& plan, const ObstacleFinder& finder, const Shipment& shipment);

  // Each parcel against every other service, and against other cartons, with its contents left as they are.
  [[nodiscard]] std::vector<ParcelChoice> parcels() const;
  // Empty for a package of one parcel, or of none.
  [[nodiscard]] std::string why_several() const;

 private:
  [[nodiscard]] const Carriage* carriage_of(std::uint32_t service) const;
  [[nodiscard]] Uses caps_used_by(std::uint32_t service) const;
  [[nodiscard]] Quote quote_of(std::uint32_t service, const Bill& bill, const Uses& given_back) const;
  [[nodiscard]] ParcelChoice::Offer offer_of(const Carriage& carriage, const ItemisedBill& terms) const;
  [[nodiscard]] ParcelChoice::Offer other_service(std::uint32_t service, std::span<const Content> contents,
                                                  const Quote& present, const Uses& given_back) const;
  [[nodiscard]] std::vector<ParcelChoice::Offer> other_cartons(const Carriage& carriage,
                                                               std::span<const Content> contents,
                                                               const Bill& bill) const;
  [[nodiscard]] ParcelChoice explain(const Parcel& parcel) const;

  const Batch& batch_;
  const Plan& plan_;
  const ObstacleFinder& finder_;
  const Shipment& shipment_;
  const Order& order_;
  std::vector<Carriage> carriages_;
  Route route_;
};

}  // namespace domsolve
