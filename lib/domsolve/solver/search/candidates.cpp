#include "domsolve/solver/search/candidates.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/solver/search/tuning.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

Candidates::Candidates(const Problem& problem, const Shortlists& lists, const Prices& prices, double scale,
                       Phase& phase)
    : problem_(problem),
      lists_(lists),
      prices_(prices),
      scale_(scale),
      starts_(problem.batch.stock.size() + 1),
      unit_prices_(problem.batch.stock.size()),
      best_costs_(problem.orders.size()),
      best_rows_(problem.lines.size(), kNone) {
  PerThread<Pricer> pricers;
  std::vector<std::vector<Wish>> pages(chunk_count(size32(problem.orders), lists.page_size()));
  phase.spend(sum_chunks<double>(size32(problem.orders), lists.page_size(), [&](Range orders) {
    Pricer& pricer = pricers.local(problem);
    std::vector<Wish> wishes;
    if (phase.budget().must_stop()) return 0.0;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      const Menu menu = lists.menu(order);
      best_costs_[order] = pricer.price(order, menu, prices, {.max_nodes = 2}).cost;
      for (const Pick& pick : pricer.picks()) best_rows_[pick.line] = pick.stock;
      const std::vector<float>& regrets = pricer.regrets();
      for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
        for (std::uint32_t option = menu.range_of(line).begin; option < menu.range_of(line).end; ++option) {
          const float regret = regrets[option - menu.line_starts[0]];
          if (regret > kChain.candidate_regret * scale) continue;
          const StockIndex stock = menu.options[option].stock;
          const LineShape& shape = problem.lines[line];
          if (prices.of_draw(problem, line, stock, shape.step) + prices.shortage[shape.item] > 0)
            wishes.push_back({stock, regret, line});
        }
      }
    }
    pages[orders.begin / lists.page_size()] = wishes;
    return 3.0 * static_cast<double>(pricer.take_work());
  }));
  if (!phase.budget().must_stop()) index(pages);
}

void Candidates::index(std::vector<std::vector<Wish>>& pages) {
  for (const std::vector<Wish>& page : pages) {
    for (const Wish& wish : page) ++starts_[wish.stock];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<std::pair<float, LineIndex>> sorted(starts_.back());
  for (std::vector<Wish>& page : pages) {
    for (const Wish& wish : std::exchange(page, {})) sorted[--starts_[wish.stock]] = {wish.regret, wish.line};
  }
  lines_.resize(sorted.size());
  for_chunks(size32(unit_prices_), 4096, [&](std::uint32_t, Range rows) {
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      std::sort(sorted.begin() + starts_[stock], sorted.begin() + starts_[stock + 1]);
      for (std::uint32_t index = starts_[stock]; index < starts_[stock + 1]; ++index) {
        const LineIndex line = lines_[index] = sorted[index].second;
        if (index - starts_[stock] >= kChain.candidates_looked_at) continue;
        const LineShape& shape = problem_.lines[line];
        const double price = prices_.of_draw(problem_, line, stock, shape.step) / shape.step_units +
                             prices_.shortage[shape.item] * problem_.ceiling_weight(line);
        unit_prices_[stock] = std::max(unit_prices_[stock], static_cast<float>(std::min(price, 1e30)));
      }
    }
  });
}

// As the Pricer counts it.
double Candidates::priced_cost(const State& state, OrderIndex order) const {
  const Menu menu = lists_.menu(order);
  double cost = state.parcels(order).cost;
  for (const CappedParcels& capped : state.parcels(order).capped) cost += prices_.of_use(problem_, capped);
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const double worth = menu.range_of(line).empty() ? 0 : prices_.worth(problem_, problem_.lines[line]);
    cost += (worth + problem_.forfeit(line)) * to_units(state.missing(line));
    for (const Share& share : state.shares(line)) {
      double package = share.package_cost;
      if (!prices_.package.empty()) {
        package += prices_.package[share.source];
        cost += prices_.unit[share.source] * to_units(share.quantity);
      }
      cost += share.cost + prices_.of_draw(problem_, line, share.stock, share.quantity) +
              package / state.shares_in(order, share.source);
    }
  }
  return cost;
}

std::vector<LineIndex> Candidates::seeds(const State& state, std::uint64_t stream) const {
  constexpr std::uint32_t kChunk = 1024;
  const std::uint32_t order_chunks = chunk_count(size32(problem_.orders), kChunk);
  std::vector<std::vector<LineIndex>> parts(order_chunks + chunk_count(size32(unit_prices_), kChunk));
  const auto copies_for = [this](double regret, Random& random) {
    return static_cast<int>(
        std::clamp(regret / (kAnnealing.regret_a_seed * scale_), 0.0, kAnnealing.most_seeds_a_line) + random.uniform());
  };
  for_chunks(size32(problem_.orders), kChunk, [&](std::uint32_t chunk, Range orders) {
    Random random(problem_.model.seed + stream, ~std::uint64_t{chunk});
    std::vector<LineIndex> misplaced;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      misplaced.clear();
      for (LineIndex line = problem_.orders[order].lines.begin; line < problem_.orders[order].lines.end; ++line) {
        const auto shares = state.shares(line);
        if ((shares.empty() ? StockIndex{kNone} : shares.back().stock) != best_rows_[line]) misplaced.push_back(line);
      }
      if (misplaced.empty()) continue;
      const double regret = (priced_cost(state, order) - best_costs_[order]) / size32(misplaced);
      for (const LineIndex line : misplaced) parts[chunk].insert(parts[chunk].end(), copies_for(regret, random), line);
    }
  });
  for_chunks(size32(unit_prices_), kChunk, [&](std::uint32_t chunk, Range rows) {
    Random random(problem_.model.seed + stream, ~std::uint64_t{order_chunks + chunk});
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      const LimitIndex index = Limits::of_stock(stock);
      Quantity free = state.room(stock);
      double regret = unit_prices_[stock] * to_units(free);
      if (problem_.limits.is_soft(index)) {
        const Limit limit = problem_.limits[index];
        const double price = prices_.of(problem_, index);
        const Quantity spare = limit.load_at(price) - state.load(index);
        regret = price * to_units(spare) - limit.added_penalty(state.load(index), spare);
        free = std::min(free, spare);
      }
      // Where too much is taken, a holder should move.
      const auto lines = free < 0 ? state.holders(stock) : of(stock);
      if (regret <= 0 || lines.empty()) continue;
      for (int copies = copies_for(regret, random); copies > 0; --copies) {
        const LineIndex line = lines[random.below(size32(lines))];
        const auto shares = state.shares(line);
        if (free < 0 || (problem_.lines[line].step <= free && (shares.empty() || shares[0].stock != stock)))
          parts[order_chunks + chunk].push_back(line);
      }
    }
  });
  std::vector<LineIndex> seeds;
  for (const std::vector<LineIndex>& part : parts) seeds.insert(seeds.end(), part.begin(), part.end());
  return seeds;
}

}  // namespace domsolve
