#include "domsolve/search/chain.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/tune.hpp"

namespace domsolve {

Chain::Chain(const Landscape& landscape)
    : land_(landscape),
      problem_(landscape.problem),
      trial_(problem_, land_.state, land_.prices),
      replanner_(problem_, land_.state, land_.prices, trial_),
      focus_(problem_, land_.state, land_.prices, trial_),
      maker_(problem_) {}

bool Chain::run(LineIndex seed, const Aim& aim, Random& random) {
  aim_ = aim;
  trial_.clear();
  evicted_.clear();
  ejecting_links_ = 1 + static_cast<int>(random.below(std::uint32_t(TUNE(DEPTH, 6))));
  const double wildness = aim.for_fill ? std::exp2(6 * random.uniform()) : 1;
  outlook_ = {.free_price = TUNE(GAMMA0, 0) + TUNE(GAMMA, 1) * random.uniform(),
              .eject_cost = TUNE(EJECT, 0.1) * land_.scale * wildness * random.uniform(),
              .noise = TUNE(NOISE, 0.1) * wildness * random.uniform(),
              .max_nodes = std::int64_t(TUNE(SNODES, 10))};
  work_ += 100;
  if (!replan(seed, true, random)) return false;
  for (int pulls = int(TUNE(PULLS, 3));; --pulls) {
    while (!evicted_.empty()) {
      if (is_hopeless() || !replan(evicted_.back().line, false, random)) return false;
    }
    if (meets_aim()) return true;
    if (pulls == 0 || is_hopeless()) return false;
    const LineIndex suitor = find_suitor(random);
    if (suitor == kNone || !replan(suitor, false, random)) return false;
  }
}

bool Chain::meets_aim() const {
  const Score delta = trial_.delta();
  return delta.fill > 0 || (delta.fill == 0 && (aim_.wander || delta.value <= aim_.tolerance));
}

// Counts the evicted lines as if they will do as well at the prices as they did before.
bool Chain::is_hopeless() const {
  if (aim_.for_fill) return false;
  double priced = trial_.priced_delta();
  for (const Evicted& evicted : evicted_) priced += evicted.priced;
  return priced > aim_.tolerance + TUNE(HOPE, 0.2) * land_.scale;
}

// Plans the line again, along with all that its order has had evicted. Returns false if no room can be made.
bool Chain::replan(LineIndex line, bool is_seed, Random& random) {
  const OrderIndex order = problem_.batch.lines[line].order;
  const Range range = problem_.batch.orders[order].lines;
  lines_.assign(1, line);
  std::erase_if(evicted_, [&](const Evicted& evicted) {
    const bool same_order = evicted.line >= range.begin && evicted.line < range.end;
    if (same_order && evicted.line != line) lines_.push_back(evicted.line);
    return same_order;
  });
  const bool all_stores = aim_.for_fill && range.size() <= 16;
  const Menu menu = all_stores ? maker_.make(order) : land_.book.menu(order, range);
  if (all_stores) work_ += maker_.work();
  work_ += focus_.widen(order, menu, is_seed, random, lines_);

  Outlook outlook = outlook_;
  outlook.may_eject = ejecting_links_-- > 0;
  if (!outlook.may_eject) outlook.free_price *= TUNE(LASTGAMMA, 0);
  const auto shares = land_.state.shares(line);
  const bool is_short = land_.state.missing(line) > 0;
  outlook.may_give_up = outlook.may_eject && land_.state.is_short() && !(is_seed && is_short);
  if (is_seed && !is_short && random.chance(TUNE(TABU, 0.7))) {
    outlook.barred_store = shares[random.below(size32(shares))].store;
    const bool close = lines_.size() > 1 && random.chance(TUNE(CLOSE, 0.3));
    outlook.barred_line = close ? kNone : line;
  }
  if (is_seed && is_short)
    outlook.favoured_line = line, outlook.favour = TUNE(FAVOUR, 0.3) * land_.scale * random.uniform();
  replanner_.replan(order, menu, lines_, outlook, random);
  return !outlook.may_eject || make_room(order, random);
}

bool Chain::make_room(OrderIndex order, Random& random) {
  for (const LineIndex line : lines_) {
    // Evicting adds no shares, so the span stays valid.
    for (const Share& share : trial_.shares(line)) {
      while (trial_.free(share.stock) < 0) {
        if (!evict_from_row(share.stock, random)) return false;
      }
      while (problem_.has_capacities && (trial_.free_packages(share.store) < 0 || trial_.free_units(share.store) < 0)) {
        if (!evict_from_store(share.store, order, random)) return false;
      }
    }
  }
  return evicted_.size() <= size_t(TUNE(MAXEVICT, 12)) + lines_.size() / 4;
}

void Chain::evict(LineIndex line) {
  const double before = trial_.priced_delta();
  trial_.release(line);
  evicted_.push_back({line, before - trial_.priced_delta()});
  work_ += 100;
}

// Of a few holders, takes the one whose share is nearest to what is lacking.
bool Chain::evict_from_row(StockIndex stock, Random& random) {
  if (evicted_.size() > 64 + lines_.size()) return false;
  const auto holders = land_.state.holders(stock);
  const Quantity lacking = -trial_.free(stock);
  const std::uint32_t count = size32(holders);
  std::uint32_t index = random.below(count);
  LineIndex best = kNone;
  Quantity least_miss = 0;
  auto looks = 1 + random.below(std::uint32_t(TUNE(LOOKS, 4)));
  for (std::uint32_t tried = 0; tried < std::min(count, 64U) && looks > 0;
       ++tried, index = index + 1 == count ? 0 : index + 1) {
    const LineIndex holder = holders[index];
    if (trial_.touched(holder)) continue;
    const Quantity held = std::ranges::find(land_.state.shares(holder), stock, &Share::stock)->quantity;
    const Quantity miss = std::abs(held - lacking);
    if (best == kNone || miss < least_miss) {
      best = holder;
      least_miss = miss;
    }
    if (miss == 0) break;
    --looks;
  }
  if (best != kNone) evict(best);
  return best != kNone;
}

// Takes the package of another order out of a full store.
bool Chain::evict_from_store(StoreIndex store, OrderIndex order, Random& random) {
  const auto customers = land_.state.customers(store);
  if (customers.empty() || evicted_.size() > 64 + lines_.size()) return false;
  for (int tries = 0; tries < 4; ++tries) {
    const OrderIndex victim = customers[random.below(size32(customers))];
    if (victim == order) continue;
    const std::size_t before = evicted_.size();
    const Range lines = problem_.batch.orders[victim].lines;
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      const auto shares = land_.state.shares(line);
      if (std::ranges::find(shares, store, &Share::store) != shares.end() && !trial_.touched(line)) evict(line);
    }
    work_ += 5 * std::int64_t{lines.size()};
    if (evicted_.size() > before) return true;
  }
  return false;
}

// The most valuable of a few unshipped lines that would fit in the row.
LineIndex Chain::waiting_line(StockIndex stock, Random& random) {
  const auto lines = problem_.lines_of(problem_.batch.stock[stock].item);
  const Quantity free = trial_.free(stock);
  const std::uint32_t count = size32(lines);
  std::uint32_t index = random.below(count);
  LineIndex best = kNone;
  double most = 0;
  for (std::uint32_t tried = 0; tried < std::min(count, std::uint32_t(TUNE(WAITLOOK, 24)));
       ++tried, index = index + 1 == count ? 0 : index + 1) {
    const LineIndex line = lines[index];
    const LineShape& shape = problem_.lines[line];
    if (shape.step > free || land_.state.missing(line) == 0 || trial_.touched(line)) continue;
    const double worth = (shape.weight + 1e-9) * shape.step_units * (1 + random.uniform());
    if (worth <= most) continue;
    best = line;
    most = worth;
  }
  work_ += 150;
  return best;
}

// A line that wants the dearest of the stock that the chain has left free.
LineIndex Chain::find_suitor(Random& random) {
  StockIndex hole = kNone;
  double dearest = 0;
  for (const auto& entry : trial_.changed_stock()) {
    if (entry.value.freed <= 0) continue;
    const auto stock = static_cast<StockIndex>(entry.key);
    const auto suitors = land_.suitors.of(stock);
    if (suitors.empty()) continue;
    const LineShape& shape = problem_.lines[suitors.front()];
    const double price = land_.prices.slot[shape.slot(stock)] + land_.prices.shortage[shape.item];
    const double worth = price * to_units(entry.value.freed) * (1 + random.uniform());
    if (worth <= dearest) continue;
    hole = stock;
    dearest = worth;
  }
  if (hole == kNone) return kNone;
  if (land_.state.is_short() && (trial_.delta().fill < 0 || random.chance(TUNE(WAIT, 0.2)))) {
    const LineIndex waiting = waiting_line(hole, random);
    if (waiting != kNone) return waiting;
  }
  const auto suitors = land_.suitors.of(hole);
  const Quantity free = trial_.free(hole);
  for (int tries = 0; tries < TUNE(SUITORTRIES, 8); ++tries) {
    const LineIndex line = suitors[random.below(size32(suitors))];
    work_ += 15;
    if (problem_.lines[line].step > free || trial_.touched(line)) continue;
    const auto shares = land_.state.shares(line);
    if (std::ranges::find(shares, hole, &Share::stock) == shares.end() || problem_.lines[line].steps > 1) return line;
  }
  return kNone;
}

}  // namespace domsolve
