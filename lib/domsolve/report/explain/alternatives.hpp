// A store, tried day by day for some lines of one order.
#pragma once

#include <functional>

#include "domsolve/report/explain/obstacles.hpp"

namespace domsolve {

class Alternatives {
 public:
  // What is asked of the store on a day.
  using WishOn = std::function<const Wish&(Day)>;
  // Why it is not used on a day when nothing is in the way.
  using Verdict = std::function<Obstacle(const Wish&, const Quote&, bool joins)>;

  Alternatives(const Batch& batch, const Plan& plan, OrderIndex order)
      : batch_(batch),
        order_(batch.orders[order]),
        finder_(batch, plan, order),
        quoter_(batch, plan, finder_.usage(), order) {}

  [[nodiscard]] const ObstacleFinder& finder() const { return finder_; }
  [[nodiscard]] const Usage& usage() const { return finder_.usage(); }

  // Priced on its cheapest day, and compared with `present` if given. No obstacles yet.
  Alternative priced(StoreIndex store, const WishOn& wish_on, const Charge* present = nullptr);

  // Says what is in the way on each day up to the best one that is free, and gives the verdict on that one. Where the
  // verdict is a saving not taken, nothing else matters, and the alternative is priced on that day.
  void add_obstacles(Alternative& alternative, const WishOn& wish_on, const Verdict& verdict);

  // For each day before `day`.
  std::vector<Obstacle> why_not_before(StoreIndex store, Day day, const Wish& wish, const Verdict& verdict);

 private:
  struct Attempt {
    std::vector<Obstacle> obstacles;
    std::optional<Charge> charge;  // only on a day that is free
    bool joins = false;
  };

  Attempt attempt(StoreIndex store, Day day, const Wish& wish, const Verdict& verdict);
  static std::vector<Obstacle> over_days(std::vector<Attempt> attempts, std::uint32_t days);

  const Batch& batch_;
  const Order& order_;
  ObstacleFinder finder_;
  Quoter quoter_;
};

}  // namespace domsolve
