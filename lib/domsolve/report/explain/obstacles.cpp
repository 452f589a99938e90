#include "domsolve/report/explain/obstacles.hpp"

#include <algorithm>
#include <functional>

#include "domsolve/report/explain/refusals.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kMostNamed = 5;

void add_price(Obstacle& obstacle, double price, const std::string& words) {
  if (price > 0) obstacle.price = price;
  if (price > 0 && !words.empty()) obstacle.text += " " + words;
}

Obstacle none_of(const Batch& batch, std::vector<ItemIndex> items) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(items.size(), kMostNamed); ++index) {
    names.push_back(printable(batch.items[items[index]].id));
  }
  std::string text = "It has no stock of " + listed(names, items.size() - names.size()) + ".";
  return {.cause = Cause::no_stock, .text = std::move(text), .items = std::move(items), .lasting = true};
}

Obstacle too_little(const Batch& batch, const StockRow& last, Quantity wanted) {
  std::string text = "It can ship " + (last.available == 0 ? "none" : "only " + format_quantity(last.available)) +
                     " of the " + units_words(batch, wanted, last.item) + " needed";
  if (last.held_back > 0) text += ", and holds back " + format_quantity(last.held_back) + " as safety stock";
  return {.cause = Cause::no_stock, .text = text + ".", .items = {last.item}, .lasting = true};
}

// The first day by which the store has had that much, past the horizon too.
std::optional<std::uint32_t> day_of_enough(const Batch& batch, StoreIndex store, ItemIndex item, Quantity wanted) {
  StockIndex stock = batch.find_stock(store, item);
  Quantity had = stock == kNone ? 0 : batch.stock[stock].available;
  if (had >= wanted) {
    while (stock > 0 && batch.stock[stock - 1].later > 0 && batch.stock[stock - 1].available >= wanted) --stock;
    return batch.stock[stock].day;
  }
  for (const LateStock& late : batch.late_stock_of(item)) {
    if (late.store != store) continue;
    had += late.quantity;
    if (had >= wanted) return late.day;
  }
  return std::nullopt;
}

Obstacle not_yet(const Batch& batch, ItemIndex item, Quantity wanted, std::uint32_t day) {
  const bool too_late = day > batch.horizon_days;
  return {.cause = Cause::arrives_later,
          .text = "It will not have " + units_words(batch, wanted, item) + " until day " + std::to_string(day) +
                  (too_late ? ", past the horizon." : "."),
          .items = {item},
          .lasting = too_late};
}

void name_kit(const Batch& batch, const Wish& wish, Obstacle& obstacle) {
  for (const ItemIndex item : obstacle.items) {
    const auto kit = wish.kits.find(item);
    if (kit == wish.kits.end()) continue;
    obstacle.text +=
        " The kit " + printable(batch.items[kit->second].id) + " needs " + printable(batch.items[item].id) + ".";
    return;
  }
}

}  // namespace

ObstacleFinder::ObstacleFinder(const Batch& batch, const Plan& plan, OrderIndex order)
    : batch_(batch), plan_(plan), order_(order), usage_(batch, plan), worth_(batch, plan, usage_) {
  collect_claims();
}

void ObstacleFinder::collect_claims() {
  std::vector<bool> ordered(batch_.items.size());
  for (const Line& line : slice(batch_.lines, batch_.orders[order_].lines)) {
    ordered[line.item] = true;
    for (const KitPart& part : batch_.parts_of(line.item)) ordered[part.item] = true;
  }
  for (const Shipment& shipment : plan_.shipments) {
    usage_.for_each_draw(shipment, [&](LimitIndex limit, Quantity quantity) {
      if (!usage_.limits().is_stock(limit) || !ordered[batch_.stock[Limits::stock_row(limit)].item]) return;
      Claims& claims = claims_[Limits::stock_row(limit)];
      if (shipment.order == order_) {
        claims.own += quantity;
      } else if (!claims.others.empty() && claims.others.back().order == shipment.order) {
        claims.others.back().quantity += quantity;
      } else {
        claims.others.push_back({shipment.order, quantity});
      }
    });
  }
  for (auto& entry : claims_) std::ranges::stable_sort(entry.second.others, std::greater{}, &Obstacle::Taker::quantity);
}

std::vector<Obstacle> ObstacleFinder::obstacles(StoreIndex store, Day day, const Wish& wish, bool joins) const {
  if (auto rule = refusal_of(batch_, batch_.orders[order_], store, day, wish.parts)) return {std::move(*rule)};
  std::vector<Obstacle> found;
  add_stock_obstacles(store, day, wish, found);
  const SourceIndex source = batch_.source(store, day);
  std::optional<Obstacle> capacity = joins ? std::nullopt : full(source, Counts::packages, 1, wish);
  if (!capacity) capacity = full(source, Counts::units, wish.quantity, wish);
  if (capacity) found.push_back(std::move(*capacity));
  return found;
}

void ObstacleFinder::add_stock_obstacles(StoreIndex store, Day day, const Wish& wish,
                                         std::vector<Obstacle>& found) const {
  std::vector<ItemIndex> absent;
  for (const auto& [item, wanted] : wish.items) {
    if (wanted == 0) continue;  // a sliver of a kit
    const std::optional<std::uint32_t> ready = day_of_enough(batch_, store, item, wanted);
    if (ready && *ready > day) {
      found.push_back(not_yet(batch_, item, wanted, *ready));
    } else if (ready) {
      if (auto gone = taken(batch_.find_stock(store, item, day), wanted, wish)) found.push_back(std::move(*gone));
    } else if (const StockRow last = row_or_stand_in(batch_, store, item); last.available + last.held_back > 0) {
      found.push_back(too_little(batch_, last, wanted));
    } else {
      absent.push_back(item);
    }
  }
  if (!absent.empty()) found.insert(found.begin(), none_of(batch_, std::move(absent)));
  for (Obstacle& obstacle : found) name_kit(batch_, wish, obstacle);
}

// Of the rows that a unit would count against, the last with too little room says most.
std::optional<Obstacle> ObstacleFinder::taken(StockIndex stock, Quantity wanted, const Wish& wish) const {
  const Range rows = usage_.limits().drawn_by(stock);
  const auto room = [&](LimitIndex limit) { return usage_.room(limit) + use_of(wish.given_back, limit); };
  LimitIndex limit = rows.end - 1;
  while (limit > rows.begin && room(limit) >= wanted) --limit;
  if (room(limit) >= wanted) return std::nullopt;

  const StockRow& row = batch_.stock[Limits::stock_row(limit)];
  const Claims& claims = claims_.at(Limits::stock_row(limit));
  Obstacle obstacle{.cause = Cause::stock_taken, .items = {row.item}, .lasting = row.later == 0};
  const std::size_t named = std::min(claims.others.size(), kMostNamed);
  obstacle.takers.assign(claims.others.begin(), claims.others.begin() + static_cast<std::ptrdiff_t>(named));
  obstacle.more_takers = claims.others.size() - named;

  std::vector<std::string> names;
  for (const Obstacle::Taker& taker : obstacle.takers) {
    names.push_back(printable(batch_.orders[taker.order].id) + " (" + format_quantity(taker.quantity) + ")");
  }
  std::string takers = named == 0 ? "" : (named == 1 ? "order " : "orders ") + listed(names, obstacle.more_takers);
  if (const auto own = static_cast<Quantity>(claims.own - use_of(wish.given_back, limit)); own > 0) {
    takers += std::string(named == 0 ? "" : ", and to ") + "this order (" + format_quantity(own) + ")";
  }
  const std::string held = units_words(batch_, row.available, row.item);
  const auto left = static_cast<Quantity>(std::max<QuantitySum>(0, room(limit)));
  obstacle.text =
      (left == 0 ? "Its " + held : "Of its " + held + ", all but " + format_quantity(left)) + " went to " + takers;
  obstacle.text += obstacle.lasting ? "." : "; more comes on day " + std::to_string(batch_.stock[limit + 1].day) + ".";
  add_price(obstacle, worth_.price(stock), worth_.stock_words(stock));
  return obstacle;
}

std::optional<Obstacle> ObstacleFinder::full(SourceIndex source, Counts counts, QuantitySum wanted,
                                             const Wish& wish) const {
  const Range limits = usage_.limits().of_source(source, counts);
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
    const QuantitySum room = usage_.room(limit) + use_of(wish.given_back, limit);
    if (room >= wanted) continue;
    const Limits::Capacity& capacity = usage_.limits().capacity(limit);
    const std::string_view key = kCapacityKinds[capacity.kind].key;
    const std::string words =
        "its " + std::string(key) + " of " + format_decimal(amount_of(counts, capacity.most)) + ".";
    Obstacle obstacle{Cause::store_capacity,
                      room <= 0
                          ? "It has reached " + words
                          : "It has room for only " + format_decimal(amount_of(counts, room)) + " more under " + words,
                      key};
    add_price(obstacle, worth_.capacity_price(limit), worth_.capacity_words(limit));
    return obstacle;
  }
  return std::nullopt;
}

// "cap of 50 parcels a day from this store"
std::string ObstacleFinder::cap_words(LimitIndex limit) const {
  const Cap& cap = cap_of(batch_, usage_.limits().capacity(limit));
  return "cap of " + counted(static_cast<double>(cap.parcels), "parcel") + " a day" +
         (cap.each_store ? " from this store" : "");
}

CapLoad ObstacleFinder::cap_load(LimitIndex limit) const {
  const Limits::Capacity& row = usage_.limits().capacity(limit);
  const auto parcels = static_cast<std::int64_t>(usage_.load(limit));
  Obstacle priced{.text =
                      "The plan sends " + std::to_string(parcels) + " against the service's " + cap_words(limit) + "."};
  add_price(priced, worth_.capacity_price(limit), worth_.capacity_words(limit));
  return {row.kind, parcels, cap_of(batch_, row).parcels, priced.price, std::move(priced.text)};
}

Obstacle ObstacleFinder::full_cap(LimitIndex limit) const {
  const std::string service = service_words(batch_, usage_.limits().capacity(limit).service);
  Obstacle obstacle{Cause::service_cap,
                    "The service " + service +
                        (usage_.room(limit) > 0 ? " has too little room under its " : " has reached its ") +
                        cap_words(limit) + ".",
                    "caps"};
  add_price(obstacle, worth_.capacity_price(limit), worth_.capacity_words(limit));
  return obstacle;
}

}  // namespace domsolve
