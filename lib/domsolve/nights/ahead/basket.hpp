// What the rest of its order means for a line. The other lines are routed at the worth that their own stock has in one
// view of the future. A line then joins a package of theirs for nothing, or pays for another package, less what they
// save by moving into it. This is how split orders enter the worth of a single item.
#pragma once

#include <span>
#include <vector>

#include "domsolve/nights/ahead/outlook.hpp"

namespace domsolve::nights {

// Holds scratch space, so each thread needs its own.
class BasketRouter {
 public:
  explicit BasketRouter(const Outlook& outlook);

  // Routes the order's lines, but for the sale `without`, which may be kNone.
  void route(const SoldOrder& order, std::uint32_t without, std::uint32_t destination, std::uint32_t third,
             Random& random);
  // By store: what the order then costs more if it must have a package from there.
  [[nodiscard]] std::span<const float> joining() const { return joining_; }
  // Calls visit(store, units) for each of its packages.
  template <class Visit>
  void for_each_package(const Visit& visit) const {
    for (std::uint32_t package = 0; package < open_.size(); ++package) {
      float units = 0;
      for (const Member& line : lines_) units += line.package == package ? line.units : 0;
      visit(open_[package], units);
    }
  }

  // Of one call of route(), for an order of so many lines.
  static double work(double lines, std::uint32_t stores) { return 200 + (2 + lines) * (1 + lines / 12) * 4 * stores; }

 private:
  struct Member {
    float units = 0;
    float fallback = 0;  // its charge if no open store takes it
    float best = 0;
    float second = 0;
    std::uint32_t package = kNone;  // of open_
  };

  [[nodiscard]] const float* charges(std::size_t line) const { return charges_.data() + line * stores_; }
  void add_line(const Sale& sale, std::uint32_t destination, std::uint32_t view);
  void route_in_one_package(bool whole);
  float assign_lines();
  bool drop_a_package();
  void price_joining(float total);

  const Outlook& outlook_;
  std::uint32_t stores_;
  std::vector<Member> lines_;
  std::vector<float> charges_;  // by line, then store
  std::vector<std::uint32_t> open_;
  // By store.
  std::vector<float> package_, alone_, joining_, swap_, best_swap_, part_;
  std::vector<std::uint32_t> swapped_;  // the package that it would replace, or kNone
};

// Baskets and places drawn apart, for lines of any item. Each third of the nights has as many.
class SharedBaskets {
 public:
  SharedBaskets(const Outlook& outlook, double work, std::uint64_t seed);

  [[nodiscard]] std::uint32_t draw(std::uint32_t third, Random& random) const {
    return third * count_ + random.below(count_);
  }
  [[nodiscard]] std::uint32_t destination(std::uint32_t basket) const { return destinations_[basket]; }
  [[nodiscard]] const float* joining(std::uint32_t basket) const {
    return joining_.data() + std::size_t{basket} * stores_;
  }
  // The same as BasketRouter::work, for a mean one.
  [[nodiscard]] double work_of_one() const { return work_of_one_; }

 private:
  std::uint32_t stores_;
  std::uint32_t count_ = 0;
  double work_of_one_ = 0;
  std::vector<std::uint32_t> destinations_;
  std::vector<float> joining_;
};

}  // namespace domsolve::nights
