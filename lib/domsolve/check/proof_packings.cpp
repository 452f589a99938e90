#include "domsolve/check/proof_packings.hpp"

#include <algorithm>

namespace domsolve::proof {

OneParcel::OneParcel(const Batch& batch, const Order& order, std::span<const Quantity> quantities)
    : batch_(batch), order_(order) {
  for (std::uint32_t line = 0; line < quantities.size(); ++line) {
    if (quantities[line] > 0) add(line, quantities[line]);
  }
  find_cartons();
}

OneParcel::OneParcel(const Batch& batch, const Order& order, std::uint32_t line, Quantity quantity)
    : batch_(batch), order_(order) {
  add(line, quantity);
  find_cartons();
}

void OneParcel::add(std::uint32_t line, Quantity quantity) {
  goods_.add(batch_.items[batch_.lines[order_.lines.begin + line].item], quantity);
  lines_.push_back(line);
}

void OneParcel::find_cartons() {
  for (std::uint32_t carton = 0; carton < batch_.cartons.size() && !lines_.empty(); ++carton) {
    if (audit::takes(batch_.cartons[carton], goods_)) cartons_.push_back(carton);
  }
}

double OneParcel::in_carton(const Courier& courier) const {
  double least = kInfinity;
  for (const std::uint32_t carton : cartons_) {
    if (batch_.admits(batch_.cartons[carton].filter, courier.store)) least = std::min(least, cost_in(courier, carton));
  }
  return least;
}

double OneParcel::in_none(const Courier& courier) const {
  return audit::may_go_bare(batch_, courier.store, goods_) ? cost_in(courier, kNone) : kInfinity;
}

double OneParcel::cost_in(const Courier& courier, std::uint32_t carton) const {
  const Service& service = batch_.services[courier.service];
  const auto is_barred = [&courier](std::uint32_t line) { return courier.barred[line]; };
  if (!audit::carries(batch_, service, carton) || (!courier.barred.empty() && std::ranges::any_of(lines_, is_barred))) {
    return kInfinity;
  }
  return audit::bill(service, *courier.zone, order_, audit::outside_of(batch_, goods_, carton)).cost;
}

Packings::Size Packings::size_of(const Batch& batch, const Order& order, std::span<const Quantity> quantities) {
  Size size;
  for (std::uint32_t line = 0; line < quantities.size(); ++line) {
    const std::int64_t steps = quantities[line] / batch.lines[order.lines.begin + line].step();
    size.parts *= static_cast<double>(steps + 1);
    size.pairs *= static_cast<double>(steps + 1) * static_cast<double>(steps + 2) / 2;
  }
  return size;
}

Packings::Packings(const Batch& batch, const Order& order, std::span<const Quantity> quantities) {
  std::size_t parts = 1;
  for (std::uint32_t line = 0; line < quantities.size(); ++line) {
    if (quantities[line] == 0) continue;
    const Quantity step = batch.lines[order.lines.begin + line].step();
    digits_.push_back({line, step, static_cast<std::size_t>(quantities[line] / step), parts});
    parts *= digits_.back().steps + 1;
  }
  std::vector<Quantity> some(quantities.size());
  parts_.reserve(parts);
  for (std::size_t part = 0; part < parts; ++part) {
    for (const Digit& digit : digits_) {
      some[digit.line] = static_cast<Quantity>(part / digit.stride % (digit.steps + 1)) * digit.step;
    }
    parts_.emplace_back(batch, order, some);
  }
}

std::size_t Packings::part_of(std::span<const Quantity> quantities) const {
  std::size_t part = 0;
  for (const Digit& digit : digits_)
    part += static_cast<std::size_t>(quantities[digit.line] / digit.step) * digit.stride;
  return part;
}

std::vector<Real> Packings::solve(std::span<const Courier> couriers, std::span<const Way> ways) {
  std::vector<Real> least(parts_.size(), kNever);
  bills_.resize(couriers.size());
  for (const Way& way : ways) {
    std::vector<double>& bills = bills_[way.courier];
    while (bills.size() < parts_.size()) {
      bills.push_back(bills.empty() ? kInfinity : parts_[bills.size()].cost(couriers[way.courier]));
    }
    for (std::size_t part = 1; part < least.size(); ++part) {
      if (bills[part] < kInfinity) least[part] = std::min(least[part], Real{bills[part]} + way.extra);
    }
  }

  const Real two_parcels = 2 * std::ranges::min(least);
  least[0] = 0;
  std::vector<std::size_t> within;
  for (std::size_t part = 1; part < least.size(); ++part) {
    if (least[part] <= two_parcels) continue;
    within.assign(1, 0);
    for (const Digit& digit : digits_) {
      const std::size_t more = within.size() * (part / digit.stride % (digit.steps + 1));
      for (std::size_t index = 0; index < more; ++index) within.push_back(within[index] + digit.stride);
    }
    // The second half are the rests of the first.
    for (std::size_t index = 1; 2 * index < within.size(); ++index) {
      const Real first = least[within[index]];
      const Real rest = least[part - within[index]];
      if (first < least[part] && rest < least[part]) least[part] = std::min(least[part], first + rest);
    }
  }
  return least;
}

}  // namespace domsolve::proof
