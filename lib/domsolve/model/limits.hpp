// What orders share and can run out of, as numbered rows (limit.hpp): first stock, then each capacity of each store on
// each day, then each carrier's cap on each day. for_each_use says which rows a package uses, and how much. The solver
// prices, loads and searches rows through it, without knowing their kind.
#pragma once

#include <array>
#include <string_view>

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/limit.hpp"
#include "domsolve/util/few.hpp"

namespace domsolve {

// What uses a capacity up: each package by 1, the units in it by their Quantity, or each parcel by 1.
enum class Counts : std::uint8_t { packages, units, parcels };

struct CapacityKind {
  std::string_view key;        // of a store
  std::string_view price_key;  // in a plan's prices
  std::int64_t Store::*capacity;
  Counts counts;
  std::vector<PenaltyStep> Store::*steps = nullptr;
};

// A new limit on what a store sends in a day is a new row here.
inline constexpr std::array kCapacityKinds{
    CapacityKind{"max_packages", "package_price", &Store::max_packages, Counts::packages, &Store::overtime},
    CapacityKind{"max_units", "unit_price", &Store::max_units, Counts::units},
};

class Limits {
 public:
  // A row that is not stock.
  struct Capacity {
    SourceIndex source;  // of the first store, for a cap that stores share
    std::uint32_t kind;  // of kCapacityKinds, or of the service's caps
    std::int64_t most;
    std::uint32_t service = kNone;  // only for a cap

    [[nodiscard]] bool is_cap() const { return service != kNone; }
    [[nodiscard]] Counts counts() const { return is_cap() ? Counts::parcels : kCapacityKinds[kind].counts; }
  };

  explicit Limits(const Batch& batch);

  [[nodiscard]] std::uint32_t size() const { return first_capacity() + size32(capacities_); }
  [[nodiscard]] std::uint32_t first_capacity() const { return size32(batch_.stock); }
  [[nodiscard]] bool has_capacities() const { return !capacities_.empty(); }
  [[nodiscard]] bool counts_units() const { return counts_units_; }  // some capacity does
  [[nodiscard]] bool has_caps() const { return !cap_starts_.empty(); }
  [[nodiscard]] bool has_steps() const { return !step_starts_.empty(); }
  // Whether every unit counts against its own row of stock, and no other.
  [[nodiscard]] bool draws_one_row() const { return draws_one_row_; }

  [[nodiscard]] bool is_stock(LimitIndex limit) const { return limit < first_capacity(); }
  [[nodiscard]] static LimitIndex of_stock(StockIndex row) { return std::uint32_t{row}; }
  [[nodiscard]] static StockIndex stock_row(LimitIndex limit) { return std::uint32_t{limit}; }
  // Of a limit that is not stock.
  [[nodiscard]] const Capacity& capacity(LimitIndex limit) const { return capacities_[limit - first_capacity()]; }
  [[nodiscard]] std::int64_t most(LimitIndex limit) const {
    return is_stock(limit) ? batch_.stock[stock_row(limit)].available : capacity(limit).most;
  }
  [[nodiscard]] bool is_soft(LimitIndex limit) const {
    return has_steps() && step_starts_[limit] < step_starts_[limit + 1];
  }
  [[nodiscard]] Limit operator[](LimitIndex limit) const {
    const bool thousandths = is_stock(limit) || capacity(limit).counts() == Counts::units;
    return {most(limit), thousandths ? double{kUnit} : 1,
            slice(steps_, has_steps() ? Range{step_starts_[limit], step_starts_[limit + 1]} : Range{})};
  }

  // The item's own rows that a unit drawn from this one counts in: the row, and those of its store's later arrivals.
  [[nodiscard]] Range drawn_by(StockIndex row) const {
    return {row, row + 1U + (draws_one_row_ ? 0 : batch_.stock[row].later)};
  }
  // The source's capacities that count its packages or its units.
  [[nodiscard]] Range of_source(SourceIndex source, Counts counts) const {
    if (starts_.empty()) return {};
    const std::size_t position = 2 * std::size_t{source} + static_cast<std::size_t>(counts);
    return {starts_[position], starts_[position + 1]};
  }
  // Of the service's cap at that position, or kNone. The store is kNone unless the cap is for each.
  [[nodiscard]] LimitIndex find_cap(std::uint32_t service, std::uint32_t cap, StoreIndex store, Day day) const;
  // Calls visit(limit, part) for each row of a part that a kit drawn from this row counts in.
  template <class Visit>
  void for_each_part(StockIndex row, const Visit& visit) const {
    if (part_starts_.empty()) return;
    for (const PartRow& part : slice(part_rows_, {part_starts_[row], part_starts_[row + 1]})) {
      const Range rows = drawn_by(part.row);
      for (LimitIndex limit = rows.begin; limit < rows.end; ++limit) visit(limit, part.part);
    }
  }
  // Calls visit(service, limit) for each cap on the source's parcels, by service.
  template <class Visit>
  void for_each_cap(SourceIndex source, const Visit& visit) const {
    if (!has_caps()) return;
    const StoreIndex store = batch_.store_of(source);
    for (const StoreCap& cap : slice(store_caps_, {cap_starts_[store], cap_starts_[store + 1]}))
      visit(cap.service, LimitIndex{cap.first + batch_.day_of(source)});
  }

  // Each calls visit(limit, amount) for what something uses: a line's units,
  template <class Visit>
  void for_each_use(const Draw& draw, const Visit& visit) const {
    visit_all(drawn_by(draw.stock), draw.quantity, visit);
    for_each_part(draw.stock, [&](LimitIndex limit, KitPart part) { visit(limit, part.drawn_by(draw.quantity)); });
    if (counts_units_) visit_all(of_source(draw.source, Counts::units), draw.quantity, visit);
  }
  // a package, whatever it holds,
  template <class Visit>
  void for_each_use(SourceIndex source, const Visit& visit) const {
    visit_all(of_source(source, Counts::packages), 1, visit);
  }
  // its parcels,
  template <class Visit>
  void for_each_use(const CappedParcels& capped, const Visit& visit) const {
    for_each_cap(capped.source, [&](std::uint32_t service, LimitIndex limit) {
      if (service == capped.service) visit(limit, std::int64_t{capped.parcels});
    });
  }
  // and all the packages of one order. A limit may come several times.
  template <class Visit>
  void for_each_use(std::span<const Pick> picks, std::span<const CappedParcels> capped, const Visit& visit) const {
    Few<SourceIndex, 16> sources;
    for (const Pick& pick : picks) {
      for_each_use(pick, visit);
      if (!starts_.empty()) sources.push_back(pick.source);
    }
    std::sort(sources.begin(), sources.end());
    for (const SourceIndex source : std::span(sources.begin(), std::unique(sources.begin(), sources.end())))
      for_each_use(source, visit);
    for (const CappedParcels& each : capped) for_each_use(each, visit);
  }
  // The most that a package of so many units could use of each limit of its source.
  template <class Visit>
  void for_each_use_at_most(SourceIndex source, Quantity units, const Visit& visit) const {
    for_each_use(source, visit);
    visit_all(of_source(source, Counts::units), units, visit);
    for_each_cap(source, [&](std::uint32_t, LimitIndex limit) { visit(limit, (units + kUnit - 1) / kUnit); });
  }

  // The most that can be drawn from a row, where free(limit) is left of each row of stock.
  template <class Free>
  [[nodiscard]] Quantity room(StockIndex row, const Free& free) const {
    if (draws_one_row_) return free(of_stock(row));
    Quantity least = kUnlimited;
    visit_all(drawn_by(row), 0, [&](LimitIndex limit, Quantity) { least = std::min<Quantity>(least, free(limit)); });
    for_each_part(row, [&](LimitIndex limit, KitPart part) { least = std::min(least, kits_from(free(limit), part)); });
    return least;
  }
  // Appends the rows whose draws count in this one.
  void list_drawing_rows(StockIndex row, std::vector<StockIndex>& rows) const;
  // The sources whose packages count in a limit that is not stock.
  [[nodiscard]] std::uint32_t source_count(LimitIndex limit) const;
  [[nodiscard]] SourceIndex source_of(LimitIndex limit, std::uint32_t position) const;

 private:
  struct PartRow {
    StockIndex row;
    KitPart part;
  };
  struct StoreCap {
    std::uint32_t service;
    std::uint32_t first;  // the limit of day 0
  };

  template <class Visit>
  static void visit_all(Range limits, std::int64_t amount, const Visit& visit) {
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) visit(limit, amount);
  }
  // The inverse of KitPart::drawn_by.
  static Quantity kits_from(Quantity free, KitPart part) {
    if (free < 0) return free;
    const QuantitySum kits = (QuantitySum{free} * kUnit + kUnit / 2 - 1) / part.quantity;
    return static_cast<Quantity>(std::min<QuantitySum>(kits, kUnlimited));
  }
  [[nodiscard]] const std::vector<StoreIndex>* sharing_stores(LimitIndex limit) const;
  void add_capacities();
  void add_caps();
  void add_parts();
  void add_steps();

  const Batch& batch_;
  std::vector<Capacity> capacities_;
  std::vector<std::uint32_t> starts_;  // by source, then by what is counted
  // Each list of starts is empty where the batch has no such thing.
  std::vector<std::uint32_t> cap_starts_;  // by store
  std::vector<StoreCap> store_caps_;
  std::vector<std::vector<std::vector<StoreIndex>>> cap_stores_;  // by service and cap
  std::vector<std::uint32_t> part_starts_;                        // by row
  std::vector<PartRow> part_rows_;
  std::vector<std::pair<StockIndex, StockIndex>> kit_rows_;  // a part's row and a kit's row, sorted
  std::vector<std::uint32_t> step_starts_;                   // by limit
  std::vector<Limit::Step> steps_;
  bool counts_units_ = false;
  bool draws_one_row_ = true;
};

}  // namespace domsolve
