// The search's one move, an ejection chain (Glover, 1996). An order takes a new plan, whoever held that stock is
// planned again in turn, and stock that comes free is offered to lines that want it. Prices tell each link what
// ejecting costs.
#pragma once

#include <utility>
#include <vector>

#include "domsolve/solver/search/candidates.hpp"
#include "domsolve/solver/search/line_selector.hpp"
#include "domsolve/solver/search/replanner.hpp"

namespace domsolve {

// What all threads read while they try chains.
struct SearchContext {
  const Problem& problem;
  const State& state;
  const Shortlists& lists;
  const Prices& prices;
  const Candidates& candidates;
  double scale;  // of what a line costs
};

class Chain {
 public:
  struct Aim {
    double tolerance = 0;   // a rise in value up to this is accepted
    double most_loss = 0;   // a chain is dropped once it has lost this much more than that at the prices
    bool for_fill = false;  // the seed is unshipped: look at every store, and go on whatever it costs
  };

  explicit Chain(const SearchContext& context);

  // Returns whether trial() holds a valid move that meets the aim.
  bool run(LineIndex seed, const Aim& aim, Random& random);

  [[nodiscard]] const Trial& trial() const { return trial_; }
  std::int64_t take_work() { return std::exchange(work_, 0) + replanner_.take_work() + maker_.take_work(); }

 private:
  struct Evicted {
    LineIndex line;
    double priced;  // what releasing it took off the trial's priced delta
  };

  struct FreedStock {
    StockIndex dearest = kNone;
    double worth = 0;
  };

  bool replan(LineIndex line, bool is_seed, Random& random);
  void prefetch_options(const Menu& menu) const;
  bool make_room(OrderIndex order, Random& random);
  [[nodiscard]] std::int64_t spare(LimitIndex limit) const;
  bool evict_from_stock(StockIndex stock, Quantity lacking, Random& random);
  bool evict_from_row(StockIndex stock, Quantity lacking, Random& random);
  bool evict_package(LimitIndex limit, OrderIndex order, Random& random);
  void evict(LineIndex line);
  bool follow(LineIndex line, bool is_seed, Random& random);
  FreedStock find_freed_stock();
  void refill(Random& random);
  bool offer(StockIndex stock, int& tries, Random& random);
  [[nodiscard]] double loss() const;
  [[nodiscard]] bool is_hopeless() const;
  [[nodiscard]] bool meets_aim() const;

  const SearchContext& context_;
  const Problem& problem_;
  MenuMaker maker_;
  Trial trial_;
  Replanner replanner_;
  LineSelector selector_;
  Aim aim_;
  ReplanOptions options_;
  int ejecting_links_ = 0;  // left in this chain
  std::vector<Evicted> evicted_;
  std::vector<LineIndex> lines_;
  double ceiling_ = 0;  // on the priced delta
  std::vector<StockIndex> rows_;
  std::vector<StockIndex> offered_;
  std::vector<std::pair<double, LineIndex>> ranked_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve
