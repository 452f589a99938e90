#include "domsolve/solver/pricing/tariffs.hpp"

#include <algorithm>

#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {
namespace {

void append_ways(const Ways& ways, std::size_t list, std::vector<MenuWay>& entries) {
  for (std::uint32_t index = ways.starts[list]; index < ways.starts[list + 1]; ++index) {
    const Way& way = ways.ways[index];
    const auto add = [&](std::int64_t parcels, std::uint32_t service) {
      entries.push_back({way.total, static_cast<std::uint32_t>(std::min<std::int64_t>(parcels, kNone)),
                         service & 0xffffff, (index - ways.starts[list]) & 0xff});
    };
    if (way.uses.empty()) add(0, 0);
    for (const ServiceParcels& use : slice(ways.uses, way.uses)) add(use.parcels, use.service);
  }
}

}  // namespace

void Tariffs::clear() {
  carriages_.clear();
  tariffs_.clear();
  digests_.clear();
}

std::uint32_t Tariffs::keep_route() {
  const Range route{tariffs_.empty() ? 0 : tariffs_.back().end, size32(carriages_)};
  // Most tariffs differ in a zone or a lateness, which this sum shows sooner than a comparison.
  double digest = 0;
  for (const Carriage& carriage : slice(carriages_, route))
    digest = 101 * digest + batch_.services[carriage.service].zones[carriage.zone].zone + 1 + carriage.late_penalty;
  for (auto same = digests_.begin(); (same = std::find(same, digests_.end(), digest)) != digests_.end(); ++same) {
    const auto tariff = static_cast<std::uint32_t>(same - digests_.begin());
    if (!same_prices(batch_, carriages_of(tariff), slice(carriages_, route))) continue;
    drop_route();
    work_ += tariff / 2;
    return tariff;
  }
  digests_.push_back(digest);
  tariffs_.push_back(route);
  return size32(tariffs_) - 1;
}

bool Tariffs::carries(std::uint32_t tariff, const Line& line) {
  if (carried_[tariff] == kUnknown) carried_[tariff] = can_carry(batch_, carriages_of(tariff), line) ? 1 : 0;
  return carried_[tariff] != 0;
}

bool Tariffs::has_caps(std::span<const Carriage> carriages) const {
  return problem_.limits.has_caps() && std::ranges::any_of(carriages, [this](const Carriage& each) {
           return !batch_.services[each.service].caps.empty();
         });
}

std::span<const MenuWay> Tariffs::ways(OrderIndex order, SourceIndex source, std::span<const Content> contents) {
  package_carriages_.clear();
  find_route(batch_, batch_.orders[order], batch_.store_of(source), batch_.day_of(source), &package_carriages_);
  work_ += 60;
  ways_.clear();
  if (has_caps(package_carriages_)) {
    append_ways(packer_.ways(package_carriages_, contents), 0, ways_);
  } else if (const double total = packer_.total(package_carriages_, contents); total < kInfinity) {
    ways_.push_back({total, 0, 0, 0});
  }
  return ways_;
}

template <class Make>
const TariffTable& Tariffs::table_of(OrderIndex order, std::uint32_t tariff, bool may_read, bool may_keep,
                                     const Make& make) {
  constexpr std::size_t kMostKept = 32;
  std::vector<TariffTable>& kept = problem_.kept_tables[order];
  for (std::size_t index = 0; index < kept.size() && may_read; ++index) {
    work_ += 10;
    if (same_prices(batch_, kept[index].carriages, carriages_of(tariff))) return kept[index];
  }
  made_.floors.clear();
  made_.way_starts.clear();
  made_.ways.clear();
  made_.has_all_ways = false;
  make(carriages_of(tariff), made_);
  if (!may_read || !may_keep || !problem_.orders[order].keeps_tables || kept.size() == kMostKept) return made_;
  made_.carriages.assign(carriages_of(tariff).begin(), carriages_of(tariff).end());
  return kept.emplace_back(made_);
}

void Tariffs::make_table(std::span<const Carriage> carriages, std::uint32_t width, bool with_ways, TariffTable& table) {
  table.totals.assign(width, 0);
  if (with_ways && has_caps(carriages)) {
    const Ways& ways = packer_.tabulate_ways(carriages, portions_);
    table.way_starts.assign(2, 0);
    for (std::size_t entry = 1; entry < width; ++entry) {
      append_ways(ways, entry, table.ways);
      table.totals[entry] =
          table.way_starts.back() < table.ways.size() ? table.ways[table.way_starts.back()].total : kInfinity;
      table.way_starts.push_back(size32(table.ways));
    }
    if ((table.has_all_ways = ways.complete)) return;
  }
  table.floors.resize(width);
  if (packer_.tabulate(carriages, portions_, table.totals, table.floors)) table.floors.clear();
}

void Tariffs::make_pieces(std::span<const Carriage> carriages, TariffTable& table) {
  const LineFloors& floors = packer_.line_floors(
      carriages, contents_, 1 / (1 + static_cast<double>(contents_.size()) / kPricing.lines_in_a_package));
  table.totals.clear();
  auto per_unit = floors.per_unit.begin();
  for (const double fixed : floors.fixed) {
    table.totals.push_back(fixed);
    for (const Content& content : contents_)
      table.totals.push_back(*per_unit++ * problem_.lines[content.line].step_units);
  }
}

// To each parcel, the least that it pays from any source with that tariff.
void Tariffs::add_cap_prices(std::uint32_t tariff, const Prices& prices, const MenuPage& page) {
  for (Carriage& carriage : std::span(carriages_).subspan(tariffs_[tariff].begin, tariffs_[tariff].size())) {
    double least = kInfinity;
    for (const MenuSource& source : page.sources_) {
      if (source.tariff == tariff)
        least = std::min(least, prices.of_use(problem_, CappedParcels{source.source, carriage.service, 1}));
    }
    carriage.late_penalty += least;
  }
}

std::uint32_t Tariffs::tabulate(const Request& request, MenuPage& page) {
  const OrderIndex order = request.order;
  portions_.clear();
  std::uint32_t width = 1;
  for (LineIndex line = problem_.orders[order].lines.begin; line < problem_.orders[order].lines.end; ++line) {
    portions_.push_back({line, problem_.lines[line].step, static_cast<std::uint32_t>(problem_.lines[line].steps)});
    width *= portions_.back().steps + 1;
  }
  for (std::uint32_t tariff = 0; tariff < tariffs_.size(); ++tariff) {
    const TariffTable& table =
        table_of(order, tariff, request.with_ways || !problem_.limits.has_caps(), request.may_keep,
                 [&](auto carriages, TariffTable& made) { make_table(carriages, width, request.with_ways, made); });
    if (!table.ways.empty()) {
      page.close_ways();
      for (std::size_t entry = 1; entry <= width; ++entry)
        page.way_starts_.push_back(size32(page.ways_) + table.way_starts[entry]);
      page.ways_.insert(page.ways_.end(), table.ways.begin(), table.ways.end());
    }
    const std::vector<double>& floors = table.floors.empty() ? table.totals : table.floors;
    page.totals_.insert(page.totals_.end(), table.totals.begin(), table.totals.end());
    page.floors_.insert(page.floors_.end(), floors.begin(), floors.end());
    page.has_all_ways_.push_back(table.has_all_ways ? 1 : 0);
    work_ += 10 + width / 2 + std::ssize(table.ways);
    if (table.ways.empty() || table.has_all_ways || request.prices == nullptr) continue;
    add_cap_prices(tariff, *request.prices, page);
    scratch_.resize(width);
    packer_.tabulate(carriages_of(tariff), portions_, scratch_, std::span(page.floors_).last(width));
  }
  return width;
}

std::uint32_t Tariffs::linearise(const Request& request, bool one_piece, MenuPage& page) {
  const OrderShape& order = problem_.orders[request.order];
  const std::uint32_t width = order.lines.size() + 1;
  contents_.clear();
  for (LineIndex line = order.lines.begin; line < order.lines.end; ++line)
    contents_.push_back({line, problem_.lines[line].quantity()});
  first_piece_.assign(1, 0);
  for (std::uint32_t tariff = 0; tariff < tariffs_.size(); ++tariff) {
    const bool priced = request.prices != nullptr && has_caps(carriages_of(tariff));
    if (priced) add_cap_prices(tariff, *request.prices, page);
    const std::vector<double>& rows =
        table_of(request.order, tariff, !priced && order.parcels == Parcels::linear, request.may_keep,
                 [this](auto carriages, TariffTable& made) { make_pieces(carriages, made); })
            .totals;
    const std::size_t size = one_piece ? width : std::max<std::size_t>(width, rows.size());
    page.totals_.resize(page.totals_.size() + size, kInfinity);
    const auto pieces = std::span(page.totals_).last(size);
    for (std::size_t index = 0; index < rows.size(); ++index)
      pieces[index % size] = std::min(pieces[index % size], rows[index]);
    first_piece_.push_back(size32(page.totals_) / width);
  }
  page.floors_ = page.totals_;
  page.has_all_ways_.assign(first_piece_.back(), 0);
  list_each_piece(width, page);
  return width;
}

void Tariffs::list_each_piece(std::uint32_t width, MenuPage& page) {
  const std::vector<MenuSource> sources = std::exchange(page.sources_, {});
  first_origin_.assign(1, 0);
  for (const MenuSource& source : sources) {
    for (std::uint32_t piece = first_piece_[source.tariff]; piece < first_piece_[source.tariff + 1]; ++piece) {
      if (page.totals_[std::size_t{piece} * width] < kInfinity)
        page.sources_.push_back({source.package_cost, source.source, piece});
    }
    first_origin_.push_back(size32(page.sources_));
  }
  const std::vector<Option> options = std::exchange(page.options_, {});
  for (std::uint32_t line = 1, first = 0; line < width; ++line) {
    const std::uint32_t end = page.line_starts_[line];
    for (const Option& option : slice(options, {std::exchange(first, end), end})) {
      for (std::uint32_t origin = first_origin_[option.origin]; origin < first_origin_[option.origin + 1]; ++origin) {
        if (page.totals_[std::size_t{page.sources_[origin].tariff} * width + line] < kInfinity)
          page.options_.push_back({option.cost, option.stock, origin});
      }
    }
    page.line_starts_[line] = size32(page.options_);
  }
  work_ += 3 * std::ssize(page.options_);
}

}  // namespace domsolve
