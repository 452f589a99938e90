#include "domsolve/check/proof_search.hpp"

#include <algorithm>
#include <tuple>

namespace domsolve::proof {
namespace {

// An ascent may finish after the work has run out, but not take for ever.
constexpr std::int64_t kLongestAscent = 200'000'000;

class Search {
 public:
  Search(const PricedOrder& order, std::int64_t work)
      : order_(order), work_left_(work), best_(order.cost_of_nothing()), sources_(order.sources.size()) {
    for (std::uint32_t source = 0; source < order.sources.size(); ++source) {
      for (const PricedOrder::Offer& offer : slice(order.offers, order.sources[source].offers))
        add_offer(source, offer);
    }
    std::sort(offers_.begin(), offers_.end(), [](const Offer& a, const Offer& b) {
      return std::tie(a.demand, a.cost, a.source, a.most) < std::tie(b.demand, b.cost, b.source, b.most);
    });
    for (const PricedOrder::Demand& demand : order.demands) {
      demands_.push_back({demand.steps, order.whole && demand.steps > 0 ? kNever : demand.skip});
    }
    for (std::uint32_t index = 0; index < offers_.size(); ++index) {
      Range& own = demands_[offers_[index].demand].offers;
      own = {own.empty() ? index : own.begin, index + 1};
      sources_[offers_[index].source].offers.push_back(index);
    }
  }

  Least solve() {
    visit(0);
    return {std::min(best_, floor_), closes(floor_)};
  }

 private:
  enum class State : std::uint8_t { free, open, closed };
  struct Offer {
    Real cost;
    std::int64_t most;
    std::uint32_t demand;
    std::uint32_t source;
  };
  struct Demand {
    std::int64_t steps;
    Real skip;
    Range offers;  // cheapest first
    Real value = 0;
    std::uint32_t reached = 0;  // the first offer that costs more than the value
  };
  struct Source {
    std::vector<std::uint32_t> offers;
    State state = State::free;
    Real unpaid = 0;         // of its fixed cost, by the values
    std::int64_t takes = 0;  // in the plan tried last
  };

  // A surcharge for taking all is a dearer last step.
  void add_offer(std::uint32_t source, const PricedOrder::Offer& offer) {
    const bool surcharged = offer.surcharge > 0 && offer.most == order_.demands[offer.demand].steps;
    const std::int64_t plain = offer.most - (surcharged ? 1 : 0);
    if (plain > 0) offers_.push_back({offer.cost, plain, offer.demand, source});
    if (surcharged) offers_.push_back({offer.cost + offer.surcharge, 1, offer.demand, source});
  }

  [[nodiscard]] bool closes(Real bound) const { return bound >= below(best_, 16 * order_.roundings()); }

  void visit(Real bound) {
    if (std::ssize(open_) + 1 >= order_.max_packages) return try_each_last_package();
    bound = std::max(bound, ascend() ? bound_of_values() : kNever);
    const std::uint32_t source = closes(bound) ? kNone : try_paid_sources();
    if (closes(bound) || work_left_ <= 0) {
      floor_ = std::min(floor_, bound);
    } else if (source != kNone) {
      sources_[source].state = State::open;
      open_.push_back(source);
      visit(bound);
      open_.pop_back();
      sources_[source].state = State::closed;
      visit(bound);
      sources_[source].state = State::free;
    }
  }

  void try_each_last_package() {
    try_plan(open_);
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      if (sources_[source].state != State::free) continue;
      open_.push_back(source);
      try_plan(open_);
      open_.pop_back();
    }
  }

  // Tries the plan that the values suggest. Returns a source to branch on, or kNone if that was the only plan left.
  std::uint32_t try_paid_sources() {
    std::vector<std::uint32_t> paid;
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      sources_[source].takes = 0;
      if (sources_[source].state != State::closed && sources_[source].unpaid == 0) paid.push_back(source);
    }
    try_plan(paid);
    const auto rank = [this](std::uint32_t source) {
      return std::pair(-sources_[source].takes, sources_[source].unpaid);
    };
    std::uint32_t chosen = kNone;
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      if (sources_[source].state == State::free && (chosen == kNone || rank(source) < rank(chosen))) chosen = source;
    }
    return chosen;
  }

  // Each line takes the cheapest steps that these sources offer.
  void try_plan(const std::vector<std::uint32_t>& sources) {
    listed_.clear();
    for (const std::uint32_t source : sources) {
      sources_[source].takes = 0;
      listed_.insert(listed_.end(), sources_[source].offers.begin(), sources_[source].offers.end());
    }
    std::ranges::sort(listed_);
    work_left_ -= 8 * std::ssize(listed_) + std::ssize(demands_);
    Real cost = 0;
    std::int64_t packages = 0;
    auto next = listed_.begin();
    for (const Demand& demand : demands_) {
      std::int64_t left = demand.steps;
      for (; next != listed_.end() && *next < demand.offers.end; ++next) {
        const Offer& offer = offers_[*next];
        if (left == 0 || offer.cost >= demand.skip) continue;
        const std::int64_t taken = std::min(left, offer.most);
        left -= taken;
        cost += static_cast<Real>(taken) * offer.cost;
        if (sources_[offer.source].takes++ > 0) continue;
        cost += order_.sources[offer.source].fixed;
        ++packages;
      }
      if (left > 0) cost += static_cast<Real>(left) * demand.skip;
    }
    if (packages <= order_.max_packages) best_ = std::min(best_, cost);
  }

  // Raises the lines' values in turn. Returns false if the sources that are not closed cannot fill a whole order.
  bool ascend() {
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      sources_[source].unpaid = sources_[source].state == State::open ? 0 : order_.sources[source].fixed;
    }
    std::vector<Demand*> rising;
    for (Demand& demand : demands_) {
      demand.value = 0;
      demand.reached = demand.offers.begin;
      rising.push_back(&demand);
    }
    while (!rising.empty() && work_left_ > -kLongestAscent) {
      std::erase_if(rising, [this](Demand* demand) { return !raise(*demand); });
    }
    return std::ranges::none_of(demands_, [](const Demand& demand) { return demand.value == kNever; });
  }

  // To the next offer's cost, or until a source is paid for. Returns false once paid sources can fill the line.
  bool raise(Demand& demand) {
    const auto is_closed = [this](const Offer& offer) { return sources_[offer.source].state == State::closed; };
    while (demand.reached < demand.offers.end &&
           (offers_[demand.reached].cost <= demand.value || is_closed(offers_[demand.reached]))) {
      ++demand.reached;
    }
    const auto reached = slice(offers_, {demand.offers.begin, demand.reached});
    work_left_ -= 2 * std::ssize(reached) + 4;
    Real target =
        demand.reached < demand.offers.end ? std::min(offers_[demand.reached].cost, demand.skip) : demand.skip;
    std::int64_t unfilled = demand.steps;
    const auto paid_at = [&](const Offer& offer) {
      return demand.value + sources_[offer.source].unpaid / static_cast<Real>(offer.most);
    };
    for (const Offer& offer : reached) {
      if (is_closed(offer)) continue;
      if (sources_[offer.source].unpaid > 0) {
        target = std::min(target, paid_at(offer));
      } else if ((unfilled -= offer.most) <= 0) {
        return false;
      }
    }
    for (const Offer& offer : reached) {
      Real& unpaid = sources_[offer.source].unpaid;
      unpaid = paid_at(offer) <= target
                   ? 0
                   : std::max<Real>(0, unpaid - (target - demand.value) * static_cast<Real>(offer.most));
    }
    demand.value = target;
    return target < demand.skip;
  }

  Real bound_of_values() {
    LowerSum bound;
    balances_.assign(sources_.size(), {});
    for (const Demand& demand : demands_) {
      bound += demand.value * static_cast<Real>(demand.steps);
      for (const Offer& offer : slice(offers_, demand.offers)) {
        if (offer.cost >= demand.value) break;
        balances_[offer.source] += static_cast<Real>(offer.most) * (offer.cost - demand.value);
      }
    }
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      const Real balance = (balances_[source] += order_.sources[source].fixed).value();
      const State state = sources_[source].state;
      if (state == State::open || (state == State::free && balance < 0)) bound += balance;
    }
    work_left_ -= 8 * std::ssize(sources_);
    return bound.value();
  }

  const PricedOrder& order_;
  std::int64_t work_left_;
  Real best_;            // of the plans tried
  Real floor_ = kNever;  // under all the others
  std::vector<Offer> offers_;
  std::vector<Demand> demands_;
  std::vector<Source> sources_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> listed_;
  std::vector<LowerSum> balances_;
};

}  // namespace

Least least_by_search(const PricedOrder& order, std::int64_t work) { return Search(order, work).solve(); }

}  // namespace domsolve::proof
