#include <ostream>

#include "domsolve/quote/quote.hpp"
#include "domsolve/report/fees.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kLabelWidth = 44;
constexpr std::size_t kAmountWidth = 10;

void write_term(std::ostream& out, const std::string& label, double amount) {
  const std::string money = money_words(amount);
  const std::size_t used = label.size() + money.size();
  out << "    " << label << std::string(used < kLabelWidth + kAmountWidth ? kLabelWidth + kAmountWidth - used : 2, ' ')
      << money << '\n';
}

std::string goods_words(const PackageQuote& quote, std::span<const Content> contents) {
  std::vector<std::string> words;
  for (const auto [line, quantity] : contents) {
    words.push_back(format_quantity(quantity) + " of " + printable(quote.batch.items[quote.batch.lines[line].item].id));
  }
  return listed(words);
}

void write_measures(std::ostream& out, const Service& service, const ItemisedBill& terms) {
  const Measures& measures = terms.measures;
  out << "    ";
  if (measures.sides) {
    const auto [longest, second, shortest] = *measures.sides;
    out << format_decimal(longest, 2) << " x " << format_decimal(second, 2) << " x " << format_decimal(shortest, 2)
        << " cm, ";
  }
  if (measures.litres > 0) out << counted(measures.litres, "litre") << ", ";
  out << "real " << kg_words(measures.kg);
  if (measures.dim_kg > 0) out << ", dim " << kg_words(measures.dim_kg);
  out << ", billed " << kg_words(terms.bill.kg);
  if (terms.min_kg_rule != kNone)
    out << " as the least under " << in_quotes(size_rule_name(service, terms.min_kg_rule));
  out << '\n';
}

void write_parcel(std::ostream& out, const PackageQuote& quote, const PackageQuote::Parcel& parcel,
                  bool names_service) {
  const Batch& batch = quote.batch;
  const Service& service = batch.services[parcel.service];
  const ItemisedBill& terms = parcel.terms;
  out << "  " << counted(static_cast<double>(parcel.copies), "parcel");
  if (names_service) out << " by " << printable(batch.methods[service.name]);
  if (!quote.is_packed) out << (parcel.copies > 1 ? ", each with " : " with ") << goods_words(quote, parcel.contents);
  if (terms.bill.carton != kNone) out << ", in carton " << printable(batch.cartons[terms.bill.carton].id);
  if (terms.bill.carton == kNone && !batch.cartons.empty() && !quote.is_packed) out << ", bare";
  out << '\n';
  write_measures(out, service, terms);

  const Band& band = service.zone_prices[quote.services[parcel.service].zone].bands[terms.bill.band];
  write_term(out, "price up to " + kg_words(band.max_kg), terms.price);
  for (const auto [rule, amount] : terms.size_fees)
    write_term(out, "fee for " + in_quotes(size_rule_name(service, rule)), amount);
  const std::array<std::pair<std::string, double>, 6> others{
      {{"zone fee", terms.zone_fee},
       {"residential", terms.residential_cost},
       {"surcharge of " + format_decimal(100 * service.surcharge) + "%", terms.surcharge},
       {"parcel cost of the service", terms.service_parcel_cost},
       {"parcel cost of the zone", terms.zone_parcel_cost},
       {"carton", terms.carton_cost}}};
  for (const auto& [label, amount] : others) {
    if (amount != 0) write_term(out, label, amount);
  }
  write_term(out, parcel.copies > 1 ? "each parcel" : "parcel", terms.bill.charge.cost);
}

}  // namespace

void write_quote_text(std::ostream& out, const PackageQuote& quote) {
  const Batch& batch = quote.batch;
  out << "From " << printable(batch.stores[quote.store].id) << " to "
      << printable(batch.address(quote.order().address).postcode);
  if (quote.order().residential) out << ", residential";
  if (quote.km) out << ", " << km_words(*quote.km);
  out << ", leaving on day " << static_cast<int>(quote.day) << ".\n";
  for (std::size_t index = 0; index < quote.services.size(); ++index) {
    const Service& service = batch.services[index];
    const PackageQuote::OfService& own = quote.services[index];
    out << '\n' << printable(batch.methods[service.name]) << ": ";
    if (!own.refusal.empty()) {
      out << "no price: " << own.refusal << ".\n";
      continue;
    }
    out << money_words(own.cost) << " in zone " << printable(service.zone_prices[own.zone].name) << ", arriving on day "
        << format_decimal(own.days) << '\n';
    for (const PackageQuote::Parcel& parcel : own.parcels) write_parcel(out, quote, parcel, false);
  }
  if (quote.mixed.parcels.empty()) return;
  out << "\nSeveral services together: " << money_words(quote.mixed.cost) << '\n';
  for (const PackageQuote::Parcel& parcel : quote.mixed.parcels) write_parcel(out, quote, parcel, true);
}

}  // namespace domsolve
