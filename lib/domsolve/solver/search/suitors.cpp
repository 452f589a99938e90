#include "domsolve/solver/search/suitors.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

struct Wish {
  StockIndex stock;
  float regret;
  LineIndex line;
};

}  // namespace

Suitors::Suitors(const Problem& problem, const MenuBook& book, const Prices& prices, double reach, Phase& phase)
    : starts_(problem.batch.stock.size() + 1), prices_(problem.batch.stock.size()) {
  PerThread<Pricer> pricers;
  std::vector<std::vector<Wish>> pages(chunk_count(size32(problem.batch.orders), book.page_size()));
  phase.spend(sum_chunks<double>(size32(problem.batch.orders), book.page_size(), [&](Range orders) {
    Pricer& pricer = pricers.local(problem);
    if (phase.budget().must_stop()) return 0.0;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      const Menu menu = book.menu(order, problem.batch.orders[order].lines);
      pricer.price(order, menu, prices, 30);
      const std::vector<float>& regrets = pricer.regrets();
      for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
        const LineShape& shape = problem.lines[line];
        for (std::uint32_t option = menu.range_of(line).begin; option < menu.range_of(line).end; ++option) {
          const StockIndex stock = menu.options[option].stock;
          const float regret = regrets[option - menu.line_starts[0]];
          if (regret <= reach &&
              prices.slot[shape.slot(stock)] + prices.shortage[shape.item] + prices.surcharge(shape, line, stock) > 0) {
            pages[orders.begin / book.page_size()].push_back({stock, regret, line});
          }
        }
      }
    }
    return 2.0 * static_cast<double>(pricer.take_work());
  }));
  if (phase.budget().must_stop()) return;

  for (const std::vector<Wish>& page : pages) {
    for (const Wish& wish : page) ++starts_[wish.stock];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<std::pair<float, LineIndex>> sorted(starts_.back());
  for (std::vector<Wish>& page : pages) {
    for (const Wish& wish : std::exchange(page, {})) sorted[--starts_[wish.stock]] = {wish.regret, wish.line};
  }
  lines_.resize(sorted.size());
  for_chunks(size32(starts_) - 1, 4096, [&](std::uint32_t, Range rows) {
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      std::sort(sorted.begin() + starts_[stock], sorted.begin() + starts_[stock + 1]);
      for (std::uint32_t index = starts_[stock]; index < starts_[stock + 1]; ++index) {
        const LineIndex line = sorted[index].second;
        const double shortage = prices.shortage[problem.lines[line].item] * problem.shortage_weight(line);
        prices_[stock] = std::max(
            prices_[stock],
            static_cast<float>(prices.slot[problem.lines[line].slot(stock)] + shortage +
                               prices.surcharge(problem.lines[line], line, stock) / problem.lines[line].step_units));
      }
    }
    for (std::uint32_t index = starts_[rows.begin]; index < starts_[rows.end]; ++index)
      lines_[index] = sorted[index].second;
  });
}

}  // namespace domsolve
