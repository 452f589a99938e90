// Why one order ships as it does. Texts are sentences for people, with ids made printable.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/model/plan.hpp"
#include "domsolve/packing/packer.hpp"
#include "domsolve/report/penalties.hpp"

namespace domsolve {

enum class Cause : std::uint8_t {
  rule,              // the store may not serve the order or the line
  no_stock,          // it never had enough
  arrives_later,     // it has enough only on a later day
  stock_taken,       // it had enough, and other lines got it
  store_capacity,    // one of its capacities is reached
  service_cap,       // a carrier's cap is reached
  costs_no_less,     // nothing is in the way, and nothing would be saved
  penalty,           // nothing is in the way, but penalties outweigh what would be saved
  saving_not_taken,  // nothing is in the way, and it is cheaper: the plan is not optimal
};
inline constexpr std::array<std::string_view, 9> kCauseNames{"rule",          "no_stock",       "arrives_later",
                                                             "stock_taken",   "store_capacity", "service_cap",
                                                             "costs_no_less", "penalty",        "saving_not_taken"};

// One reason that a store, a day or a service was not used.
struct Obstacle {
  struct Taker {
    OrderIndex order = 0;
    Quantity quantity = 0;
  };

  Cause cause = Cause::rule;
  std::string text;
  std::string_view rule;  // the key of the batch that applies
  std::vector<ItemIndex> items;
  std::vector<Taker> takers;  // the largest few
  std::size_t more_takers = 0;
  std::optional<double> price;            // of the stock or capacity, where the plan has prices
  std::uint32_t forbidding_rule = kNone;  // of Batch::rules
  Penalties penalties;                    // by how much each would rise
  bool lasting = false;                   // no later day would be rid of it
  std::optional<Range> days;              // those it holds on, unless that is all of them
  std::optional<double> forgone;          // the money that is given up only to keep `items` for later
};

// A cap on one day, and what the plan sends under it.
struct CapLoad {
  std::uint32_t cap = 0;  // of the service's
  std::int64_t parcels = 0;
  std::int64_t most = 0;
  std::optional<double> price;
  std::string text;
};

// A store that could be thought of for some lines, and why it does not ship them.
struct Alternative {
  StoreIndex store = 0;
  std::optional<double> km;
  Day day = 0;                   // the one that `charge` is for: the cheapest
  std::optional<Charge> charge;  // of those lines from there, were nothing in the way
  bool joins = false;            // they would go in a package that the order has anyway
  bool nearer = false;
  bool cheaper = false;   // in money, or with penalties counted
  bool assigned = false;  // it is the assigned_store of one of them
  std::vector<Obstacle> obstacles;
};

// Parcels that are alike, and why they go by their service.
struct ParcelChoice {
  // What another service, or another carton, would make of the same contents.
  struct Offer {
    std::uint32_t service = 0;
    std::uint32_t zone = kNone;  // of its zone_prices; kNone where it does not go there
    double days = 0;
    std::uint32_t carton = kNone;
    std::optional<Bill> bill;
    Obstacle why_not;
  };

  std::vector<ShippedLine> lines;
  std::int64_t copies = 1;
  std::uint32_t service = 0;
  std::uint32_t zone = 0;  // of its zone_prices
  double days = 0;
  ItemisedBill terms;
  Band band;
  std::optional<double> working_days;  // in transit, where the service counts those
  std::vector<CapLoad> caps;
  std::vector<Offer> others;         // services, cheapest first
  std::vector<Offer> other_cartons;  // those that are smaller, or would cost no more
};

struct Explanation {
  struct Part {
    LineIndex line = 0;
    Quantity quantity = 0;
    double cost = 0;
  };
  struct Package {
    StoreIndex store = 0;
    double cost = 0;
    double package_cost = 0;
    std::optional<double> km;
    std::optional<double> days;
    std::uint32_t method = kNone;
    std::vector<Part> parts;
    std::vector<Alternative> passed_over;  // every nearer, cheaper or assigned store, cheapest first
    Day day = 0;
    std::vector<Obstacle> why_not_sooner;
    Penalties penalties;  // of the steps of limits, what the plan would be spared without it
    std::vector<ParcelChoice> parcels;
    std::string why_several_parcels;
  };
  struct WhySplit {
    std::string text;
    std::vector<Alternative> stores;  // those that hold all that ships
  };
  struct Missing {
    Unfulfilled entry;
    std::string text;
    std::vector<Alternative> stores;  // those that hold the item, or will
    double penalty = 0;               // for leaving its assigned store
  };
  // Stock that would have been used, were it not kept for later.
  struct Kept {
    StoreIndex store = 0;
    std::vector<ItemIndex> items;
    double cost = 0;  // tonight
    bool forecast = false;
  };

  OrderIndex order = 0;
  double cost = 0;
  double penalty = 0;
  double revenue = 0;
  std::vector<Package> packages;
  std::optional<WhySplit> split;
  std::vector<Missing> unfulfilled;
  std::vector<Kept> kept;
  // Only for an order too large to hold against every store: how many each package and missing line was held against.
  std::optional<std::uint32_t> stores_compared;
};

// The order of that id or, failing that, the only one with it in another letter case. Throws InputError otherwise.
OrderIndex find_order(const Batch& batch, std::string_view id);

// The plan must be valid for the batch.
Explanation explain_order(const Batch& batch, const Plan& plan, OrderIndex order);

// Each list of stores, parcels or services is cut to `most_stores`, and says so.
void write_explanation_text(std::ostream& out, const Batch& batch, const Explanation& explanation,
                            std::size_t most_stores);

}  // namespace domsolve
