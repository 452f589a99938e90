#include "domsolve/nights/ahead/item_lines.hpp"

namespace domsolve::nights {

ItemForecast forecast_item(const Outlook& outlook, ItemIndex item) {
  ItemForecast forecast;
  for (const Use& use : outlook.uses[item]) {
    for (const Channel* channel : {&outlook.demand.routed, &outlook.demand.local}) {
      const ProductDemand& demand = channel->products[use.product];
      forecast.lines += demand.lines * outlook.nights;
      forecast.spread += demand.lines * outlook.nights * demand.spread;
    }
  }
  if (forecast.lines > 0) forecast.spread /= forecast.lines;
  return forecast;
}

ItemLines::ItemLines(const Outlook& outlook, const SharedBaskets& shared)
    : outlook_(outlook), shared_(shared), router_(outlook) {}

void ItemLines::start(ItemIndex item, double work, Random& random) {
  item_ = item;
  holdings_ = outlook_.holdings_of(item);
  stores_.clear();
  own_unit_.clear();
  for (const Holding& holding : holdings_) {
    stores_.push_back(holding.store);
    own_unit_.push_back(holding.unit_cost + outlook_.capacity.unit[holding.store]);
  }
  package_.resize(holdings_.size());
  unit_.resize(holdings_.size());
  streams_.clear();
  own_destinations_.clear();
  own_joining_.clear();
  const double lines = forecast_item(outlook_, item).lines / outlook_.nights;
  for (const Use& use : outlook_.uses[item]) {
    for (const Channel* channel : {&outlook_.demand.routed, &outlook_.demand.local}) {
      const double share = channel->products[use.product].lines / lines;
      if (share == 0) continue;
      streams_.push_back({use, channel, share + (streams_.empty() ? 0 : streams_.back().share)});
      if (channel == &outlook_.demand.routed) add_own_baskets(streams_.back(), work * share, random);
    }
  }
  measure(random);
}

void ItemLines::add_own_baskets(Stream& stream, double work, Random& random) {
  const Sales& sales = outlook_.sales;
  const ProductDemand& demand = stream.channel->products[stream.use.product];
  const float chance = std::max(demand.own_place, demand.own_basket);
  if (chance < 0.1F) return;
  const auto count = static_cast<std::uint32_t>(std::clamp(work / shared_.work_of_one() / kThirds, 1.0, 1024.0));
  // A handful of baskets is noisier than the item's lines themselves.
  stream.own_chance = chance * static_cast<float>(count) / static_cast<float>(count + 2);
  stream.own = {size32(own_destinations_), size32(own_destinations_) + count * kThirds};
  for (std::uint32_t basket = 0; basket < stream.own.size(); ++basket) {
    const std::uint32_t own = stream.channel->draw_own(stream.use.product, random);
    const std::uint32_t sale = random.chance(demand.own_basket / chance) ? own : stream.channel->draw_any(random);
    own_destinations_.push_back(random.chance(demand.own_place / chance)
                                    ? outlook_.destinations.draw_in(sales.orders[sales.sales[own].order].region, random)
                                    : outlook_.destinations.at(random.uniform()));
    router_.route(sales.orders[sales.sales[sale].order], sale, own_destinations_.back(), basket / count, random);
    for (const std::uint32_t store : stores_) own_joining_.push_back(router_.joining()[store]);
  }
}

void ItemLines::measure(Random& random) {
  constexpr int kDraws = 64;
  double units = 0;
  double squares = 0;
  double largest = 0;
  double lost = 0;
  for (int draw = 0; draw < kDraws; ++draw) {
    const Stream& stream = draw_stream(random);
    const double drawn = draw_units(stream, outlook_.sales, random) * stream.use.units;
    units += drawn / kDraws;
    squares += drawn * drawn / kDraws;
    largest = std::max(largest, drawn);
    lost += outlook_.lost_unit(stream.channel->products[stream.use.product].price) / stream.use.units / kDraws;
  }
  const auto [lines, spread] = forecast_item(outlook_, item_);
  mean_units_ = static_cast<float>(units);
  mean_lost_unit_ = static_cast<float>(lost);
  most_units_ =
      static_cast<float>(lines * units * (1 + 4 * std::sqrt(spread)) + 4 * std::sqrt(lines * squares) + 2 * largest);
}

const ItemLines::Stream& ItemLines::draw_stream(Random& random) const {
  if (streams_.size() == 1) return streams_.front();
  return *std::ranges::upper_bound(streams_.begin(), streams_.end() - 1, random.uniform(), {}, &Stream::share);
}

// A large line is seldom repeated to the unit.
float ItemLines::draw_units(const Stream& stream, const Sales& sales, Random& random) {
  constexpr float kLarge = 12;
  constexpr double kBlur = 0.4;
  const std::uint32_t product = stream.use.product;
  const float units =
      sales.sales[stream.channel->draw(product, stream.channel->products[product].own_units, random)].units;
  if (units <= kLarge) return units;
  return std::round(units * static_cast<float>(1 + kBlur * (random.uniform() - random.uniform())));
}

// A kit's other parts must be at the same store, and are used up too.
void ItemLines::charge_other_parts(const Stream& stream, float units, std::uint32_t view) {
  for (const KitPart& part : outlook_.sales.products[stream.use.product].parts) {
    if (part.item == item_) continue;
    const float ratio = static_cast<float>(to_units(part.quantity)) / stream.use.units;
    const std::span<const Holding> others = outlook_.holdings_of(part.item);
    const View* const seen = outlook_.views.data() + outlook_.first_view(part.item, view);
    std::size_t other = 0;
    for (std::size_t at = 0; at < holdings_.size(); ++at) {
      while (other < others.size() && others[other].store < holdings_[at].store) ++other;
      if (other < others.size() && others[other].store == holdings_[at].store && seen[other].units >= ratio * units) {
        unit_[at] += ratio * (others[other].unit_cost + seen[other].price);
      } else {
        package_[at] = kNever;
      }
    }
  }
}

std::optional<FutureLine> ItemLines::draw(std::uint32_t third, float units, Random& random) {
  const Stream& stream = units > 0 ? streams_.front() : draw_stream(random);
  const Sales& sales = outlook_.sales;
  const std::uint32_t product = stream.use.product;
  const ProductDemand& demand = stream.channel->products[product];
  FutureLine line{units > 0 ? units : draw_units(stream, sales, random) * stream.use.units};
  line.lost = line.units / stream.use.units * outlook_.lost_unit(demand.price);
  if (stream.channel == &outlook_.demand.local) {
    const StoreIndex store =
        sales.orders[sales.sales[stream.channel->draw(product, demand.own_place, random)].order].only_store;
    const auto found = std::ranges::lower_bound(stores_, std::uint32_t{store});
    if (found == stores_.end() || *found != store) return std::nullopt;
    line.only = static_cast<std::uint32_t>(found - stores_.begin());
    return line;
  }

  std::uint32_t destination = 0;
  const std::size_t count = stores_.size();
  if (stream.own_chance > 0 && random.chance(stream.own_chance)) {
    const std::uint32_t of_third = stream.own.size() / kThirds;
    const std::uint32_t basket = stream.own.begin + third * of_third + random.below(of_third);
    destination = own_destinations_[basket];
    std::copy_n(own_joining_.data() + basket * count, count, package_.begin());
  } else {
    const std::uint32_t basket = shared_.draw(third, random);
    destination = shared_.destination(basket);
    const float* const joining = shared_.joining(basket);
    for (std::size_t at = 0; at < count; ++at) package_[at] = joining[stores_[at]];
  }
  const float* const unit = outlook_.destinations.unit(destination, product);
  const float* const per_kg = outlook_.destinations.per_kg(destination);
  const float kg = sales.products[product].kg;
  const float of_one = 1 / stream.use.units;
  for (std::size_t at = 0; at < count; ++at) {
    const float charge = unit[stores_[at]];
    unit_[at] = is_possible(charge) ? own_unit_[at] + of_one * (charge + kg * per_kg[stores_[at]]) : 0;
    package_[at] = is_possible(charge) ? package_[at] : kNever;
  }
  if (sales.products[product].is_kit) {
    charge_other_parts(stream, line.units, third * kViewsOfThird + random.below(kViewsOfThird));
  } else {
    line.divisible = outlook_.destinations.terms(destination).split == Split::units;
  }
  return line;
}

}  // namespace domsolve::nights
