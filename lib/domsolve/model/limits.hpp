// What orders share and can run out of. Every such limit is a numbered row with a capacity: first the rows of stock,
// then each capacity of each store on each day. The solver prices, loads and checks rows without knowing their kind.
#pragma once

#include <array>
#include <string_view>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// What uses a capacity up: each package by 1, or the units in it by their Quantity.
enum class Counts : std::uint8_t { packages, units };

struct CapacityKind {
  std::string_view key;        // of a store
  std::string_view price_key;  // in a plan's prices
  std::int64_t Store::*capacity;
  Counts counts;
};

// A new limit on what a store sends in a day is a new row here.
inline constexpr std::array kCapacityKinds{
    CapacityKind{"max_packages", "package_price", &Store::max_packages, Counts::packages},
    CapacityKind{"max_units", "unit_price", &Store::max_units, Counts::units},
};

class Limits {
 public:
  struct Capacity {
    SourceIndex source;
    std::uint32_t kind;  // of kCapacityKinds
    std::int64_t most;

    [[nodiscard]] Counts counts() const { return kCapacityKinds[kind].counts; }
  };

  explicit Limits(const Batch& batch);

  [[nodiscard]] std::uint32_t size() const { return first_capacity() + size32(capacities_); }
  [[nodiscard]] std::uint32_t first_capacity() const { return size32(batch_.stock); }
  [[nodiscard]] bool has_capacities() const { return !capacities_.empty(); }
  [[nodiscard]] bool counts_units() const { return counts_units_; }  // some capacity does
  [[nodiscard]] bool is_stock(LimitIndex limit) const { return limit < first_capacity(); }
  [[nodiscard]] static LimitIndex of_stock(StockIndex row) { return std::uint32_t{row}; }
  [[nodiscard]] static StockIndex stock_row(LimitIndex limit) { return std::uint32_t{limit}; }
  // Of a limit that is not stock.
  [[nodiscard]] const Capacity& capacity(LimitIndex limit) const { return capacities_[limit - first_capacity()]; }
  [[nodiscard]] std::int64_t most(LimitIndex limit) const {
    return is_stock(limit) ? batch_.stock[stock_row(limit)].available : capacity(limit).most;
  }

  // The limits that a unit drawn from this row counts in: the row, and those of its store's later arrivals.
  [[nodiscard]] Range drawn_by(StockIndex row) const { return {row, row + 1U + batch_.stock[row].later}; }
  // The source's capacities that count such things.
  [[nodiscard]] Range of_source(SourceIndex source, Counts counts) const {
    if (starts_.empty()) return {};
    const std::size_t place = 2 * std::size_t{source} + static_cast<std::size_t>(counts);
    return {starts_[place], starts_[place + 1]};
  }

 private:
  const Batch& batch_;
  std::vector<Capacity> capacities_;
  std::vector<std::uint32_t> starts_;  // by source, then by what is counted
  bool counts_units_ = false;
};

}  // namespace domsolve
