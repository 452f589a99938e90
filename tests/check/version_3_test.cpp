#include <gtest/gtest.h>

#include <functional>
#include <sstream>

#include "check/shop.hpp"
#include "domsolve/check/bill.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/plan_reader.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kBenchBatch = R"({"version": 3,
  "stores": [{"id": "A", "handling_days": 1, "closed_days": [1], "overtime": [{"packages": 0, "penalty": 2}]}, {"id": "B"}],
  "items": [{"id": "mug", "weight_kg": 0.5, "size_cm": [10, 10, 10]}, {"id": "gas", "weight_kg": 0.25, "tags": ["hot"]},
            {"id": "set", "parts": [{"item": "mug", "quantity": 2}, {"item": "gas", "quantity": 1}]},
            {"id": "oar", "weight_kg": 1, "size_cm": [149, 9, 4]}, {"id": "drum", "weight_kg": 1, "ships_alone": true}],
  "cartons": [{"id": "small", "size_cm": [20, 10, 10]},
              {"id": "large", "size_cm": [28, 20, 20], "outer_cm": [29, 20, 20], "tare_kg": 0.25, "cost": 1},
              {"id": "flat", "size_cm": [20, 10, 10]}, {"id": "theirs", "size_cm": [40, 40, 40], "allowed_stores": ["B"]}],
  "services": [
    {"id": "road", "kg_per_l": 0.25, "round_cm": 5, "surcharge": 0.5, "residential_cost": 1, "idle_days": [2, 4],
     "zones": [{"zone": "home", "residential": true, "days": 2, "fee": 1}],
     "prices": [{"zone": "home", "max_kg": 2, "cost": 4}, {"zone": "home", "max_kg": 30, "cost": 6}],
     "size_rules": [{"longest_cm": 100, "fee": 10, "min_kg": 20}, {"longest_cm": 120, "fee": 4},
                    {"longest_cm": 140, "fee": 2, "group": "peak"}, {"name": "girth", "length_girth_cm": 200, "forbid": true}],
     "caps": [{"parcels": 1, "penalty": 0.5}, {"parcels": 3, "each_store": true}]},
    {"id": "air", "cartons": ["flat"], "zones": [{"zone": "all"}], "prices": [{"zone": "all", "max_kg": 5, "cost": 7}]}],
  "rules": [{"name": "no gas", "services": ["air"], "item_tags": ["hot"], "forbid": true}],
  "inventory": [{"store": "A", "item": "mug", "quantity": 5, "unit_cost": 0.25,
                 "keep": [{"units": 3, "penalty": 1}, {"units": 2, "penalty": 10}]},
                {"store": "A", "item": "gas", "quantity": 1}, {"store": "A", "item": "oar", "quantity": 1},
                {"store": "A", "item": "drum", "quantity": 1}],
  "orders": [{"id": "o", "residential": true, "max_days": 5, "late_penalty": 3,
              "lines": [{"item": "set", "quantity": 1}, {"item": "mug", "quantity": 2}, {"item": "oar", "quantity": 1},
                        {"item": "drum", "quantity": 1}]}]})";

// By road, handled on day 2, collected on day 3 and there on day 6. The set is billed for 12 litres: (6 + 2) * 1.5 + 1.
// The oar pays (6 + 10 + 2 + 2) * 1.5, the drum (4 + 2) * 1.5, and four mugs 1.
// Penalties: three parcels are a day late (9), two are beyond the cap (1), overtime (2), and one mug is left (2 + 10).
constexpr const char* kBenchPlan =
    R"({"version": 3, "status": "complete", "model": {"objective": "cost", "split": "lines"},
  "metrics": {"cost": 60, "revenue": 0, "profit": -60, "packages": 1, "parcels": 4, "penalty": 24, "objective": 84,
              "units_ordered": 5, "units_shipped": 5, "units_oversold": 0, "fill": 5},
  "shipments": [{"order": "o", "store": "A", "day": 0, "cost": 60,
    "lines": [{"line": "1", "item": "set", "quantity": 1}, {"line": "2", "item": "mug", "quantity": 2},
              {"line": "3", "item": "oar", "quantity": 1}, {"line": "4", "item": "drum", "quantity": 1}],
    "parcels": [
      {"service": "road", "zone": "home", "carton": "large", "kg": 3, "days": 6, "cost": 13, "lines": [{"line": "1", "quantity": 1}]},
      {"service": "air", "zone": "all", "carton": "flat", "kg": 1, "days": 1, "cost": 7, "lines": [{"line": "2", "quantity": 2}]},
      {"service": "road", "zone": "home", "kg": 20, "days": 6, "cost": 30, "lines": [{"line": "3", "quantity": 1}]},
      {"service": "road", "zone": "home", "kg": 1, "days": 6, "cost": 9, "lines": [{"line": "4", "quantity": 1}]}]}],
  "unfulfilled": []})";

Faults bench_faults(const std::function<void(StoredPlan&)>& edit, std::string_view from = {},
                    std::string_view to = {}) {
  std::string batch(kBenchBatch);
  batch.replace(batch.find(from), from.size(), to);
  std::istringstream file(kBenchPlan);
  StoredPlan stored = read_plan(file);
  edit(stored);
  return resolve_and_check(batch_from(batch), stored).faults;
}

TEST(CheckVersion3, AcceptsAPlanWithEveryKindOfCharge) {
  EXPECT_EQ(bench_faults([](StoredPlan&) {}), Faults{});
  EXPECT_EQ(bench_faults([](StoredPlan& p) { p.parcels[0].kg = p.parcels[0].days = std::nullopt; }), Faults{});
}

TEST(CheckVersion3, FindsEachFaultOfAParcel) {
  const auto cap_price = [](const StoredPrices::CapPrice& price) {
    return [price](StoredPlan& p) { p.prices = StoredPrices{.caps = {price}}; };
  };
  const std::vector<std::pair<std::string, std::function<void(StoredPlan&)>>> edits{
      {R"(no carton "crate")", [](StoredPlan& p) { p.parcels[0].carton = "crate"; }},
      {R"(carton "small" does not take its contents)", [](StoredPlan& p) { p.parcels[0].carton = "small"; }},
      {R"(the store has no carton "theirs")", [](StoredPlan& p) { p.parcels[0].carton = "theirs"; }},
      {R"(service "road" does not carry carton "flat")", [](StoredPlan& p) { p.parcels[0].carton = "flat"; }},
      {R"(service "air" does not carry carton "small")", [](StoredPlan& p) { p.parcels[1].carton = "small"; }},
      {R"(service "air" carries only its own cartons)", [](StoredPlan& p) { p.parcels[1].carton.reset(); }},
      {"parcel 1: it names no carton", [](StoredPlan& p) { p.parcels[0].carton.reset(); }},
      {R"(item "drum" ships alone)", [](StoredPlan& p) { p.parcels[3].carton = "large"; }},
      {R"(item "drum" ships alone)", [](StoredPlan& p) { --p.parcels[3].lines.begin; }},
      {R"(rule "no gas" keeps item "set" off service "air")", [](StoredPlan& p) { --p.parcels[1].lines.begin; }},
      {"parcel 1: days is 3, but should be 6", [](StoredPlan& p) { p.parcels[0].days = 3; }},
      {"parcel 3: kg is 1, but should be 20", [](StoredPlan& p) { p.parcels[2].kg = 1; }},
      {"parcel 3: cost is 36, but should be 30", [](StoredPlan& p) { p.parcels[2].cost = 36; }},
      {R"(cap 1 of service "road" has a price below 0)", cap_price({"road", 1, {}, 0, -1})},
      {R"(service "road" has no cap 3)", cap_price({"road", 3})},
      {R"(service "road" has no cap 2 on its stores together)", cap_price({"road", 2})},
  };
  for (const auto& [fault, edit] : edits) EXPECT_TRUE(mentions(bench_faults(edit), fault));
}

TEST(CheckVersion3, FindsEachLimitThatIsPassed) {
  const std::vector<std::array<std::string, 3>> changes{
      {R"("parcels": 3)", R"("parcels": 2)",
       R"(service "road" from store "A": carries 3 parcels, but its cap 2 allows 2)"},
      {R"(, "penalty": 0.5)", "", R"(service "road": carries 3 parcels, but its cap 1 allows 1)"},
      {R"("parcels": 1,)", R"("parcels": 1, "stores": ["B"],)", "metrics.penalty is 24, but should be 23"},
      {R"("quantity": 5)", R"("quantity": 3)", R"(store "A", item "mug": ships 4, but has 3 in stock)"},
      {R"("A", "item": "gas")", R"("B", "item": "gas")", R"(store "A" has no stock of item "gas")"},
      {R"("quantity": 5)", R"("quantity": 7)", "metrics.penalty is 24, but should be 12"},
      {R"("packages": 0)", R"("packages": 1)", "metrics.penalty is 24, but should be 22"},
      {R"("length_girth_cm": 200)", R"("length_girth_cm": 179)", R"(size rule "girth" of service "road" forbids it)"},
      {R"(, "late_penalty": 3)", "", R"(service "road" does not go there)"},
  };
  for (const auto& [from, to, fault] : changes)
    EXPECT_TRUE(mentions(bench_faults([](StoredPlan&) {}, from, to), fault));
}

TEST(CheckVersion3, ACartonTakesWhatFitsInPairsAndWithinItsFill) {
  const Carton carton{.size_cm = {30, 20, 10}, .tare_kg = 1, .max_kg = 5, .fill = 0.5};
  const auto takes = [&](const std::vector<std::pair<Item, double>>& contents) {
    audit::Goods goods;
    for (const auto& [item, quantity] : contents) goods.add(item, static_cast<Quantity>(quantity * kUnit));
    return audit::takes(carton, goods);
  };
  const auto sized = [](SidesCm sides) { return Item{.volume_l = audit::litres_of(sides), .size_cm = sides}; };
  const Item half = sized({20, 15, 10});
  const Item die = sized({1, 1, 1});
  EXPECT_TRUE(takes({{half, 2}}));
  EXPECT_FALSE(takes({{half, 2}, {die, 1}}));
  EXPECT_FALSE(takes({{half, 1.5}}));
  EXPECT_FALSE(takes({{half, 1}, {Item{.volume_l = 0.1}, 1}}));
  EXPECT_FALSE(takes({{sized({31, 1, 1}), 1}}));
  EXPECT_TRUE(takes({{sized({31, 1, 1}), 0.5}}));
  EXPECT_FALSE(takes({{die, 1}, {sized({21, 11, 6}), 2}}));
  EXPECT_FALSE(takes({{sized({30, 20, 1}), 1}, {die, 1}, {sized({10, 10, 10}), 1}}));
  EXPECT_TRUE(takes({{Item{.weight_kg = 1}, 4}}));
  EXPECT_FALSE(takes({{Item{.weight_kg = 1}, 4.001}}));
}

}  // namespace
}  // namespace domsolve
