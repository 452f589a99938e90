#include "domsolve/builder/warning_log.hpp"

namespace domsolve {
namespace {

// In the order of Warning.
constexpr std::array kHeadings{
    "unknown key, ignored",
    "unknown key, ignored; it is of version 2, so set \"version\": 2 to use it",
    "unknown key, ignored; it is of version 3, so set \"version\": 3 to use it",
    "store matched by ignoring letter case",
    "group matched by ignoring letter case",
    "unknown store, which matches nothing",
    "item matched by ignoring letter case",
    "item that matches several when letter case is ignored, so none",
    "stock kept apart from an ordered item of another letter case",
    "id that differs from another only by a final period or by how a letter is encoded, kept apart",
    "tag that differs from a rule's only in letter case, so the rule does not apply",
    "method that no rate has",
    "method that no service has",
    "service with no zones, which goes nowhere",
    "zone with no prices, so no parcel can go there",
    "ordered item with no weight_kg, taken to weigh nothing",
    "ordered item with neither size_cm nor volume_l, taken to need no room in a carton",
    "rule with neither forbid nor a penalty, which does nothing",
    "assigned_service that is no service's id, ignored",
    "zone of a size rule that its service does not have, which matches nothing",
    "size rule with no threshold or no effect, which does nothing",
    "cartons in a batch with no services, so nothing goes in them",
    "carton whose outer_cm is less than its size_cm, and is billed so",
    "order with neither wait_penalty nor max_days, which would wait days to save a cent",
    "order with no postcode, so no zone row with \"to\" holds for it",
    "store with no postcode, so no zone row with \"from\" holds for it",
    "order with no place (the coordinates lat and lon) though distance matters; domsolve prepare finds places from "
    "postcodes",
    "store with no place (the coordinates lat and lon) though distance matters; domsolve prepare finds places from "
    "postcodes",
    "order with no place (the coordinates lat and lon), so no rate or limit by distance is met; domsolve prepare finds "
    "places",
    "store with no place (the coordinates lat and lon), so no rate or limit by distance is met; domsolve prepare finds "
    "places",
    "quantity rounded to 0.001",
    "stock below 0, counted as 0",
    "line with a quantity of 0 or less, skipped"};

}  // namespace

std::string WarningTally::text(std::string_view heading) const {
  std::string words(heading);
  if (times > 1) words += " (" + std::to_string(times) + " times)";
  const char* separator = ": ";
  for (const std::string& example : examples) {
    (words += separator) += example;
    separator = "; ";
  }
  return times > examples.size() ? words + "; ..." : words;
}

std::vector<std::string> WarningLog::texts() const {
  static_assert(kHeadings.size() == kKinds);
  std::vector<std::string> texts;
  for (std::size_t kind = 0; kind < kKinds; ++kind) {
    if (tallies_[kind].times > 0) texts.push_back(tallies_[kind].text(kHeadings[kind]));
  }
  return texts;
}

bool is_of_kind(std::string_view text, Warning kind) {
  return text.starts_with(kHeadings[static_cast<std::size_t>(kind)]);
}

bool fails_strict(std::string_view text) {
  return !is_of_kind(text, Warning::order_without_place_in_version_1) &&
         !is_of_kind(text, Warning::store_without_place_in_version_1);
}

}  // namespace domsolve
