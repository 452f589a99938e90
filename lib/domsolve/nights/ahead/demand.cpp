#include "domsolve/nights/ahead/demand.hpp"

#include <bit>
#include <numeric>

#include "domsolve/nights/ahead/statistics.hpp"

namespace domsolve::nights {
namespace {

class ChannelForecaster {
 public:
  ChannelForecaster(const Batch& tonight, const Sales& sales, bool local)
      : tonight_(tonight), sales_(sales), local_(local), places_(local ? size32(tonight.stores) : kRegions) {}

  Channel forecast() {
    channel_.products.resize(sales_.products.size());
    sort_by_product();
    if (channel_.sales.empty()) return std::move(channel_);
    forecast_volume();
    forecast_products();
    weigh_own_lines();
    return std::move(channel_);
  }

 private:
  [[nodiscard]] std::uint32_t place_of(const SoldOrder& order) const {
    return local_ ? std::uint32_t{order.only_store} : order.region;
  }

  void sort_by_product() {
    for (std::uint32_t index = 0; index < sales_.orders.size(); ++index) {
      if ((sales_.orders[index].only_store != kNone) == local_) channel_.orders.push_back(index);
    }
    std::ranges::stable_sort(channel_.orders, {}, [&](std::uint32_t order) { return sales_.orders[order].night; });
    for (const std::uint32_t order : channel_.orders) {
      for (const Sale& sale : slice(sales_.sales, sales_.orders[order].sales))
        ++channel_.products[sale.product].own.end;
    }
    std::uint32_t start = 0;
    for (ProductDemand& product : channel_.products) {
      const std::uint32_t count = product.own.end;
      product.own = {start, start};
      start += count;
    }
    channel_.sales.resize(start);
    for (const std::uint32_t order : channel_.orders) {
      for (std::uint32_t index = sales_.orders[order].sales.begin; index < sales_.orders[order].sales.end; ++index) {
        const Sale& sale = sales_.sales[index];
        ProductDemand& product = channel_.products[sale.product];
        channel_.sales[product.own.end++] = index;
        product.price += (sale.price - product.price) / static_cast<float>(product.own.size());
        channel_.mean_units += static_cast<double>(sale.units) / start;
      }
    }
  }

  // count(order, add) calls add(category) for each thing that the order has.
  template <class Count>
  [[nodiscard]] NightlyCounts count_nights(std::uint32_t nights, std::uint32_t categories, const Count& count) const {
    NightlyCounts counts(nights);
    std::vector<std::uint32_t> entries(categories, kNone);
    for (const std::uint32_t index : channel_.orders) {
      const SoldOrder& order = sales_.orders[index];
      if (order.night >= nights) break;
      auto& night = counts[order.night];
      count(order, [&](std::uint32_t category) {
        if (entries[category] >= night.size() || night[entries[category]].first != category) {
          entries[category] = size32(night);
          night.emplace_back(category, 0);
        }
        night[entries[category]].second += 1;
      });
    }
    return counts;
  }

  static std::vector<double> weights_of(std::uint32_t nights, double decay) {
    std::vector<double> weights(nights, 1);
    for (std::uint32_t night = nights - 1; night-- > 0;) weights[night] = weights[night + 1] * decay;
    return weights;
  }

  // Tonight's batch may hold more or less than a night, so it says what sells and where, but not how much.
  void forecast_volume() {
    const std::uint32_t nights = sales_.past_nights;
    const NightlyCounts orders = count_nights(nights, 1, [](const SoldOrder&, const auto& add) { add(0); });
    const Memory memory = fit_memory(orders, 1, false);
    const std::vector<double> weights = weights_of(nights, memory.decay);
    const double weight = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (const std::uint32_t index : channel_.orders) {
      const SoldOrder& order = sales_.orders[index];
      if (order.night >= nights) break;
      channel_.orders_a_night += weights[order.night] / weight;
      lines_a_night_ += order.sales.size() * weights[order.night] / weight;
    }
    const double mean = std::max(channel_.orders_a_night, 1e-9);
    // One night has no error of its own to show, and is taken to be out by half.
    const double of_one_night = (memory.error / (mean * mean) + 0.25) / nights;
    volume_spread_ = std::min(of_one_night / weight + kLeastVolumeError * kLeastVolumeError, 1.0);

    const auto add_place = [&](const SoldOrder& order, const auto& add) { add(place_of(order)); };
    channel_.place_weights =
        weights_of(nights + 1, fit_memory(count_nights(nights + 1, places_, add_place), places_, true).decay);
  }

  void forecast_products() {
    const std::uint32_t nights = sales_.past_nights + 1;
    const std::uint32_t products = size32(sales_.products);
    const NightlyCounts counts = count_nights(nights, products, [&](const SoldOrder& order, const auto& add) {
      for (const Sale& sale : slice(sales_.sales, order.sales)) add(sale.product);
    });
    const std::vector<double> weights = weights_of(nights, fit_memory(counts, products, true).decay);
    // Scaled so that a weighted count is as noisy as a plain one of its size.
    const double scale = std::accumulate(weights.begin(), weights.end(), 0.0) /
                         std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
    std::vector<double> weighted(products);
    std::array<std::vector<double>, 2> halves{weighted, weighted};
    for (std::uint32_t night = 0; night < nights; ++night) {
      for (const auto& [product, count] : counts[night]) {
        weighted[product] += scale * weights[night] * count;
        halves[2 * night / nights][product] += count;
      }
    }
    std::vector<std::uint32_t> on_sale;
    std::vector<double> sold;
    for (std::uint32_t product = 0; product < products; ++product) {
      const bool stocked = product < tonight_.items.size() && !tonight_.items[product].stock.empty();
      if (!stocked && channel_.products[product].own.empty()) continue;
      on_sale.push_back(product);
      sold.push_back(weighted[product]);
    }
    const std::vector<CountEstimate> estimates = shrink_counts(sold);
    const double drift = squared_drift(halves[0], halves[1]);
    double total = 0;
    for (const CountEstimate& estimate : estimates) total += estimate.mean;
    for (std::size_t at = 0; at < on_sale.size(); ++at) {
      ProductDemand& product = channel_.products[on_sale[at]];
      product.lines = lines_a_night_ * estimates[at].mean / total;
      product.spread = estimates[at].variance / (estimates[at].mean * estimates[at].mean) + drift + volume_spread_;
    }
  }

  void weigh_own_lines() {
    std::vector<Range> groups;
    for (const ProductDemand& product : channel_.products) groups.push_back(product.own);
    const auto sale_at = [&](std::uint32_t member) -> const Sale& { return sales_.sales[channel_.sales[member]]; };
    const double of_units = likeness(groups, 64, [&](std::uint32_t member) {
      return static_cast<std::uint32_t>(std::bit_width(static_cast<std::uint64_t>(2 * sale_at(member).units)));
    });
    const double of_places =
        likeness(groups, places_, [&](std::uint32_t member) { return place_of(sales_.orders[sale_at(member).order]); });
    const std::uint32_t alone = size32(sales_.products);
    const double of_baskets = likeness(groups, alone + 1, [&](std::uint32_t member) {
      // Its most popular companion, since an order may list its lines in any order.
      const Sale& own = sale_at(member);
      std::pair<std::uint32_t, std::uint32_t> companion{0, alone};
      const auto basket = slice(sales_.sales, sales_.orders[own.order].sales);
      for (const Sale& other : basket.first(std::min<std::size_t>(basket.size(), kMostCompanions))) {
        if (other.product == own.product) continue;
        companion = std::max(companion, {channel_.products[other.product].own.size(), other.product});
      }
      return companion.second;
    });
    for (ProductDemand& product : channel_.products) {
      product.own_units = static_cast<float>(own_weight(of_units, product.own.size()));
      product.own_place = static_cast<float>(own_weight(of_places, product.own.size()));
      product.own_basket = static_cast<float>(own_weight(of_baskets, product.own.size()));
    }
  }

  const Batch& tonight_;
  const Sales& sales_;
  bool local_;
  std::uint32_t places_;
  Channel channel_;
  double lines_a_night_ = 0;
  double volume_spread_ = 0;
};

}  // namespace

Demand forecast_demand(const Batch& tonight, const Sales& sales) {
  return {ChannelForecaster(tonight, sales, false).forecast(), ChannelForecaster(tonight, sales, true).forecast()};
}

}  // namespace domsolve::nights
