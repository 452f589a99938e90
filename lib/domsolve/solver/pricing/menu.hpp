// The ways in which an order's lines may ship, before any price: the one place where the solver applies rules of
// eligibility and cost.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/route.hpp"
#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

struct MenuStore {
  double package_cost;
  StoreIndex store;
};

struct Option {
  double cost;  // of one step of the line
  StockIndex stock;
  std::uint32_t store;  // of Menu::stores
};

// A view of one order in a MenuPage.
struct Menu {
  std::span<const MenuStore> stores;
  const Option* options = nullptr;
  const std::uint32_t* line_starts = nullptr;  // of `options`: one for each line, and the end
  Range lines;

  [[nodiscard]] Range range_of(LineIndex line) const {
    return {line_starts[line - lines.begin], line_starts[line - lines.begin + 1]};
  }
  [[nodiscard]] std::uint32_t option_count() const { return line_starts[lines.size()] - line_starts[0]; }
};

// The menus of a run of orders, in flat arrays.
class MenuPage {
 public:
  void clear();
  void shrink_to_fit();
  // Appends the options of `menu` for which keep[option] is not 0, and the stores that they use.
  void append(const Menu& menu, const std::vector<std::uint8_t>& keep, std::vector<std::uint32_t>& scratch);
  [[nodiscard]] Menu menu(std::uint32_t position, Range lines) const {
    const Start start = starts_[position];
    return {slice(stores_, {start.store, starts_[position + 1].store}), options_.data(),
            line_starts_.data() + start.line, lines};
  }

 private:
  friend class MenuMaker;
  struct Start {
    std::uint32_t store;
    std::uint32_t line;
  };

  void end_order() { starts_.push_back({size32(stores_), size32(line_starts_) - 1}); }

  std::vector<Start> starts_{{0, 0}};
  std::vector<std::uint32_t> line_starts_{0};
  std::vector<MenuStore> stores_;
  std::vector<Option> options_;
};

// Makes the full menu of any order. It leaves out only what no valid plan can use.
class MenuMaker {
 public:
  explicit MenuMaker(const Problem& problem);

  // Valid until the next call.
  Menu make(OrderIndex order);
  // Of the last call; see RunBudget.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Visit {
    std::uint32_t menu = 0;  // the call of make() that last met this store
    std::uint32_t place = kNone;
  };

  std::uint32_t place_of(OrderIndex order, StoreIndex store);
  void add_options(OrderIndex order, LineIndex line);
  Menu without_hopeless_options(OrderIndex order, const Menu& menu);

  const Problem& problem_;
  MenuPage page_;
  MenuPage reduced_;
  std::vector<Visit> visits_;
  std::vector<Route> routes_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint8_t> keep_;
  std::uint32_t menus_made_ = 0;
  Quantity least_package_ = 0;
  std::int64_t work_ = 0;
};

// A shortlist of each order's options, to price and search among.
class MenuBook {
 public:
  explicit MenuBook(const Problem& problem);

  // Orders are worked on a page at a time.
  [[nodiscard]] static std::uint32_t page_size_for(const Problem& problem);
  [[nodiscard]] std::uint32_t page_size() const { return 1U << page_bits_; }
  [[nodiscard]] MenuPage& page_of(OrderIndex order) { return pages_[order >> page_bits_]; }
  [[nodiscard]] Menu menu(OrderIndex order, Range lines) const {
    return pages_[order >> page_bits_].menu(order & (page_size() - 1), lines);
  }

 private:
  std::uint32_t page_bits_ = 0;
  std::vector<MenuPage> pages_;
};

}  // namespace domsolve
