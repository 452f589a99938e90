#include "domsolve/solver/pricing/menu.hpp"

#include <algorithm>
#include <bit>

#include "domsolve/util/parallel.hpp"

namespace domsolve {

double solo_parcel_cost(const Problem& problem, const Menu& menu, std::uint32_t place, LineIndex line) {
  const LineShape& shape = problem.lines[line];
  if (menu.width == 0) return 0;
  if (problem.orders[problem.batch.lines[line].order].parcels == Parcels::linear) {
    return menu.tariff_of(place)[0] + shape.steps * linear_step_cost(problem, menu, place, shape);
  }
  double entry = shape.steps;
  for (LineIndex before = menu.lines.begin; before < line; ++before) entry *= problem.lines[before].steps + 1;
  return menu.tariff_of(place)[static_cast<std::size_t>(entry)];
}

std::uint32_t tariff_width(const Problem& problem, OrderIndex order) {
  const OrderShape& shape = problem.orders[order];
  if (shape.parcels != Parcels::tabled) return shape.parcels == Parcels::linear ? 3 : 0;
  double entries = 1;
  for (const LineShape& line : slice(problem.lines, shape.lines)) entries *= line.steps + 1;
  return static_cast<std::uint32_t>(entries);
}

void MenuPage::clear() {
  starts_.resize(1);
  line_starts_.resize(1);
  sources_.clear();
  options_.clear();
  totals_.clear();
  floors_.clear();
}

void MenuPage::append(const Menu& menu, std::span<const std::uint32_t> kept, std::vector<std::uint32_t>& scratch,
                      bool with_floors) {
  // The new position of each source, then of each tariff. There are no more tariffs than sources.
  const std::uint32_t count = size32(menu.sources);
  scratch.assign(std::size_t{count} * (menu.width > 0 ? 2 : 1), kNone);
  const std::uint32_t first_source = size32(sources_);
  std::uint32_t tariffs = 0;
  const auto add_source = [&](std::uint32_t place) {
    scratch[place] = size32(sources_) - first_source;
    MenuSource& source = sources_.emplace_back(menu.sources[place]);
    if (menu.width == 0) return;
    std::uint32_t& tariff = scratch[count + source.tariff];
    if (tariff == kNone) {
      tariff = tariffs++;
      const std::size_t first = std::size_t{menu.width} * source.tariff;
      totals_.insert(totals_.end(), menu.totals + first, menu.totals + first + menu.width);
      if (with_floors) floors_.insert(floors_.end(), menu.floors + first, menu.floors + first + menu.width);
    }
    source.tariff = tariff;
  };
  auto next = kept.begin();
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    for (const std::uint32_t end = menu.range_of(line).end; next != kept.end() && *next < end; ++next) {
      const Option& option = menu.options[*next];
      if (scratch[option.place] == kNone) add_source(option.place);
      options_.push_back({option.cost, option.stock, scratch[option.place]});
    }
    line_starts_.push_back(size32(options_));
  }
  end_order(menu.width);
}

// Pages of a few hundred lines are worth a task each, and still many on a small batch.
std::uint32_t Shortlists::page_size_for(const Problem& problem) {
  const std::size_t orders = problem.orders.size();
  const std::size_t lines_a_page = std::clamp<std::size_t>(problem.lines.size() / 64, 256, 1024);
  const std::size_t orders_a_page = lines_a_page * orders / std::max({problem.lines.size(), orders, std::size_t{1}});
  return std::bit_floor(std::max(1U, static_cast<std::uint32_t>(orders_a_page)));
}

Shortlists::Shortlists(const Problem& problem)
    : problem_(problem),
      page_bits_(std::countr_zero(page_size_for(problem))),
      pages_(chunk_count(size32(problem.orders), page_size())) {}

}  // namespace domsolve
