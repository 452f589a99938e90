// Whether a batch meets what the paper's theorems assume. Each fills a report's name and assumption.
#pragma once

#include "domsolve/solver/rounding/published.hpp"

namespace domsolve {

// The `cost` theorems: the LP ships every order, and no cost is below 0.
PaperReport report_on_full_shipment(const RoundingInput& input, const char* rounding);

// The `profit` theorems: every stock is 0 or at least 3 ln(n |K| / ε) / (ε² (1 - ε)) times the item's largest demand
// by one order. An order is lost with any of n stores: 1, or δ for Remark 1.
PaperReport report_on_deep_stock(const RoundingInput& input, const char* rounding, std::uint32_t stores_at_risk);

}  // namespace domsolve
