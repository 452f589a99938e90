// Whether the carriers' hard caps leave room for more parcels.
#pragma once

#include "domsolve/packing/packer.hpp"
#include "domsolve/reasons/serving_stores.hpp"

namespace domsolve {

class CapRoom {
 public:
  // What some packing needs of the services with a hard cap.
  enum class Need : std::uint8_t { none, some_of_what_is_left, more_than_is_left };

  CapRoom(const Batch& batch, const Supply& supply, const ServingStores& serving)
      : batch_(batch), supply_(supply), serving_(serving), packer_(batch) {}

  // In parcels of its own, on one of the days that `serving` last gave for the line and the store.
  Need need_of(Content content, StoreIndex store, Day day);

 private:
  const Batch& batch_;
  const Supply& supply_;
  const ServingStores& serving_;
  Packer packer_;
  std::vector<Carriage> open_;
};

}  // namespace domsolve
