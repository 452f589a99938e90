#include "domsolve/dispatch/headers.hpp"

#include <algorithm>
#include <array>

#include "domsolve/import/cells/words.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kDigits = "0123456789";

struct AddressOwner {
  std::string_view word;
  Addressee whose;
  std::optional<AddressPart> alone;  // what a header of nothing else is
};

// Longer words come before those that they hold.
constexpr auto kAddressOwners = std::to_array<AddressOwner>({
    {"shippingaddress", Addressee::recipient, AddressPart::street},
    {"deliveryaddress", Addressee::recipient, AddressPart::street},
    {"partnershippingid", Addressee::recipient, AddressPart::name},
    {"shipping", Addressee::recipient},
    {"shipto", Addressee::recipient, AddressPart::name},
    {"ship", Addressee::recipient},
    {"deliverto", Addressee::recipient, AddressPart::name},
    {"delivery", Addressee::recipient},
    {"postto", Addressee::recipient, AddressPart::name},
    {"recipient", Addressee::recipient, AddressPart::name},
    {"consignee", Addressee::recipient, AddressPart::name},
    {"billingaddress", Addressee::payer, AddressPart::street},
    {"invoiceaddress", Addressee::payer, AddressPart::street},
    {"billing", Addressee::payer},
    {"billto", Addressee::payer, AddressPart::name},
    {"bill", Addressee::payer},
    {"customer", Addressee::customer, AddressPart::name},
    {"buyer", Addressee::customer, AddressPart::name},
    {"partnerid", Addressee::customer, AddressPart::name},
    {"contact", Addressee::customer},
});

// By AddressPart, as header words without their digits.
constexpr std::array<std::string_view, 9> kAddressWords{
    "name fullname firstname lastname givenname surname familyname contactname attention attn vorname nachname",
    "company companyname organisation organization firma",
    "address addressline addr street streetaddress streetname housenumber houseno apartment suite strasse adresse",
    "city town towncity suburb ort stadt",
    "state statecode statename province provincecode provincename region regioncode county stateorprovince stateid",
    "zip zipcode postcode postalcode plz",
    "country countrycode countryname countryid",
    "phone phonenumber phoneno telephone tel mobile mobileno telefon",
    "email emailaddress"};

constexpr std::string_view kTitleWords =
    "lineitemname productname itemname producttitle itemtitle itemnameitems itemnamesalesorderitem productitemname "
    "orderlinesproductname orderlinesdescription orderlinename itemdescription productdescription bezeichnung title";
constexpr std::string_view kBinWords =
    "bin binname binlocation binno binnumber bincode binid shelf shelflocation picklocation pickface storagebin "
    "storagelocation rack lagerplatz";

std::string without_digits(std::string_view header) {
  std::string word = header_word(header);
  std::erase_if(word, [](char letter) { return kDigits.find(letter) != std::string_view::npos; });
  return word;
}

std::optional<AddressPart> address_part(std::string_view word) {
  const auto* found =
      std::ranges::find_if(kAddressWords, [word](std::string_view words) { return among(words, word); });
  if (found == kAddressWords.end()) return std::nullopt;
  return static_cast<AddressPart>(found - kAddressWords.begin());
}

// In the order of the words.
std::vector<std::size_t> positions_among(const std::vector<std::string>& headers, std::string_view words) {
  std::vector<std::string> plain(headers.size());
  std::ranges::transform(headers, plain.begin(), without_digits);
  std::vector<std::size_t> positions;
  for (const std::string_view word : split(words, ' ')) {
    for (std::size_t position = 0; position < plain.size(); ++position) {
      if (plain[position] == word) positions.push_back(position);
    }
  }
  return positions;
}

}  // namespace

std::optional<AddressHeader> address_header(std::string_view header) {
  const std::string word = without_digits(header);
  if (const std::optional<AddressPart> part = address_part(word)) return AddressHeader{*part, Addressee::unsaid};
  for (const AddressOwner& owner : kAddressOwners) {
    std::string_view rest = word;
    if (rest.starts_with(owner.word)) {
      rest.remove_prefix(owner.word.size());
    } else if (rest.ends_with(owner.word)) {
      rest.remove_suffix(owner.word.size());
    } else {
      continue;
    }
    // Odoo names a field by its path, as in "Customer/Country/Country Code".
    const std::string field = without_digits(header.substr(header.rfind('/') + 1));
    std::optional<AddressPart> part = rest.empty() ? owner.alone : address_part(rest);
    if (!part && std::ranges::count(header, '/') > 1 && field != "name") part = address_part(field);
    if (part) return AddressHeader{*part, owner.whose};
  }
  return std::nullopt;
}

bool speaks_of_a_line(std::string_view header) {
  const std::string word = header_word(header);
  return std::ranges::any_of(split("line item product sku variant vendor serial", ' '),
                             [&word](std::string_view part) { return contains(word, part); });
}

bool names_an_id(std::string_view header) {
  return among(
      "id orderid entityid merchantorderid salesrecordnumber transactionid lineid lineitemid orderitemid orderlineid "
      "orderlinesid itemid",
      header_word(header));
}

std::optional<std::string> line_number_in(std::string_view header) {
  const std::string word = header_word(header);
  const std::size_t first = word.find_first_of(kDigits);
  if (first == std::string::npos || address_header(header) || !speaks_of_a_line(header)) return std::nullopt;
  return word.substr(first, word.find_first_not_of(kDigits, first) - first);
}

std::vector<std::size_t> title_positions(const std::vector<std::string>& headers, bool of_orders) {
  return positions_among(headers, std::string(kTitleWords) + (of_orders ? " description" : " name description"));
}

std::vector<std::size_t> bin_positions(const std::vector<std::string>& headers) {
  return positions_among(headers, kBinWords);
}

std::vector<std::size_t> positions_named(const std::vector<std::string>& headers, std::string_view header) {
  const std::string word = header_word(header);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t position = 0; position < headers.size(); ++position) {
    if (headers[position] == header) exact.push_back(position);
    if (!word.empty() && header_word(headers[position]) == word) alike.push_back(position);
  }
  return exact.empty() ? alike : exact;
}

}  // namespace domsolve
