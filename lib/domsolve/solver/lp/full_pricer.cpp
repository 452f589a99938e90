#include "domsolve/solver/lp/full_pricer.hpp"

#include <algorithm>

#include "domsolve/solver/lp/shortlist.hpp"
#include "domsolve/solver/lp/tuning.hpp"
#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {

FullPricer::FullPricer(const Problem& problem, const Prices& prices, const Settings& settings)
    : problem_(problem),
      prices_(prices),
      settings_(settings),
      terms_{.prices = prices, .fill_first = settings.fill_first},
      screen_(problem),
      maker_(problem),
      pricer_(problem) {
  request_.is_crowded = [this](SourceIndex source) { return may_gain_by_later_day(source); };
  request_.prices = &prices;
  request_.likely_stores = settings.likely_stores ? kPricing.likely_stores : 0;
  request_.may_keep_tables = true;
  request_.spare_days = settings.spare_day ? 1 : 0;
}

// A later day can save at most this day's prices, on a package and a parcel for each unit, and costs a day's waiting.
bool FullPricer::may_gain_by_later_day(SourceIndex source) const {
  double price = 0;
  problem_.limits.for_each_use_at_most(source, kUnit,
                                       [&](LimitIndex limit, std::int64_t) { price += prices_.of(problem_, limit); });
  return price > least_wait_;
}

const OrderChoice& FullPricer::price_menu(OrderIndex order) {
  work_ += 2 * std::int64_t{menu_.option_count()};
  // Each order may branch for about a millisecond, and at least a little however long it is.
  const std::int64_t nodes = std::max<std::int64_t>(4, 2'000'000 / (menu_.option_count() + 100));
  return pricer_.price(order, menu_, prices_,
                       {.max_nodes = settings_.thorough ? nodes : 1,
                        .for_bound = true,
                        .fill_first = settings_.fill_first,
                        .last = settings_.last});
}

bool FullPricer::can_ship_all(OrderIndex order) const {
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    if (menu_.range_of(line).empty()) return false;
  }
  return problem_.orders[order].max_packages >= menu_.lines.size();
}

bool FullPricer::settles(const OrderChoice& choice) const {
  std::size_t lines_with_options = 0;
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    if (menu_.range_of(line).empty() && screen_.may_ship(line - menu_.lines.begin)) return false;
    lines_with_options += menu_.range_of(line).empty() ? 0 : 1;
  }
  if (settings_.fill_first && choice.takes.size() < lines_with_options) return false;
  // An order that is short of packages can be far above the floor, and its best stores are then not those of least key.
  return screen_.confirms(settings_.thorough ? choice.cost
                                             : choice.cost - kShortlist.screened_doubt * std::abs(choice.cost));
}

double FullPricer::find_least(OrderIndex order) {
  // The Screen may keep a quarter more than it is asked for.
  terms_.options_a_line = shortlist_length(problem_, order) * 9 / 10;
  screened_ = screen_.narrow(order, terms_);
  if (screened_) {
    menu_ = maker_.make(order, screen_.picks());
    work_ += 2 * std::int64_t{menu_.option_count()};
    if (settings_.for_lists && can_ship_all(order)) return -kInfinity;
    const OrderChoice& choice = price_menu(order);
    if ((screened_ = settles(choice))) return std::min(choice.bound, screen_.floor());
  }
  const auto is_whole = [](const LineShape& line) { return line.step % kUnit == 0; };
  const bool in_units = std::ranges::all_of(slice(problem_.lines, problem_.orders[order].lines), is_whole);
  least_wait_ = in_units ? (1 - 1e-9) * prices_.cost_weight * problem_.batch.orders[order].wait_penalty : 0;
  menu_ = maker_.make(order, request_);
  work_ += 2 * std::int64_t{menu_.option_count()};
  return price_menu(order).bound;
}

}  // namespace domsolve
