#include "domsolve/solver/search/chain.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/pricing/tuning.hpp"
#include "domsolve/solver/search/tuning.hpp"
#include "domsolve/util/maths.hpp"

namespace domsolve {
namespace {

// Beyond the lines of the order at hand, a chain gives up once so many wait for a place.
constexpr std::size_t kMostEvicted = 12;

}  // namespace

Chain::Chain(const SearchContext& context)
    : context_(context),
      problem_(context.problem),
      maker_(problem_),
      trial_(problem_, context.state, context.prices),
      replanner_(problem_, context.state, context.prices, trial_, maker_),
      selector_(problem_, context.state, trial_) {}

bool Chain::run(LineIndex seed, const Aim& aim, Random& random) {
  aim_ = aim;
  trial_.clear();
  evicted_.clear();
  ejecting_links_ = 1 + static_cast<int>(random.below(kChain.ejecting_links));
  const double spread = aim.for_fill ? maths::pow(64, random.uniform()) : 1;
  options_ = {.free_price = random.uniform(),
              .eject_cost = kChain.eject_cost * context_.scale * spread * random.uniform(),
              .max_nodes = kChain.nodes};
  options_.ejects_penalised = problem_.limits.has_steps() && !aim.for_fill && random.chance(0.5);
  work_ += 100;
  ceiling_ = aim.tolerance + aim.most_loss;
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
  return delta.value - context_.prices.fill * static_cast<double>(delta.fill) / kUnit;
}

bool Chain::meets_aim() const {
  const Score delta = trial_.delta();
  return delta.fill > 0 || (delta.fill == 0 && loss() <= aim_.tolerance);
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
  const Range range = problem_.orders[order].lines;
  lines_.assign(1, line);
  std::erase_if(evicted_, [&](const Evicted& evicted) {
    const bool same_order = evicted.line >= range.begin && evicted.line < range.end;
    if (same_order && evicted.line != line) lines_.push_back(evicted.line);
    return same_order;
  });
  const bool all_stores = aim_.for_fill && range.size() <= kRepair.longest_order_over_all_stores;
  // With tariffs and many stores a full menu is dear, and a near store usually does.
  const bool is_dear = !problem_.batch.services.empty() && problem_.batch.stores.size() > 16 * kPricing.likely_stores;
  const std::uint32_t likely = all_stores && is_dear && random.chance(0.9) ? kPricing.likely_stores : 0;
  const Menu menu =
      all_stores ? maker_.make(order, MenuMaker::Request{.likely_stores = likely}) : context_.lists.menu(order);
  if (!all_stores) prefetch_options(menu);
  work_ += selector_.widen(order, menu, is_seed, random, lines_);

  ReplanOptions options = options_;
  options.may_eject = ejecting_links_-- > 0;
  if (!options.may_eject) options.free_price = 0;
  options.ejects_penalised = options.may_eject && options_.ejects_penalised;
  const auto shares = context_.state.shares(line);
  const bool is_short = context_.state.missing(line) > 0;
  options.may_give_up = options.may_eject && context_.state.is_short() && !(is_seed && is_short);
  if (is_seed && !is_short && random.chance(kChain.chance_to_bar_source)) {
    options.barred_source = shares[random.below(size32(shares))].source;
    options.barred_line = line;
  }
  replanner_.replan(order, menu, lines_, options, random);
  return !options.may_eject || make_room(order, random);
}

void Chain::prefetch_options(const Menu& menu) const {
  if (menu.lines.size() > 2 * kChain.short_order) return;
  menu.prefetch_all();
  prefetch(problem_.lines.data() + menu.lines.begin, menu.lines.size());
  prefetch(problem_.batch.lines.data() + menu.lines.begin, menu.lines.size());
  prefetch(context_.prices.premium_ranges.data() + menu.lines.begin);
  context_.state.prefetch_lines(menu.lines);
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    prefetch(&context_.prices.item_worth[shape.item]);
    prefetch(&context_.prices.shortage[shape.item]);
    prefetch_one(context_.prices.premiums_of(shape, line).data());
    for (const Option& option : menu.options_of(line)) {
      prefetch(context_.state.all_free().data() + option.stock);
      prefetch(context_.prices.slot.data() + shape.slot(option.stock));
    }
  }
}

// What is left of a limit before the trial raises its penalty above its price.
std::int64_t Chain::spare(LimitIndex limit) const {
  if (!options_.ejects_penalised || !problem_.limits.is_soft(limit)) return trial_.free(limit);
  const std::int64_t fair = problem_.limits[limit].load_at(context_.prices.of(problem_, limit));
  return std::max(fair, context_.state.load(limit)) - trial_.load(limit);
}

bool Chain::make_room(OrderIndex order, Random& random) {
  // Evicting adds to the list.
  for (std::size_t index = 0; index < trial_.changed_limits().size(); ++index) {
    if (trial_.changed_limits()[index].value.freed >= 0) continue;
    const LimitIndex limit = trial_.changed_limits()[index].key;
    for (std::int64_t left = 0; (left = spare(limit)) < 0;) {
      if (evicted_.size() > 5 * kMostEvicted + lines_.size()) return false;
      if (problem_.limits.is_stock(limit) ? evict_from_stock(Limits::stock_row(limit), -left, random)
                                          : evict_package(limit, order, random))
        continue;
      if (trial_.free(limit) < 0) return false;
      break;
    }
  }
  return evicted_.size() <= kMostEvicted + lines_.size() / 4;
}

// A row's load includes that of its store's earlier rows, and of kits.
bool Chain::evict_from_stock(StockIndex stock, Quantity lacking, Random& random) {
  if (problem_.limits.draws_one_row()) return evict_from_row(stock, lacking, random);
  rows_.clear();
  problem_.limits.list_drawing_rows(stock, rows_);
  std::rotate(rows_.begin(), rows_.begin() + random.below(size32(rows_)), rows_.end());
  return std::ranges::any_of(rows_, [&](StockIndex row) { return evict_from_row(row, lacking, random); });
}

void Chain::evict(LineIndex line) {
  const double before = trial_.priced_delta();
  trial_.release(line);
  evicted_.push_back({line, before - trial_.priced_delta()});
  work_ += 100;
}

// Of a few holders, takes the one whose share is nearest to what is lacking.
bool Chain::evict_from_row(StockIndex stock, Quantity lacking, Random& random) {
  const auto holders = context_.state.holders(stock);
  const std::uint32_t count = size32(holders);
  std::uint32_t index = random.below(count);
  LineIndex best = kNone;
  Quantity least_miss = 0;
  auto looks = 1 + random.below(4);
  for (std::uint32_t tried = 0; tried < std::min(count, 64U) && looks > 0;
       ++tried, index = index + 1 == count ? 0 : index + 1) {
    const LineIndex holder = holders[index];
    if (trial_.touched(holder)) continue;
    const Quantity held = std::ranges::find(context_.state.shares(holder), stock, &Share::stock)->quantity;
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

// Takes the package of another order out of a full limit.
bool Chain::evict_package(LimitIndex limit, OrderIndex order, Random& random) {
  const Limits& limits = problem_.limits;
  for (int tries = limits.capacity(limit).is_cap() ? 16 : 4; tries > 0; --tries) {
    const SourceIndex source = limits.source_of(limit, random.below(limits.source_count(limit)));
    const auto customers = context_.state.customers(source);
    if (customers.empty()) continue;
    const OrderIndex victim = customers[random.below(size32(customers))];
    if (victim == order) continue;
    Parcelling rest{trial_.parcels(victim).cost};
    bool uses_it = !limits.capacity(limit).is_cap();
    for (const CappedParcels& capped : trial_.parcels(victim).capped) {
      if (capped.source != source) rest.capped.push_back(capped);
      uses_it |= capped.source == source && capped.parcels > 0 && capped.service == limits.capacity(limit).service;
    }
    const std::size_t before = evicted_.size();
    const Range lines = uses_it ? problem_.orders[victim].lines : Range{};
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      const auto shares = context_.state.shares(line);
      if (std::ranges::find(shares, source, &Share::source) != shares.end() && !trial_.touched(line)) evict(line);
    }
    work_ += 20 + 5 * std::int64_t{lines.size()};
    if (evicted_.size() == before) continue;
    // The order is packed afresh when it is planned again.
    const double priced = trial_.priced_delta();
    if (limits.has_caps()) trial_.set_parcels(victim, rest);
    evicted_.back().priced += priced - trial_.priced_delta();
    return true;
  }
  return false;
}

// The dearest of the stock that the chain has left free and not yet offered, and the worth of all such stock.
Chain::FreedStock Chain::find_freed_stock() {
  FreedStock freed;
  double dearest = 0;
  for (const auto& entry : trial_.changed_limits()) {
    if (!problem_.limits.is_stock(entry.key)) continue;
    const StockIndex stock = Limits::stock_row(entry.key);
    if (entry.value.freed <= 0 || std::ranges::find(offered_, stock) != offered_.end()) continue;
    const double worth = context_.candidates.price(stock) * to_units(entry.value.freed) -
                         trial_.strain(entry.key, entry.value.freed).penalty;
    freed.worth += std::max(0.0, worth);
    if (worth <= dearest) continue;
    freed.dearest = stock;
    dearest = worth;
  }
  work_ += 5 * std::ssize(trial_.changed_limits());
  return freed;
}

// Offers the stock that the chain has left free to lines that want it, for as long as that could still pay.
void Chain::refill(Random& random) {
  offered_.clear();
  for (int tries = static_cast<int>(kChain.offers); tries > 0 && !meets_aim();) {
    const FreedStock freed = find_freed_stock();
    if (freed.dearest == kNone || (!aim_.for_fill && loss() - freed.worth > aim_.tolerance)) return;
    if (!offer(freed.dearest, tries, random)) offered_.push_back(freed.dearest);
  }
}

// Tries a few of the row's candidates, unshipped ones first, and keeps the first whose move pays.
bool Chain::offer(StockIndex stock, int& tries, Random& random) {
  const auto candidates = context_.candidates.of(stock);
  const Quantity free = trial_.room(stock);
  if (free <= 0) return false;
  ranked_.clear();
  const std::uint32_t looks = std::min(size32(candidates), kChain.candidates_looked_at);
  const std::uint32_t first = random.below(size32(candidates) - looks + 1);
  for (const LineIndex line : candidates.subspan(first, looks)) {
    const LineShape& shape = problem_.lines[line];
    if (shape.step > free || trial_.touched(line)) continue;
    const auto shares = context_.state.shares(line);
    if (shape.steps == 1 && !shares.empty() && shares[0].stock == stock) continue;
    const double lines = problem_.orders[problem_.batch.lines[line].order].lines.size();
    // Short orders and snug fits are likelier to work out.
    const double rank =
        (context_.state.missing(line) > 0 ? 0 : 2) + 0.3 * std::min(lines, 6.0) - to_units(shape.step) / to_units(free);
    ranked_.emplace_back(rank + random.uniform(), line);
  }
  work_ += 30 + 12 * std::int64_t{looks};
  for (int left = 2; left > 0 && tries > 0 && !ranked_.empty(); --left, --tries) {
    const auto best = std::ranges::min_element(ranked_);
    const LineIndex line = best->second;
    ranked_.erase(best);
    const Trial::Mark mark = trial_.mark();
    const double before = loss();
    ejecting_links_ = random.chance(0.3) ? 1 + static_cast<int>(random.below(2)) : 0;
    ceiling_ = trial_.priced_delta() + context_.candidates.price(stock) * to_units(free);
    if (follow(line, false, random) && trial_.room(stock) < free && loss() < before) {
      --tries;
      return true;
    }
    trial_.roll_back(mark);
  }
  return false;
}

}  // namespace domsolve
