#include "domsolve/solver/lp/shortlist.hpp"

#include <algorithm>

namespace domsolve {

namespace {

// A line keeps the first, or its share of the second if that is more: a small batch can afford everything.
constexpr std::uint32_t kOptionsALine = 18;
constexpr std::uint32_t kOptionsInAll = 40'000;

}  // namespace

Shortlister::Shortlister(const Problem& problem)
    : problem_(problem), length_(std::max(kOptionsALine, kOptionsInAll / std::max(1U, size32(problem.lines)))) {}

bool Shortlister::enter(OrderIndex order, const Menu& menu, Pricer& pricer, MenuBook& book) {
  keep_.assign(menu.option_count(), 1);
  const std::vector<float>* regrets = nullptr;
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const Range range = menu.range_of(line);
    if (range.size() <= length_) continue;
    if (regrets == nullptr) regrets = &pricer.regrets();
    ranked_.clear();
    for (std::uint32_t option = range.begin; option < range.end; ++option) {
      // Ties fall differently for each order, or equal stores would all be left to the same few.
      const std::uint32_t store = (menu.options[option].store + 1) * (2 * order + 1) * 0x9e3779b1;
      ranked_.push_back({(*regrets)[option], store, option});
    }
    std::nth_element(ranked_.begin(), ranked_.begin() + length_, ranked_.end(), [](const Ranked& a, const Ranked& b) {
      return a.regret < b.regret || (a.regret == b.regret && a.store < b.store);
    });
    for (std::size_t rank = length_; rank < ranked_.size(); ++rank) keep_[ranked_[rank].option] = 0;
  }
  if (regrets != nullptr)
    pricer.for_each_pick([&](const Pick&, const Option& used) { keep_[&used - menu.options] = 1; });

  MenuPage& page = book.page_of(order);
  if (order % book.page_size() == 0) page.clear();
  page.append(menu, keep_, scratch_);
  if ((order + 1) % book.page_size() == 0 || order + 1 == problem_.batch.orders.size()) page.shrink_to_fit();
  return regrets != nullptr;
}

}  // namespace domsolve
