// Many nights of orders against one delivery of stock, after twice as many nights of history.
#pragma once

#include "domsolve/generate/catalogue.hpp"
#include "domsolve/generate/network.hpp"

namespace domsolve {

inline constexpr std::uint32_t kHistoryPerNight = 2;

// Gives the orders, which are settings.orders for each night from the oldest, their `placed`.
void date_orders(Batch& batch, const GenerateSettings& settings);

// Stock that a buyer would order from the history alone, and a dear supplier that has everything. So every policy can
// ship all orders, and they differ only in cost.
void stock_for_season(Batch& batch, const Network& network, const std::vector<std::uint32_t>& case_sizes,
                      const GenerateSettings& settings, Random& random);

}  // namespace domsolve
