#include "domsolve/solver/lp/shortlist.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "domsolve/solver/lp/tuning.hpp"

namespace domsolve {
namespace {

// A key is a regret's bits as a float, which sort as it does, with a hash in these last ones.
constexpr int kTieBits = 14;

}  // namespace

std::uint32_t shortlist_length(std::uint32_t orders, std::uint32_t lines, std::uint32_t lines_of_order) {
  const double mean = std::max(kShortlist.most_options / std::max(1U, lines), kShortlist.least_mean_options);
  // Where orders' lengths are geometric, as they roughly are, a line's weight is twice their mean on average.
  const double weight = std::min(lines_of_order + 1.0, kShortlist.most_weight);
  const double mean_weight = std::clamp(2.0 * lines / std::max(1U, orders), 2.0, kShortlist.most_weight);
  const double length =
      std::clamp(mean * weight / mean_weight, kShortlist.least_options_a_line, kShortlist.options_a_line);
  return std::max(static_cast<std::uint32_t>(length), kShortlist.options_in_all / std::max(1U, lines));
}

// One that about length_ keys are below. Counting vectorises, so bisection beats a selection that branches.
std::int32_t Shortlister::threshold(std::span<const std::int32_t> keys) const {
  std::int32_t low = 0;
  std::int32_t high = std::numeric_limits<std::int32_t>::max();
  while (high - low > 1) {
    const std::int32_t middle = low + (high - low) / 2;
    std::uint32_t below = 0;
    for (const std::int32_t key : keys) below += key < middle ? 1 : 0;
    if (below + 1 - length_ <= 2) return middle;
    (below < length_ ? low : high) = middle;
  }
  return high;
}

bool Shortlister::enter(OrderIndex order, FullPricer& full, Shortlists& lists) {
  const Menu& menu = full.menu();
  Pricer& pricer = full.pricer();
  length_ = shortlist_length(problem_, order);
  kept_.resize(menu.option_count() + 1);
  std::size_t count = menu.option_count();
  bool shortens = false;
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line)
    shortens |= menu.range_of(line).size() > length_;
  if (shortens && !full.was_screened()) {
    const std::vector<float>& regrets = pricer.regrets();
    keys_.resize(regrets.size());
    // Ties fall differently for each order, or equal stores would all be left to the same few.
    const std::uint32_t salt = (2 * order + 1) * 0x9e3779b1;
    for (std::size_t option = 0; option < keys_.size(); ++option) {
      const std::uint32_t tie = (menu.options[option].origin + 1) * salt >> (32 - kTieBits);
      keys_[option] = static_cast<std::int32_t>(
          (std::bit_cast<std::uint32_t>(regrets[option]) >> kTieBits << kTieBits | tie) & 0x7fffffff);
    }
    for (const std::uint32_t option : pricer.picked_options()) keys_[option] = -1;
    count = 0;
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      const Range range = menu.range_of(line);
      const std::int32_t limit =
          range.size() > length_ + 1 ? threshold(slice(keys_, range)) : std::numeric_limits<std::int32_t>::max();
      for (std::uint32_t option = range.begin; option < range.end; ++option) {
        kept_[count] = option;
        count += keys_[option] < limit ? 1 : 0;
      }
    }
  } else {
    std::iota(kept_.begin(), kept_.end(), 0);
  }
  if (order % lists.page_size() == 0) page_.clear();
  page_.append(menu, std::span(kept_).first(count), scratch_);
  // A copy has no spare capacity, and a pass that is stopped leaves no page half made.
  if ((order + 1) % lists.page_size() == 0 || order + 1 == problem_.orders.size())
    lists.page_of(order) = MenuPage(page_);
  return full.was_screened() || count < menu.option_count();
}

}  // namespace domsolve
