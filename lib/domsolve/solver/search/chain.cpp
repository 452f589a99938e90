#include "domsolve/solver/search/chain.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {
namespace {

// Each chain draws its own temper, up to these. Money is in shares of what a line costs.
constexpr std::uint32_t kMostEjectingLinks = 6;
constexpr double kEjectCost = 0.25;
constexpr double kNoise = 0.1;
constexpr double kFavour = 0.3;

constexpr double kChanceToBarStore = 0.7;
constexpr double kChanceToBarItForAllLines = 0.3;
constexpr int kMostOffers = 6;
constexpr std::uint32_t kSuitorsLookedAt = 24;
constexpr std::uint32_t kLongestOrderOverAllStores = 16;

}  // namespace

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
  ejecting_links_ = 1 + static_cast<int>(random.below(kMostEjectingLinks));
  const double wildness = aim.for_fill ? std::exp2(6 * random.uniform()) : 1;
  outlook_ = {.free_price = random.uniform(),
              .eject_cost = kEjectCost * land_.scale * wildness * random.uniform(),
              .noise = kNoise * wildness * random.uniform(),
              .max_nodes = 10};
  work_ += 100;
  ceiling_ = aim.tolerance + aim.patience;
  if (!follow(seed, true, random)) return false;
  if (meets_aim()) return true;
  if (is_hopeless()) return false;
  refill(random);
  return meets_aim();
}

// Plans a line again, and then all that it evicts.
bool Chain::follow(LineIndex line, bool is_seed, Random& random) {
  evicted_.clear();
  if (!replan(line, is_seed, random)) return false;
  while (!evicted_.empty()) {
    if (is_hopeless() || !replan(evicted_.back().line, false, random)) return false;
  }
  return true;
}

double Chain::loss() const {
  const Score delta = trial_.delta();
  return delta.value - land_.prices.fill * delta.fill;
}

bool Chain::meets_aim() const {
  const Score delta = trial_.delta();
  const double blend = loss() + aim_.credit * (trial_.priced_delta() - loss());
  return delta.fill > 0 || (delta.fill == 0 && (aim_.wander || blend <= aim_.tolerance));
}

// Counts the evicted lines as if they will do as well at the prices as they did before.
bool Chain::is_hopeless() const {
  if (aim_.for_fill) return false;
  double priced = trial_.priced_delta();
  for (const Evicted& evicted : evicted_) priced += evicted.priced;
  return priced > ceiling_;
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
  const bool all_stores = aim_.for_fill && range.size() <= kLongestOrderOverAllStores;
  const Menu menu = all_stores ? maker_.make(order) : land_.book.menu(order, range);
  if (all_stores) work_ += maker_.work();
  work_ += focus_.widen(order, menu, is_seed, random, lines_);

  Outlook outlook = outlook_;
  outlook.may_eject = ejecting_links_-- > 0;
  if (!outlook.may_eject) outlook.free_price = 0;
  const auto shares = land_.state.shares(line);
  const bool is_short = land_.state.missing(line) > 0;
  outlook.may_give_up = outlook.may_eject && land_.state.is_short() && !(is_seed && is_short);
  if (is_seed && !is_short && random.chance(kChanceToBarStore)) {
    outlook.barred_store = shares[random.below(size32(shares))].store;
    const bool close = lines_.size() > 1 && random.chance(kChanceToBarItForAllLines);
    outlook.barred_line = close ? LineIndex{kNone} : line;
  }
  if (is_seed && is_short) {
    outlook.favoured_line = line;
    outlook.favour = (kFavour * land_.scale + aim_.patience) * random.uniform();
  }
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
  return evicted_.size() <= 12 + lines_.size() / 4;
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
  auto looks = 1 + random.below(4);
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

// The dearest of the stock that the chain has left free and not yet offered, and the worth of all such stock.
Chain::Holes Chain::find_holes() {
  Holes holes;
  double dearest = 0;
  for (const auto& entry : trial_.changed_stock()) {
    const auto stock = static_cast<std::uint32_t>(entry.key);
    if (entry.value.freed <= 0 || std::ranges::find(offered_, stock) != offered_.end()) continue;
    const double worth = land_.suitors.price(stock) * to_units(entry.value.freed);
    holes.worth += worth;
    if (worth <= dearest) continue;
    holes.dearest = stock;
    dearest = worth;
  }
  work_ += 5 * std::ssize(trial_.changed_stock());
  return holes;
}

// Offers the stock that the chain has left free to lines that want it, for as long as that could still pay.
void Chain::refill(Random& random) {
  offered_.clear();
  for (int tries = kMostOffers; tries > 0 && !meets_aim();) {
    const Holes holes = find_holes();
    if (holes.dearest == kNone || (!aim_.for_fill && loss() - holes.worth > aim_.tolerance)) return;
    if (!offer(holes.dearest, tries, random)) offered_.push_back(holes.dearest);
  }
}

// Tries a few of the row's suitors, unshipped ones first, and keeps the first whose move pays.
bool Chain::offer(StockIndex stock, int& tries, Random& random) {
  const auto suitors = land_.suitors.of(stock);
  const Quantity free = trial_.free(stock);
  candidates_.clear();
  const std::uint32_t looks = std::min(size32(suitors), kSuitorsLookedAt);
  const std::uint32_t first = random.below(size32(suitors) - looks + 1);
  for (const LineIndex line : suitors.subspan(first, looks)) {
    const LineShape& shape = problem_.lines[line];
    if (shape.step > free || trial_.touched(line)) continue;
    const auto shares = land_.state.shares(line);
    if (shape.steps == 1 && !shares.empty() && shares[0].stock == stock) continue;
    const double lines = problem_.batch.orders[problem_.batch.lines[line].order].lines.size();
    // Short orders and snug fits are likelier to work out.
    const double rank =
        (land_.state.missing(line) > 0 ? 0 : 2) + 0.3 * std::min(lines, 6.0) - to_units(shape.step) / to_units(free);
    candidates_.emplace_back(rank + random.uniform(), line);
  }
  work_ += 30 + 12 * std::int64_t{looks};
  for (int left = 2; left > 0 && tries > 0 && !candidates_.empty(); --left, --tries) {
    const auto best = std::ranges::min_element(candidates_);
    const LineIndex line = best->second;
    candidates_.erase(best);
    const Trial::Mark mark = trial_.mark();
    const double before = loss();
    ejecting_links_ = random.chance(0.3) ? 1 + static_cast<int>(random.below(2)) : 0;
    ceiling_ = trial_.priced_delta() + land_.suitors.price(stock) * to_units(free);
    if (follow(line, false, random) && trial_.free(stock) < free && loss() < before) {
      --tries;
      return true;
    }
    trial_.roll_back(mark);
  }
  return false;
}

}  // namespace domsolve
