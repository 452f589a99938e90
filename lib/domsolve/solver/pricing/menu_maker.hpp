// Turns the model's routes into menus: the one place where the solver applies rules of eligibility and cost.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "domsolve/solver/pricing/tariffs.hpp"

namespace domsolve {

// A menu is valid until the next call.
class MenuMaker {
 public:
  // Whether a source's capacities may turn a package away, so that its store's next day is worth listing too.
  using IsCrowded = std::function<bool(SourceIndex)>;
  enum class Detail : std::uint8_t {
    full,
    in_part,          // a whole order keeps its options though they cannot complete it
    one_piece,        // each source is listed once
    rough,            // quick: a long order gets floors in place of tables, and no ways to pack are listed
    without_parcels,  // the menu has no numbers for its tariffs
  };
  struct Request {
    IsCrowded is_crowded;  // by default, every source that has a capacity
    int spare_days = 0;    // to add after a day that is not crowded, at a store with capacities
    // By stock row, what is still free. Rows that cannot serve a line from that are left out.
    const Quantity* free = nullptr;
    // For these two, see Tariffs.
    const Prices* prices = nullptr;
    bool may_keep_tables = false;
    Detail detail = Detail::full;
    // Above 0: for each line only so many nearest stores, and half as many that have the most, unless a line then has
    // no option. Such a menu bounds nothing.
    std::uint32_t likely_stores = 0;
  };

  explicit MenuMaker(const Problem& problem);

  // Leaves out only what no valid plan can use, and days that an earlier one beats: the same stock is there, the rate
  // is the same, and it is not crowded. So a menu follows the arrivals and the limits that bind, not the horizon.
  Menu make(OrderIndex order, const Request& request);
  // Only the options that these picks name, as far as they are valid. They must be the order's, and sorted.
  Menu make(OrderIndex order, std::span<const Pick> picks, Detail detail = Detail::full);

  [[nodiscard]] Tariffs& tariffs() { return tariffs_; }

  // Since the last call; see RunBudget.
  std::int64_t take_work() { return std::exchange(work_, 0) + tariffs_.take_work(); }

 private:
  // What is known of a store, for the menu being made.
  struct Visit {
    std::uint64_t days = 0;  // a bit for each
    std::uint32_t first_origin = 0;
    float km = 0;  // below 0 for a likely store
  };

  void begin(OrderIndex order);
  void mark(StoreIndex store, Day day);
  void mark_stocked(LineIndex line, const Quantity* free);
  void keep_likely_stores(std::uint32_t nearest, const Quantity* free);
  void add_sources(const Request* request);
  bool add_source(const Route& route);
  void add_days(StoreIndex store, std::optional<double> km, const Request& request);
  void add_options(LineIndex line, const Quantity* free);
  void add_option(LineIndex index, StockIndex stock, std::uint32_t origin);
  Menu finish(Detail detail, const Tariffs::Request& request);
  [[nodiscard]] bool is_simple(LineIndex line) const;
  [[nodiscard]] std::uint32_t origin_of(StoreIndex store, Day day) const;
  [[nodiscard]] bool has_room(SourceIndex source, Counts counts, std::int64_t amount) const;

  const Problem& problem_;
  const Batch& batch_;
  Tariffs tariffs_;
  MenuPage page_;
  MenuPage reduced_;
  OrderIndex order_ = 0;
  IndexedVector<StoreIndex, Visit> visits_;
  std::vector<StoreIndex> stores_;  // those marked
  std::uint32_t store_count_ = 0;
  std::vector<double> km_;     // of each of those
  std::vector<Route> routes_;  // by origin
  // By line of the order, what a row must hold to be of use: a step, or all that an unsplit order wants of the item.
  std::vector<Quantity> needs_;
  Quantity least_package_ = 0;
  std::vector<std::pair<float, StoreIndex>> ranked_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> kept_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
