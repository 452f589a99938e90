#include "domsolve/report/explain/parcel_words.hpp"

#include <algorithm>

#include "domsolve/report/fees.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::string weight_sentence(const Batch& batch, const ParcelChoice& parcel, std::size_t most_named) {
  const ItemisedBill& terms = parcel.terms;
  std::vector<std::string> contents;
  for (const ShippedLine& part : std::span(parcel.lines).first(std::min(most_named, parcel.lines.size()))) {
    contents.push_back(units_words(batch, part.quantity, batch.lines[part.line].item));
  }
  std::string text = "It holds " + listed(contents, parcel.lines.size() - contents.size()) + ", and weighs " +
                     kg_words(terms.measures.kg) + (terms.bill.carton == kNone ? "" : " with its carton");
  if (less_than(terms.measures.kg, terms.bill.kg)) {
    text +=
        ", but is billed as " + kg_words(terms.bill.kg) +
        (terms.min_kg_rule == kNone ? " for its " + counted(terms.measures.litres, "litre")
                                    : " by " + fee_words(batch.services[parcel.service], {.rule = terms.min_kg_rule}));
  }
  return text + ".";
}

std::string price_sentence(const Service& service, const ParcelChoice& parcel) {
  const ItemisedBill& terms = parcel.terms;
  std::vector<std::string> extras;
  for (const ParcelFee& fee : fees_of(terms)) {
    extras.push_back(money_words(fee.amount) + " for " + fee_words(service, fee));
    if (fee.rule != kNone) extras.back() += " (" + threshold_words(service.size_rules[fee.rule], terms.measures) + ")";
  }
  const double surcharges = terms.surcharge + terms.service_parcel_cost + terms.zone_parcel_cost;
  if (less_than(0, surcharges)) extras.push_back(money_words(surcharges) + " in surcharges");
  if (terms.carton_cost != 0) extras.push_back(money_words(terms.carton_cost) + " for the carton");
  return "That is in the band up to " + kg_words(parcel.band.max_kg) + ", at " + money_words(parcel.band.cost) +
         (extras.empty() ? "" : " plus " + listed(extras)) + ".";
}

}  // namespace

std::vector<std::string> parcel_sentences(const Batch& batch, const ParcelChoice& parcel, std::size_t most_named) {
  std::vector<std::string> sentences{weight_sentence(batch, parcel, most_named),
                                     price_sentence(batch.services[parcel.service], parcel)};
  if (parcel.terms.bill.carton == kNone && !batch.cartons.empty()) {
    sentences.emplace_back(batch.items[batch.lines[parcel.lines.front().line].item].ships_alone
                               ? "It has no carton, since the item ships alone."
                               : "It has no carton, since no ordinary carton of the store takes it.");
  }
  if (parcel.working_days) {
    sentences.push_back("It takes " + counted(*parcel.working_days, "working day") +
                        " once collected, and arrives on day " + format_decimal(parcel.days) + ".");
  }
  for (const CapLoad& cap : parcel.caps) sentences.push_back(cap.text);
  return sentences;
}

}  // namespace domsolve
