// The cheapest parcels for small contents, by trying every packing:
//
//   least[contents] = the least of their bill as one parcel, and of least[some] + least[the rest]
#pragma once

#include <utility>
#include <vector>

#include "domsolve/check/bill.hpp"
#include "domsolve/check/proof_sum.hpp"

namespace domsolve::proof {

// One service in one zone, as it would take an order's parcels from stores that have the same cartons and rules.
struct Courier {
  std::uint32_t service = 0;
  const ZoneRow* zone = nullptr;
  StoreIndex store = 0;      // the first that has those cartons
  std::vector<bool> barred;  // by line of the order; empty where no rule names the service
};

// A courier, and what each of its parcels pays besides its bill: for being late, and under caps.
struct Way {
  std::uint32_t courier = 0;
  double extra = 0;

  bool operator<(const Way& other) const { return std::pair(courier, extra) < std::pair(other.courier, other.extra); }
};

// Some of an order as one parcel. Quantities are by line of the order.
class OneParcel {
 public:
  OneParcel(const Batch& batch, const Order& order, std::span<const Quantity> quantities);
  OneParcel(const Batch& batch, const Order& order, std::uint32_t line, Quantity quantity);

  // In the best carton that the courier carries, or in none. Infinite if there is no such parcel.
  [[nodiscard]] double in_carton(const Courier& courier) const;
  [[nodiscard]] double in_none(const Courier& courier) const;
  [[nodiscard]] double cost(const Courier& courier) const { return std::min(in_carton(courier), in_none(courier)); }

 private:
  void add(std::uint32_t line, Quantity quantity);
  void find_cartons();
  [[nodiscard]] double cost_in(const Courier& courier, std::uint32_t carton) const;

  const Batch& batch_;
  const Order& order_;
  audit::Goods goods_;
  std::vector<std::uint32_t> lines_;    // that it holds some of
  std::vector<std::uint32_t> cartons_;  // that take it
};

// Of every part of some quantities, cut at each line's step.
class Packings {
 public:
  // The parts of these quantities, and the pairs of a part and a part of that.
  struct Size {
    double parts = 1;
    double pairs = 1;
  };
  static Size size_of(const Batch& batch, const Order& order, std::span<const Quantity> quantities);

  Packings(const Batch& batch, const Order& order, std::span<const Quantity> quantities);

  // By part. A courier must keep its place from call to call.
  std::vector<Real> solve(std::span<const Courier> couriers, std::span<const Way> ways);
  [[nodiscard]] std::size_t part_of(std::span<const Quantity> quantities) const;

 private:
  struct Digit {
    std::uint32_t line;  // of the order
    Quantity step;
    std::size_t steps;
    std::size_t stride;
  };

  std::vector<Digit> digits_;
  std::vector<OneParcel> parts_;
  std::vector<std::vector<double>> bills_;  // by courier, then part
};

}  // namespace domsolve::proof
