#include "domsolve/dispatch/headers.hpp"

#include <gtest/gtest.h>

namespace domsolve {
namespace {

TEST(AddressHeaders, AreKnownAsEachSystemSpellsThem) {
  using enum AddressPart;
  using enum Addressee;
  for (const auto& [header, part, whose] : std::vector<std::tuple<std::string, AddressPart, Addressee>>{
           {"Shipping Address1", street, recipient},
           {"ship-postal-code", postcode, recipient},
           {"recipient-name", name, recipient},
           {"buyer-phone-number", phone, customer},
           {"Address 1&2 (Billing)", street, payer},
           {"Last Name (Shipping)", name, recipient},
           {"Delivery Address/Street2", street, recipient},
           {"Delivery Address/Country/Country Code", country, recipient},
           {"partner_shipping_id/city", city, recipient},
           {"Post to county", region, recipient},
           {"Customer", name, customer},
           {"Town", city, unsaid}}) {
    const AddressHeader found = address_header(header).value_or(AddressHeader{});
    EXPECT_EQ(found.part, part) << header;
    EXPECT_EQ(found.whose, whose) << header;
  }
  for (const char* header : {"Shipping", "Shipping Method", "ship-service-level", "Delivery date", "Customer Note",
                             "Lineitem name", "Tax 1 Name", "Billing Status", ""}) {
    EXPECT_FALSE(address_header(header)) << header;
  }
}

}  // namespace
}  // namespace domsolve
