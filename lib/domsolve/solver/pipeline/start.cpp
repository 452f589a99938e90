#include "domsolve/solver/pipeline/start.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <charconv>

#include "domsolve/packing/packer.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kMatchedAChunk = 2048;

class Ids {
 public:
  template <class Things>
  explicit Ids(const Things& things) {
    indices_.reserve(things.size());
    for (std::uint32_t index = 0; index < things.size(); ++index) indices_.emplace(things[index].id, index);
  }

  [[nodiscard]] std::uint32_t find(std::string_view id) const {
    const auto found = indices_.find(id);
    return found == indices_.end() ? kNone : found->second;
  }

 private:
  tsl::robin_map<std::string_view, std::uint32_t> indices_;
};

class Matcher {
 public:
  explicit Matcher(const Batch& batch)
      : batch_(batch), stores_(batch.stores), orders_(batch.orders), items_(batch.items) {}

  [[nodiscard]] Allocation picks_of(const StoredPlan& stored) const {
    std::vector<Allocation> parts(chunk_count(size32(stored.shipments), kMatchedAChunk));
    for_chunks(size32(stored.shipments), kMatchedAChunk, [&](std::uint32_t chunk, Range run) {
      std::optional<Packer> packer;
      if (has_caps_) packer.emplace(batch_);
      for (const StoredShipment& shipment : slice(stored.shipments, run)) {
        const OrderIndex order = orders_.find(shipment.order);
        const StoreIndex store = stores_.find(shipment.store);
        if (order == kNone || store == kNone) continue;
        const std::size_t first = parts[chunk].size();
        for (const StoredLine& part : slice(stored.shipped_lines, shipment.lines)) {
          const LineIndex line = find_line(order, part.line);
          if (line == kNone || part.quantity <= 0 || batch_.items[batch_.lines[line].item].id != part.item) continue;
          const StockIndex stock = batch_.find_stock(store, batch_.lines[line].item, day_of(shipment.day));
          const Quantity quantity = std::min(part.quantity, batch_.lines[line].quantity);
          if (stock != kNone)
            parts[chunk].push_back({{stock, batch_.source(store, day_of(shipment.day)), quantity}, line});
        }
        if (packer)
          choose_way(*packer, slice(stored.parcels, shipment.parcels), std::span(parts[chunk]).subspan(first));
      }
    });
    Allocation picks = concatenate(parts);
    merge_picks(picks);
    return picks;
  }

  [[nodiscard]] PriceList prices_of(const StoredPrices& stored) const {
    PriceList prices{.fill_price = stored.fill_price};
    prices.stock.resize(stored.stock.size());
    for_chunks(size32(stored.stock), kMatchedAChunk, [&](std::uint32_t, Range run) {
      for (std::uint32_t index = run.begin; index < run.end; ++index)
        prices.stock[index] = stock_price_of(stored.stock[index]);
    });
    std::erase_if(prices.stock, [](const PriceList::Stock& entry) { return entry.stock == kNone; });
    for (const StoredPrices::Capacity& entry : stored.capacity) {
      const StoreIndex store = stores_.find(entry.store);
      if (store != kNone && entry.day == day_of(entry.day))
        prices.capacity.push_back({store, day_of(entry.day), entry.prices});
    }
    for (const StoredPrices::CapPrice& entry : stored.caps) {
      const std::uint32_t service = find_service(entry.service);
      const StoreIndex store = entry.store ? stores_.find(*entry.store) : kNone;
      if (service != kNone && (store != kNone || !entry.store) && entry.day == day_of(entry.day))
        prices.caps.push_back(
            {service, static_cast<std::uint32_t>(entry.cap - 1), store, day_of(entry.day), entry.price});
    }
    for (const StoredPrices::Shortage& entry : stored.shortage) {
      if (const ItemIndex item = items_.find(entry.item); item != kNone) prices.shortage.push_back({item, entry.price});
    }
    return prices;
  }

 private:
  [[nodiscard]] Day day_of(std::int64_t day) const {
    return static_cast<Day>(std::clamp<std::int64_t>(day, 0, batch_.horizon_days));
  }

  [[nodiscard]] std::uint32_t find_service(const std::string& id) const {
    for (std::uint32_t service = 0; service < batch_.services.size(); ++service) {
      if (batch_.methods[batch_.services[service].name] == id) return service;
    }
    return kNone;
  }

  // The cheapest way for a package that takes no more capped parcels than it did.
  void choose_way(Packer& packer, std::span<const StoredParcel> parcels, std::span<Pick> picks) const {
    if (picks.empty()) return;
    std::ranges::sort(picks, {}, &Pick::line);
    std::vector<Carriage> carriages;
    const Order& order = batch_.orders[batch_.lines[picks[0].line].order];
    if (!find_route(batch_, order, batch_.store_of(picks[0].source), batch_.day_of(picks[0].source), &carriages)
             .by_parcels)
      return;
    std::vector<Content> contents;
    for (const Pick& pick : picks) {
      const bool is_repeated = !contents.empty() && contents.back().line == pick.line;
      if (is_repeated || pick.quantity % batch_.lines[pick.line].step() != 0) return;
      contents.push_back({pick.line, pick.quantity});
    }
    const Ways& ways = packer.ways(carriages, contents);
    const auto was_used = [&](const ServiceParcels& use) {
      return use.parcels <=
             std::ranges::count(parcels, batch_.methods[batch_.services[use.service].name], &StoredParcel::service);
    };
    const auto way = std::ranges::find_if(
        ways.ways, [&](const Way& each) { return std::ranges::all_of(slice(ways.uses, each.uses), was_used); });
    for (Pick& pick : picks) pick.way = way == ways.ways.end() ? 0 : static_cast<std::uint8_t>(way - ways.ways.begin());
  }

  [[nodiscard]] LineIndex find_line(OrderIndex order, const std::string& id) const {
    const Range lines = batch_.orders[order].lines;
    // Most ids are positions.
    std::uint32_t position = 0;
    std::from_chars(id.data(), id.data() + id.size(), position);
    if (position - 1 < lines.size() && batch_.line_id(lines.begin + position - 1) == id)
      return lines.begin + position - 1;
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      const Line& given = batch_.lines[line];
      if (given.name == kNone ? given.position == position : batch_.line_names[given.name] == id) return line;
    }
    return kNone;
  }

  [[nodiscard]] PriceList::Stock stock_price_of(const StoredPrices::Stock& stored) const {
    const StoreIndex store = stores_.find(stored.store);
    const ItemIndex item = items_.find(stored.item);
    if (store == kNone || item == kNone) return {kNone};
    PriceList::Stock entry{batch_.find_stock(store, item, day_of(stored.day)), stored.price, stored.surcharges};
    for (const StoredPrices::LineSurcharge& surcharge : stored.line_surcharges) {
      const OrderIndex order = orders_.find(surcharge.order);
      const LineIndex line = order == kNone ? LineIndex{kNone} : find_line(order, surcharge.line);
      if (line != kNone) entry.line_surcharges.push_back({line, surcharge.amount});
    }
    return entry;
  }

  const Batch& batch_;
  Ids stores_;
  Ids orders_;
  Ids items_;
  bool has_caps_ = std::ranges::any_of(batch_.services, [](const Service& service) { return !service.caps.empty(); });
};

}  // namespace

Start match_start(const Batch& batch, const StoredPlan& stored) {
  const Matcher matcher(batch);
  Start start{matcher.picks_of(stored)};
  if (stored.prices) start.prices = matcher.prices_of(*stored.prices);
  return start;
}

}  // namespace domsolve
