// The ways in which an order's lines may ship, and what each is charged before any price. Pricing, search and the
// integer program know a batch's rules and costs only through menus.
#pragma once

#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/problem.hpp"
#include "domsolve/util/prefetch.hpp"

namespace domsolve {

struct MenuSource {
  double package_cost;  // its parcels aside
  SourceIndex source;
  std::uint32_t tariff;  // of the menu's, if the order goes by parcels
};

struct Option {
  double cost;  // of one step of the line
  StockIndex stock;
  std::uint32_t origin;  // of Menu::sources
};

// A view of one order in a MenuPage.
struct Menu {
  std::span<const MenuSource> sources;
  const Option* options = nullptr;             // a line's are sorted by row, then by day
  const std::uint32_t* line_starts = nullptr;  // of `options`: one for each line, and the end
  Range lines;
  // For each tariff, `width` numbers. Parcels::tabled: the totals of Packer::tabulate, with a portion for each line.
  // Parcels::linear: a piece of LineFloors, as its fixed part and then what a step of each line adds.
  const double* totals = nullptr;
  const double* floors = nullptr;  // what a bound must use instead; null in a shortlist
  std::uint32_t width = 0;
  Parcels parcels = Parcels::none;
  // Only with caps. The ways of each entry of `totals`, or none where no service has a cap.
  const std::uint32_t* way_starts = nullptr;
  const MenuWay* ways = nullptr;
  const std::uint8_t* has_all_ways = nullptr;  // by tariff; null in a shortlist

  [[nodiscard]] std::span<const MenuWay> ways_at(std::size_t position) const {
    if (way_starts == nullptr) return {};
    return {ways + way_starts[position], ways + way_starts[position + 1]};
  }
  [[nodiscard]] Range range_of(LineIndex line) const {
    return {line_starts[line - lines.begin], line_starts[line - lines.begin + 1]};
  }
  [[nodiscard]] std::span<const Option> options_of(LineIndex line) const {
    const Range range = range_of(line);
    return {options + range.begin, range.size()};
  }
  [[nodiscard]] std::uint32_t option_count() const { return line_starts[lines.size()] - line_starts[0]; }
  void prefetch_all() const {
    prefetch(options + line_starts[0], option_count());
    prefetch(sources.data(), sources.size());
    if (totals != nullptr) prefetch(totals, 4 * std::size_t{width});
  }
  [[nodiscard]] const double* tariff_of(std::uint32_t origin) const {
    return totals + std::size_t{width} * sources[origin].tariff;
  }
  // With Parcels::linear: what a step of the line adds to the parcels of a package from there.
  [[nodiscard]] double step_cost(std::uint32_t origin, LineIndex line) const {
    return tariff_of(origin)[1 + line - lines.begin];
  }
};

// What the parcels of a package from that origin cost, if it holds the line alone.
double solo_parcel_cost(const Problem& problem, const Menu& menu, std::uint32_t origin, LineIndex line);

// Of a package with these contents, in the tables of an order that has Parcels::tabled.
std::size_t table_entry(const Problem& problem, OrderIndex order, std::span<const Content> contents);

// The menus of a run of orders, in flat arrays.
class MenuPage {
 public:
  void clear();
  // Appends these options of `menu`, given in rising order, and the sources and tariffs that they use.
  void append(const Menu& menu, std::span<const std::uint32_t> kept, std::vector<std::uint32_t>& scratch,
              bool with_floors = false);

  [[nodiscard]] Menu menu(std::uint32_t position, Range lines) const {
    const Start start = starts_[position];
    return {slice(sources_, {start.source, starts_[position + 1].source}),
            options_.data(),
            line_starts_.data() + start.line,
            lines,
            totals_.data() + start.total,
            floors_.empty() ? nullptr : floors_.data(),
            starts_[position + 1].width,
            starts_[position + 1].parcels,
            ways_.empty() ? nullptr : way_starts_.data() + start.total,
            ways_.empty() ? nullptr : ways_.data(),
            has_all_ways_.data()};
  }

 private:
  friend class MenuMaker;
  friend class Tariffs;
  struct Start {
    std::uint32_t source = 0;
    std::uint32_t line = 0;
    std::uint32_t total = 0;
    // Of the menu that ends here.
    std::uint32_t width = 0;
    Parcels parcels = Parcels::none;
  };

  void append_tariff(const Menu& menu, std::uint32_t tariff, bool with_floors);
  // Gives no ways to the entries of totals_ that have no list yet.
  void close_ways() { way_starts_.resize(totals_.size() + 1, size32(ways_)); }
  void end_order(std::uint32_t width, Parcels parcels) {
    if (!ways_.empty()) close_ways();
    starts_.push_back({size32(sources_), size32(line_starts_) - 1, size32(totals_), width, parcels});
  }

  std::vector<Start> starts_{1};
  std::vector<std::uint32_t> line_starts_{0};
  std::vector<MenuSource> sources_;
  std::vector<Option> options_;
  std::vector<double> totals_;
  std::vector<std::uint32_t> way_starts_;  // one for each of totals_, and the end; only with caps
  std::vector<MenuWay> ways_;
  // Only in a page of one menu.
  std::vector<double> floors_;
  std::vector<std::uint8_t> has_all_ways_;
};

// The menus of all orders, each cut down to its likeliest options. Pricing and search run on these many times faster,
// and only a bound needs the rest.
class Shortlists {
 public:
  explicit Shortlists(const Problem& problem);

  // Orders are worked on a page at a time.
  [[nodiscard]] static std::uint32_t page_size_for(const Problem& problem);
  [[nodiscard]] std::uint32_t page_size() const { return 1U << page_bits_; }
  [[nodiscard]] MenuPage& page_of(OrderIndex order) { return pages_[order >> page_bits_]; }
  [[nodiscard]] Menu menu(OrderIndex order) const {
    return pages_[order >> page_bits_].menu(order & (page_size() - 1), problem_.orders[order].lines);
  }

 private:
  const Problem& problem_;
  std::uint32_t page_bits_ = 0;
  std::vector<MenuPage> pages_;
};

}  // namespace domsolve
