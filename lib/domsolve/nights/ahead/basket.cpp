#include "domsolve/nights/ahead/basket.hpp"

#include "domsolve/util/parallel.hpp"

namespace domsolve::nights {

BasketRouter::BasketRouter(const Outlook& outlook)
    : outlook_(outlook),
      stores_(outlook.destinations.stores()),
      package_(stores_),
      alone_(stores_),
      joining_(stores_),
      swap_(stores_),
      best_swap_(stores_),
      part_(stores_),
      swapped_(stores_) {}

void BasketRouter::add_line(const Sale& sale, std::uint32_t destination, std::uint32_t view) {
  const Product& product = outlook_.sales.products[sale.product];
  charges_.resize((lines_.size() + 1) * stores_);
  float* const charge = charges_.data() + lines_.size() * stores_;
  const float* const unit = outlook_.destinations.unit(destination, sale.product);
  const float* const per_kg = outlook_.destinations.per_kg(destination);
  for (std::uint32_t store = 0; store < stores_; ++store) {
    charge[store] = sale.units * std::min(unit[store] + product.kg * per_kg[store] + outlook_.capacity.unit[store],
                                          kNever / sale.units);
  }
  for (const KitPart& part : product.parts) {
    const float units = sale.units * static_cast<float>(to_units(part.quantity));
    const View* seen = outlook_.views.data() + outlook_.first_view(part.item, view);
    std::ranges::fill(part_, kNever);
    for (const Holding& holding : outlook_.holdings_of(part.item)) {
      part_[holding.store] = seen->units >= units ? units * (holding.unit_cost + seen->price) : kNever;
      ++seen;
    }
    for (std::uint32_t store = 0; store < stores_; ++store)
      charge[store] = std::min(charge[store] + part_[store], kNever);
  }
  float by_itself = kNever;
  for (std::uint32_t store = 0; store < stores_; ++store)
    by_itself = std::min(by_itself, charge[store] + package_[store]);
  if (!is_possible(by_itself)) return;
  const float lost = sale.units * outlook_.lost_unit(sale.price);
  lines_.push_back(
      {sale.units, outlook_.must_ship ? by_itself + outlook_.destinations.typical_package() + lost : lost});
}

void BasketRouter::route_in_one_package(bool whole) {
  joining_ = package_;
  float nothing = 0;
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    const float most = whole ? kNever : lines_[line].fallback;
    for (std::uint32_t store = 0; store < stores_; ++store) joining_[store] += std::min(charges(line)[store], most);
    nothing += lines_[line].fallback;
  }
  const auto best = std::ranges::min_element(joining_);
  const bool ships = !lines_.empty() && is_possible(*best) && (outlook_.must_ship || *best < nothing);
  if (ships) open_.push_back(static_cast<std::uint32_t>(best - joining_.begin()));
  const float total = ships ? *best : nothing;
  for (float& charge : joining_) charge = std::min(charge - total, kNever);
  assign_lines();
}

// Returns the order's total.
float BasketRouter::assign_lines() {
  float total = 0;
  for (const std::uint32_t store : open_) total += package_[store];
  for (std::size_t index = 0; index < lines_.size(); ++index) {
    Member& line = lines_[index];
    line.best = line.second = line.fallback;
    line.package = kNone;
    for (std::uint32_t package = 0; package < open_.size(); ++package) {
      const float charge = charges(index)[open_[package]];
      line.second = std::min(line.second, std::max(charge, line.best));
      if (charge < line.best) line.package = package;
      line.best = std::min(line.best, charge);
    }
    total += line.best;
  }
  return total;
}

bool BasketRouter::drop_a_package() {
  for (std::uint32_t package = 0; package < open_.size(); ++package) {
    float loss = 0;
    for (const Member& line : lines_) loss += line.package == package ? line.second - line.best : 0;
    if (loss >= package_[open_[package]]) continue;
    open_.erase(open_.begin() + package);
    return true;
  }
  return false;
}

// A store may be added, replace one other, or replace them all.
void BasketRouter::price_joining(float total) {
  joining_ = package_;
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    const float* const charge = charges(line);
    const float best = lines_[line].best;
    for (std::uint32_t store = 0; store < stores_; ++store) joining_[store] += std::min(charge[store] - best, 0.0F);
  }
  std::ranges::fill(best_swap_, 0.0F);
  std::ranges::fill(swapped_, kNone);
  for (std::uint32_t package = 0; package < open_.size(); ++package) {
    std::ranges::fill(swap_, -package_[open_[package]]);
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (lines_[line].package != package) continue;
      const float* const charge = charges(line);
      const Member member = lines_[line];
      for (std::uint32_t store = 0; store < stores_; ++store) {
        swap_[store] += std::min(charge[store], member.second) - std::min(charge[store], member.best);
      }
    }
    for (std::uint32_t store = 0; store < stores_; ++store) {
      swapped_[store] = swap_[store] < best_swap_[store] ? package : swapped_[store];
      best_swap_[store] = std::min(best_swap_[store], swap_[store]);
    }
  }
  for (std::uint32_t store = 0; store < stores_; ++store) {
    joining_[store] = std::min(joining_[store] + best_swap_[store], alone_[store] - total);
  }
  for (const std::uint32_t store : open_) joining_[store] = 0;
}

void BasketRouter::route(const SoldOrder& order, std::uint32_t without, std::uint32_t destination, std::uint32_t third,
                         Random& random) {
  const float* const package = outlook_.destinations.package(destination);
  for (std::uint32_t store = 0; store < stores_; ++store) {
    package_[store] = package[store] + outlook_.capacity.package[store];
  }
  lines_.clear();
  open_.clear();
  const std::uint32_t count = std::min(order.sales.size(), kMostCompanions);
  const std::uint32_t first = order.sales.begin + random.below(order.sales.size() - count + 1);
  for (std::uint32_t sale = first; sale < first + count; ++sale) {
    if (sale == without) continue;
    add_line(outlook_.sales.sales[sale], destination, third * kViewsOfThird + random.below(kViewsOfThird));
  }
  const OrderTerms& terms = outlook_.destinations.terms(destination);
  if (terms.max_packages <= 1 || lines_.empty()) return route_in_one_package(terms.whole);

  alone_ = package_;
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    const float* const charge = charges(line);
    const float fallback = lines_[line].fallback;
    for (std::uint32_t store = 0; store < stores_; ++store) alone_[store] += std::min(charge[store], fallback);
  }
  const float slack = 1e-3F * outlook_.destinations.typical_package();
  for (std::size_t moves = 0;; ++moves) {
    float total = assign_lines();
    while (drop_a_package()) total = assign_lines();
    price_joining(total);
    const auto store = static_cast<std::uint32_t>(std::ranges::min_element(joining_) - joining_.begin());
    if (joining_[store] > -slack || moves > 2 * lines_.size()) return;
    if (joining_[store] == alone_[store] - total) {
      open_.clear();
    } else if (swapped_[store] != kNone) {
      open_.erase(open_.begin() + swapped_[store]);
    }
    open_.push_back(store);
  }
}

SharedBaskets::SharedBaskets(const Outlook& outlook, double work, std::uint64_t seed)
    : stores_(outlook.destinations.stores()) {
  const Channel& routed = outlook.demand.routed;
  if (routed.sales.empty()) return;
  for (const std::uint32_t order : routed.orders) {
    const std::uint32_t lines = outlook.sales.orders[order].sales.size();
    work_of_one_ += BasketRouter::work(std::min(lines, kMostCompanions), stores_) * lines / size32(routed.sales);
  }
  const double fitting = std::min(work / work_of_one_, double{1 << 21} / stores_) / kThirds;
  count_ = static_cast<std::uint32_t>(std::clamp(fitting, 128.0, 8192.0));
  destinations_.resize(std::size_t{count_} * kThirds);
  joining_.resize(destinations_.size() * stores_);
  for_chunks(size32(destinations_), 128, [&](std::uint32_t chunk, Range run) {
    Random random(seed, chunk);
    BasketRouter router(outlook);
    for (std::uint32_t basket = run.begin; basket < run.end; ++basket) {
      const std::uint32_t sale = routed.draw_any(random);
      destinations_[basket] = outlook.destinations.at((basket % count_ + random.uniform()) / count_);
      router.route(outlook.sales.orders[outlook.sales.sales[sale].order], sale, destinations_[basket], basket / count_,
                   random);
      std::ranges::copy(router.joining(), joining_.data() + std::size_t{basket} * stores_);
    }
  });
}

}  // namespace domsolve::nights
