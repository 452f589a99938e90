// Each service's price for one package, term by term, to hold against a carrier's invoice.
#pragma once

#include <iosfwd>
#include <string>

#include "domsolve/packing/packer.hpp"

namespace domsolve {

struct QuoteRequest {
  struct Goods {
    std::string item;
    Quantity quantity = kUnit;
  };

  std::string store;
  Address to;
  std::optional<Place> place;  // of that address
  bool residential = false;
  Day day = 0;
  std::vector<Goods> goods;
  // In place of goods, a parcel that is already packed. Only a service with cartons of its own puts it in one.
  std::optional<double> kg;
  std::optional<SidesCm> size_cm;
};

struct PackageQuote {
  struct Parcel {
    std::uint32_t service = 0;
    std::int64_t copies = 1;
    std::vector<Content> contents;
    ItemisedBill terms;
  };
  struct OfService {
    std::string refusal;         // why it does not take the package, or empty
    std::uint32_t zone = kNone;  // of its zone_prices
    double days = 0;
    double cost = 0;
    std::vector<Parcel> parcels;
  };

  Batch batch;  // with the package as its last order
  StoreIndex store = 0;
  Day day = 0;  // the store's first open day from the one asked for
  std::optional<double> km;
  bool is_packed = false;           // see QuoteRequest::kg
  std::vector<OfService> services;  // for each of the batch's
  OfService mixed;                  // the cheapest packing, where it takes several services; otherwise no parcels

  [[nodiscard]] const Order& order() const { return batch.orders.back(); }
};

// Fills in what the request lacks of its address and place from an order or a store with the same postcode.
void complete_address(const Batch& batch, QuoteRequest& request);

// Whether the store may serve the address, has the stock or has room under a cap is not asked. Throws InputError for
// an unknown store or item, and for a batch without services.
PackageQuote quote_package(Batch source, const QuoteRequest& request);

void write_quote_text(std::ostream& out, const PackageQuote& quote);
void write_quote_json(std::ostream& out, const PackageQuote& quote);

}  // namespace domsolve
