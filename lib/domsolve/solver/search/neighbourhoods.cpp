#include "domsolve/solver/search/neighbourhoods.hpp"

#include <algorithm>

namespace domsolve {

std::vector<Allocation> Neighbourhoods::perturbed_plans(double size) {
  std::vector<Allocation> draws(static_cast<std::size_t>(std::clamp(size / 2, 1.0, 8.0)));
  for (Allocation& picks : draws) {
    for (OrderIndex order = 0; order < problem_.batch.orders.size(); ++order) {
      pricer_.price(order, menu_of(order), prices_, {.noise = 0.05 * size * line_scale_, .random = &random_});
      picks.insert(picks.end(), pricer_.picks().begin(), pricer_.picks().end());
    }
  }
  return draws;
}

// Of some orders, the one that is furthest from its best plan at the prices.
OrderIndex Neighbourhoods::unlucky_order(const State& state) {
  OrderIndex unluckiest = 0;
  double worst = -1;
  const std::uint32_t orders = size32(problem_.batch.orders);
  for (std::uint32_t looks = 1 + random_.below(std::min(400U, orders / 2 + 1)); looks > 0; --looks) {
    const OrderIndex order = random_.below(orders);
    const Menu menu = menu_of(order);
    pricer_.price(order, menu, prices_, {});
    const std::vector<float>& regrets = pricer_.regrets();
    double regret = 0;
    for (const Pick& part : pricer_.picks()) {
      if (state.missing(part.line) > 0) regret = 2 * line_scale_ * random_.uniform();
    }
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      const auto shares = state.shares(line);
      for (std::uint32_t option = menu.range_of(line).begin; option < menu.range_of(line).end; ++option) {
        if (std::ranges::find(shares, menu.options[option].stock, &Share::stock) == shares.end()) continue;
        regret = std::max<double>(regret, regrets[option - menu.line_starts[0]]);
      }
    }
    if (regret > worst) unluckiest = order;
    worst = std::max(worst, regret);
  }
  return unluckiest;
}

// For each line: whoever holds a row or two that it would like, and one other line of its item.
void Neighbourhoods::add_rivals(const State& state, OrderIndex order, std::vector<OrderIndex>& rivals) {
  const Menu menu = menu_of(order);
  pricer_.price(order, menu, prices_, {});
  const std::vector<float>& regrets = pricer_.regrets();
  const auto add_one_of = [&](std::span<const LineIndex> lines) {
    if (!lines.empty()) rivals.push_back(problem_.batch.lines[lines[random_.below(size32(lines))]].order);
  };
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    for (std::uint32_t option = menu.range_of(line).begin; option < menu.range_of(line).end; ++option) {
      const StockIndex stock = menu.options[option].stock;
      const bool is_wanted =
          regrets[option - menu.line_starts[0]] <= line_scale_ * random_.uniform() * random_.uniform();
      if (is_wanted && state.room(stock) < problem_.batch.lines[line].quantity) add_one_of(state.holders(stock));
    }
    add_one_of(problem_.lines_of(problem_.lines[line].item));
  }
}

std::vector<Allocation> Neighbourhoods::region(const State& state, const Allocation& plan, double size) {
  std::vector<bool> inside(problem_.batch.orders.size());
  std::vector<OrderIndex> queue{unlucky_order(state)};
  double options_left = 50 * size;
  for (std::size_t next = 0; next < queue.size() && options_left > 0; ++next) {
    const OrderIndex order = queue[next];
    if (inside[order]) continue;
    inside[order] = true;
    options_left -= menu_of(order).option_count();
    add_rivals(state, order, queue);
  }
  std::vector<Allocation> result(1);
  auto pick = plan.begin();
  for (LineIndex line = 0; line < problem_.lines.size(); ++line) {
    const OrderIndex order = problem_.batch.lines[line].order;
    for (; pick != plan.end() && pick->line == line; ++pick) result[0].push_back(*pick);
    if (!inside[order]) continue;
    const Menu menu = menu_of(order);
    for (const Option& option : menu.options_of(line)) {
      result[0].push_back({{option.stock, menu.sources[option.origin].source, problem_.lines[line].step}, line});
    }
  }
  return result;
}

}  // namespace domsolve
