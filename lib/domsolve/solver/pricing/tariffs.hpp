// What the parcels of an order's packages cost from each of its sources, as a menu's tables. Sources that price every
// parcel alike share a tariff.
#pragma once

#include <utility>
#include <vector>

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/prices.hpp"

namespace domsolve {

class Tariffs {
 public:
  explicit Tariffs(const Problem& problem) : problem_(problem), batch_(problem.batch), packer_(batch_) {}

  void clear();
  [[nodiscard]] bool empty() const { return tariffs_.empty(); }
  // Where find_route should append a route's carriages. Then call one of the next two.
  [[nodiscard]] std::vector<Carriage>* carriages() { return &carriages_; }
  // Returns the route's tariff.
  std::uint32_t keep_route();
  void drop_route() { carriages_.resize(tariffs_.empty() ? 0 : tariffs_.back().end); }

  // Call begin_line() before asking about another line.
  void begin_line() { carried_.assign(tariffs_.size(), kUnknown); }
  [[nodiscard]] bool carries(std::uint32_t tariff, const Line& line);

  struct Request {
    OrderIndex order;
    // Where not every way to pack is listed, floors then include the least price of each capped parcel.
    const Prices* prices;
    bool with_ways = true;  // otherwise the tables know nothing of caps
    bool may_keep = false;  // see KeptTables
  };
  // Each fills in a page that has the order's sources and options, and returns Menu::width.
  std::uint32_t tabulate(const Request& request, MenuPage& page);
  // A source whose floor has several pieces is listed once for each, unless one piece is wanted.
  std::uint32_t linearise(const Request& request, bool one_piece, MenuPage& page);

  // The ways to pack one package. Valid until the next call of this.
  std::span<const MenuWay> ways(OrderIndex order, SourceIndex source, std::span<const Content> contents);

  std::int64_t take_work() { return std::exchange(work_, 0) + packer_.take_work(); }

 private:
  static constexpr std::uint8_t kUnknown = 2;

  [[nodiscard]] std::span<const Carriage> carriages_of(std::uint32_t tariff) const {
    return slice(carriages_, tariffs_[tariff]);
  }
  [[nodiscard]] bool has_caps(std::span<const Carriage> carriages) const;
  template <class Make>
  const TariffTable& table_of(OrderIndex order, std::uint32_t tariff, bool may_read, bool may_keep, const Make& make);
  void make_table(std::span<const Carriage> carriages, std::uint32_t width, bool with_ways, TariffTable& table);
  void make_pieces(std::span<const Carriage> carriages, TariffTable& table);
  void add_cap_prices(std::uint32_t tariff, const Prices& prices, const MenuPage& page);
  void list_each_piece(std::uint32_t width, MenuPage& page);

  const Problem& problem_;
  const Batch& batch_;
  Packer packer_;
  std::vector<Carriage> carriages_;
  std::vector<Range> tariffs_;         // of carriages_
  std::vector<double> digests_;        // by tariff
  std::vector<std::uint8_t> carried_;  // by tariff
  std::vector<Portion> portions_;
  std::vector<Content> contents_;
  std::vector<std::uint32_t> first_piece_;   // by tariff, and the end
  std::vector<std::uint32_t> first_origin_;  // by source, and the end
  std::vector<Carriage> package_carriages_;
  std::vector<MenuWay> ways_;
  TariffTable made_;
  std::vector<double> scratch_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
