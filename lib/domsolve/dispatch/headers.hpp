// What the headers that `import` has no use for mean to a store.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

enum class AddressPart : std::uint8_t { name, company, street, city, region, postcode, country, phone, email, other };

// Whose address a header says it is, the likeliest to be the parcel's first.
enum class Addressee : std::uint8_t { recipient, unsaid, customer, payer };

struct AddressHeader {
  AddressPart part = AddressPart::other;
  Addressee whose = Addressee::unsaid;

  // Whether it says where, and not who.
  [[nodiscard]] bool is_place() const { return part >= AddressPart::street && part <= AddressPart::postcode; }
};

// Of "Shipping Address1", "City (Billing)" or "buyer-phone-number".
std::optional<AddressHeader> address_header(std::string_view header);

// Such as "Lineitem discount" or "Rate (Items)".
bool speaks_of_a_line(std::string_view header);
// Such as "Id" or "order-item-id": what a shop's system knows an order or a line by.
bool names_an_id(std::string_view header);
// 2 for "Product Item 2 SKU", in a file that has a row for each order.
std::optional<std::string> line_number_in(std::string_view header);

// The positions of the headers that may be an item's title, the likeliest first. In a file of orders, a bare "Name" is
// the order's or the customer's.
std::vector<std::size_t> title_positions(const std::vector<std::string>& headers, bool of_orders);
std::vector<std::size_t> bin_positions(const std::vector<std::string>& headers);
// Those of the header that a user means by this text.
std::vector<std::size_t> positions_named(const std::vector<std::string>& headers, std::string_view header);

}  // namespace domsolve
