#include "domsolve/solver/pricing/menu.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "domsolve/util/parallel.hpp"

namespace domsolve {

double solo_parcel_cost(const Problem& problem, const Menu& menu, std::uint32_t origin, LineIndex line) {
  const LineShape& shape = problem.lines[line];
  if (menu.width == 0) return 0;
  const OrderIndex order = problem.batch.lines[line].order;
  if (menu.parcels == Parcels::linear) {
    return menu.tariff_of(origin)[0] + shape.steps * menu.step_cost(origin, line);
  }
  const Content content{line, shape.quantity()};
  return menu.tariff_of(origin)[table_entry(problem, order, {&content, 1})];
}

std::size_t table_entry(const Problem& problem, OrderIndex order, std::span<const Content> contents) {
  std::size_t entry = 0;
  std::size_t stride = 1;
  auto content = contents.begin();
  for (LineIndex line = problem.orders[order].lines.begin; content != contents.end(); ++line) {
    const LineShape& shape = problem.lines[line];
    if (content->line == line) entry += stride * static_cast<std::size_t>(content++->quantity / shape.step);
    stride *= static_cast<std::size_t>(shape.steps) + 1;
  }
  return entry;
}

void MenuPage::clear() {
  starts_.resize(1);
  line_starts_.resize(1);
  sources_.clear();
  options_.clear();
  totals_.clear();
  floors_.clear();
  way_starts_.clear();
  ways_.clear();
  has_all_ways_.clear();
}

void MenuPage::append_tariff(const Menu& menu, std::uint32_t tariff, bool with_floors) {
  const std::size_t first = std::size_t{menu.width} * tariff;
  if (menu.way_starts != nullptr) {
    close_ways();
    for (std::size_t position = first; position < first + menu.width; ++position) {
      ways_.insert(ways_.end(), menu.ways_at(position).begin(), menu.ways_at(position).end());
      way_starts_.push_back(size32(ways_));
    }
  }
  totals_.insert(totals_.end(), menu.totals + first, menu.totals + first + menu.width);
  if (!with_floors) return;
  floors_.insert(floors_.end(), menu.floors + first, menu.floors + first + menu.width);
  has_all_ways_.push_back(menu.has_all_ways[tariff]);
}

void MenuPage::append(const Menu& menu, std::span<const std::uint32_t> kept, std::vector<std::uint32_t>& scratch,
                      bool with_floors) {
  // The new position of each source, then of each tariff.
  const std::uint32_t count = size32(menu.sources);
  const bool has_tariffs = menu.width > 0 && count > 0;
  scratch.assign(count + (has_tariffs ? std::ranges::max(menu.sources, {}, &MenuSource::tariff).tariff + 1 : 0), kNone);
  const std::uint32_t first_source = size32(sources_);
  std::uint32_t tariffs = 0;
  const auto add_source = [&](std::uint32_t origin) {
    scratch[origin] = size32(sources_) - first_source;
    MenuSource& source = sources_.emplace_back(menu.sources[origin]);
    if (menu.width == 0) return;
    std::uint32_t& tariff = scratch[count + source.tariff];
    if (tariff == kNone) {
      tariff = tariffs++;
      append_tariff(menu, source.tariff, with_floors);
    }
    source.tariff = tariff;
  };
  assert(std::ranges::is_sorted(kept));
  auto next = kept.begin();
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    for (const std::uint32_t end = menu.range_of(line).end; next != kept.end() && *next < end; ++next) {
      const Option& option = menu.options[*next];
      if (scratch[option.origin] == kNone) add_source(option.origin);
      options_.push_back({option.cost, option.stock, scratch[option.origin]});
    }
    line_starts_.push_back(size32(options_));
  }
  end_order(menu.width, menu.parcels);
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
