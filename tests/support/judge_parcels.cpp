#include "support/judge_parcels.hpp"

#include <algorithm>
#include <functional>

namespace domsolve::scenario {
namespace {

// Steps through all quantities up to `most`, and returns false once it is back at none.
bool count_up(std::vector<Quantity>& quantities, const std::vector<Quantity>& most, const std::vector<Line>& lines) {
  for (std::size_t line = 0; line < lines.size(); ++line) {
    quantities[line] += lines[line].step();
    if (quantities[line] <= most[line]) return true;
    quantities[line] = 0;
  }
  return false;
}

void offer(Packings& packings, Capped capped, Exact total) {
  Exact& least = packings.try_emplace(capped, total).first->second;
  least = std::min(least, total);
}

std::vector<Sides> turns_within(Sides unit, const Sides& inside) {
  std::vector<Sides> turns;
  std::ranges::sort(unit);
  do {
    if (std::ranges::equal(unit, inside, std::less_equal())) turns.push_back(unit);
  } while (std::ranges::next_permutation(unit).found);
  return turns;
}

bool fit_as_a_pair(const Sides& one, const Sides& other, const Sides& inside) {
  for (const Sides& a : turns_within(one, inside)) {
    for (const Sides& b : turns_within(other, inside)) {
      if (a[0] + b[0] <= inside[0] || a[1] + b[1] <= inside[1] || a[2] + b[2] <= inside[2]) return true;
    }
  }
  return false;
}

// One parcel's contents, from one store on one day.
class OneParcelJudge {
 public:
  OneParcelJudge(const Scenario& batch, const Order& order, int store, int day, const std::vector<Quantity>& quantities)
      : batch_(batch), order_(order), store_(batch.stores[store]), store_index_(store), day_(day) {
    for (std::size_t line = 0; line < quantities.size(); ++line) {
      if (quantities[line] > 0) add(batch.items[order.lines[line].item], quantities[line]);
    }
  }

  [[nodiscard]] Packings ways() const {
    unsigned listed = 0;
    for (const Service& service : batch_.services) listed |= service.cartons;
    unsigned taking = 0;
    for (int carton = 0; carton < std::ssize(batch_.cartons); ++carton) {
      if (takes(batch_.cartons[carton])) taking |= 1U << carton;
    }
    Packings ways;
    for (int index = 0; index < std::ssize(batch_.services); ++index) {
      const Service& service = batch_.services[index];
      const auto add_way = [&](const Carton& carton, const std::optional<Sides>& outer) {
        const std::optional<Exact> total = total_by(index, carton, outer);
        if (total) offer(ways, service.caps.empty() ? 0 : one_parcel_by(index), *total);
      };
      for (int carton = 0; carton < std::ssize(batch_.cartons); ++carton) {
        const Carton& box = batch_.cartons[carton];
        if (has(taking & (service.cartons != 0 ? service.cartons : ~listed), carton))
          add_way(box, box.outer.value_or(box.inside));
      }
      if (batch_.cartons.empty() && !alone_) {
        add_way({}, std::nullopt);
      } else if (lines_ == 1 && quantity_ == kUnit && service.cartons == 0 && (taking & ~listed) == 0) {
        add_way({}, units_.empty() ? std::nullopt : std::optional(units_[0]));
      }
    }
    return ways;
  }

 private:
  void add(const Item& item, Quantity quantity) {
    ++lines_;
    quantity_ += quantity;
    milligrams_ += item.grams * quantity;
    microlitres_ += item.millilitres * quantity;
    alone_ = alone_ || item.ships_alone;
    tagged_ = tagged_ || is_tagged(batch_, item);
    if (item.size && quantity % kUnit == 0) {
      units_.insert(units_.end(), std::min<Quantity>(quantity / kUnit, 3), *item.size);
    } else {
      unsized_ = true;
    }
  }

  [[nodiscard]] bool takes(const Carton& carton) const {
    if (alone_ || has(carton.excluded, store_index_)) return false;
    if (carton.max_grams && milligrams_ > 1000 * (*carton.max_grams - carton.tare_grams)) return false;
    const auto [a, b, c] = carton.inside;
    if ((unsized_ || units_.size() > 2) && microlitres_ > a * b * c * 10 * carton.fill_percent) return false;
    for (std::size_t unit = 0; unit < units_.size(); ++unit) {
      if (turns_within(units_[unit], carton.inside).empty()) return false;
      for (std::size_t other = 0; other < unit; ++other) {
        if (!fit_as_a_pair(units_[unit], units_[other], carton.inside)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool may_use(int index) const {
    const Service& service = batch_.services[index];
    return !has(service.excluded, store_index_) &&
           (order_.method == kAny || order_.method == service.method || order_.method == service.further_method) &&
           std::ranges::none_of(batch_.rules, [&](const Rule& rule) {
             return has(rule.services, index) && applies(rule, store_, store_index_, order_) &&
                    (!rule.tagged_items || tagged_);
           });
  }

  [[nodiscard]] HalfDays arrival(const Service& service, HalfDays transit) const {
    if (!service.idle_days) return 2 * day_ + store_.handling + transit;
    int day = day_;
    for (HalfDays left = store_.handling; left > 0;) left -= has(store_.closed_days, ++day) ? 0 : 2;
    while (has(store_.closed_days | *service.idle_days, day)) ++day;
    for (HalfDays left = transit; left > 0;) left -= has(*service.idle_days, ++day) ? 0 : 2;
    return 2 * day;
  }

  [[nodiscard]] std::optional<Exact> total_by(int index, const Carton& carton,
                                              const std::optional<Sides>& outer) const {
    const Service& service = batch_.services[index];
    const auto zone = std::ranges::find_if(service.zones, [this](const Service::Zone& row) {
      return !has(row.excluded, store_index_) && (row.to == kAny || row.to == order_.postcode) &&
             within(row.reach, store_, order_) && row.residential != !order_.residential;
    });
    if (!may_use(index) || zone == service.zones.end()) return std::nullopt;
    const HalfDays late = order_.max_days ? std::max(0, arrival(service, zone->days) - *order_.max_days) : 0;
    const std::optional<Exact> price = price_with_fees(service, zone->zone, carton.tare_grams, outer);
    if (!price || (late > 0 && !order_.late_penalty)) return std::nullopt;
    const Exact fees = once(zone->fee) + once(order_.residential ? service.residential_cost : 0);
    return (*price + fees) * (100 + service.surcharge_percent) / 100 + once(service.parcel_cost) +
           once(zone->parcel_cost) + once(carton.cost) + once(order_.late_penalty.value_or(0)) * late / 2;
  }

  [[nodiscard]] std::optional<Exact> price_with_fees(const Service& service, int zone, std::int64_t tare_grams,
                                                     const std::optional<Sides>& outer) const {
    Sides sides = outer.value_or(Sides{});
    if (const std::int64_t step = service.round_cm; outer && step > 0) {
      for (std::int64_t& side : sides) {
        side = step * std::max<std::int64_t>(
                          1, service.round_nearest ? (2 * side + step) / (2 * step) : (side + step - 1) / step);
      }
    }
    std::ranges::sort(sides, std::greater());
    const std::int64_t microlitres = outer ? 1000 * sides[0] * sides[1] * sides[2] : microlitres_;
    const std::int64_t milligrams = milligrams_ + 1000 * tare_grams;
    std::int64_t billed = milligrams;
    if (microlitres > 1000 * service.dim_above_millilitres.value_or(-1)) {
      const std::int64_t dim = microlitres * service.tenths_of_kg_per_l / 10;
      billed = std::max(billed, service.dim_max_grams ? std::min(dim, 1000 * *service.dim_max_grams) : dim);
    }

    std::map<int, Money> fees;
    for (const Service::SizeRule& rule : service.size_rules) {
      const auto over = [](std::int64_t value, std::optional<std::int64_t> most, int unit) {
        return most && value > *most * unit;
      };
      if (rule.zone.value_or(zone) != zone ||
          !(over(sides[0], rule.longest, 1) || over(sides[1], rule.second, 1) ||
            over(sides[0] + 2 * (sides[1] + sides[2]), rule.length_girth, 1) ||
            over(microlitres, rule.millilitres, 1000) || over(milligrams, rule.grams, 1000))) {
        continue;
      }
      if (rule.forbid) return std::nullopt;
      billed = std::max(billed, 1000 * rule.min_grams);
      fees[rule.group] = std::max(fees[rule.group], rule.fee);
    }
    std::optional<Money> least;
    for (const Service::Price& price : service.prices) {
      if (price.zone == zone && billed <= 1000 * price.max_grams)
        least = std::min(least.value_or(price.cost), price.cost);
    }
    if (!least) return std::nullopt;
    for (const auto& [group, fee] : fees) *least += fee;
    return once(*least);
  }

  const Scenario& batch_;
  const Order& order_;
  const Store& store_;
  int store_index_;
  int day_;
  int lines_ = 0;
  Quantity quantity_ = 0;
  std::int64_t milligrams_ = 0;
  std::int64_t microlitres_ = 0;
  std::vector<Sides> units_;  // that have a size; three of a line stand for more
  bool unsized_ = false;
  bool alone_ = false;
  bool tagged_ = false;
};

}  // namespace

bool within(std::optional<Degrees> reach, const Store& store, const Order& order) {
  return !reach || (store.place && order.place && std::abs(*store.place - *order.place) <= *reach);
}

bool applies(const Rule& rule, const Store& store, int store_index, const Order& order) {
  return !has(rule.excepted, store_index) && (!rule.tagged_orders || order.tagged) &&
         (!rule.beyond || !within(rule.beyond, store, order));
}

bool is_tagged(const Scenario& batch, const Item& item) {
  return item.tagged ||
         std::ranges::any_of(item.parts, [&](const Item::Part& part) { return batch.items[part.item].tagged; });
}

Packings undominated(Packings packings) {
  const Packings all = packings;
  std::erase_if(packings, [&all](const auto& own) {
    return std::ranges::any_of(all, [&own](const auto& other) {
      const auto no_more = [&](int service) {
        return parcels_by(other.first, service) <= parcels_by(own.first, service);
      };
      return other.first != own.first && other.second <= own.second &&
             std::ranges::all_of(std::array{0, 1, 2, 3}, no_more);
    });
  });
  return packings;
}

const Packings& ParcelJudge::as_one_parcel(int store, int day, const std::vector<Quantity>& quantities) {
  const auto [entry, is_new] = parcels_.try_emplace({store, day, quantities});
  if (is_new) entry->second = OneParcelJudge(batch_, order_, store, day, quantities).ways();
  return entry->second;
}

const Packings& ParcelJudge::packings(int store, int day, const std::vector<Quantity>& quantities) {
  static const Packings no_parcels{{0, 0}};
  if (order_.lanes || batch_.services.empty() || std::ranges::max(quantities) == 0) return no_parcels;
  const auto [entry, is_new] = packings_.try_emplace({store, day, quantities});
  for (std::vector<Quantity> first(quantities.size()); is_new && count_up(first, quantities, order_.lines);) {
    std::vector<Quantity> rest = quantities;
    std::ranges::transform(quantities, first, rest.begin(), std::minus());
    for (const auto& [capped, total] : as_one_parcel(store, day, first)) {
      for (const auto& [others, more] : packings(store, day, rest)) offer(entry->second, capped + others, total + more);
    }
  }
  return entry->second;
}

}  // namespace domsolve::scenario
