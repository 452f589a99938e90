#include "domsolve/report/words.hpp"

#include "domsolve/util/text.hpp"

namespace domsolve {

std::string money_words(double amount) {
  constexpr double kMillionthsInACent = 1e4;
  const double cents = std::round(std::round(amount * 1e6) / kMillionthsInACent);
  std::string text = cents == 0 ? format_decimal(amount) : format_decimal(cents / 100, 2);
  if (text.find('.') == std::string::npos) text += '.';
  text.resize(std::max(text.size(), text.find('.') + 3), '0');
  return text;
}

std::string percent_words(double share, int decimals) {
  const std::string text = format_decimal(100 * share, decimals);
  return (text == "0" ? format_decimal(100 * share) : text) + "%";
}

std::string kg_words(double kg) { return format_decimal(kg, 3) + " kg"; }

std::string km_words(double km) { return format_decimal(km, km < 100 ? 1 : 0) + " km"; }

std::string counted(double count, std::string_view noun) {
  return format_decimal(count, 3) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string listed(std::vector<std::string> words, std::size_t more) {
  if (more > 0) words.push_back(std::to_string(more) + " more");
  std::string text;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (index > 0) text += index + 1 == words.size() ? " and " : ", ";
    text += words[index];
  }
  return text;
}

std::string units_words(const Batch& batch, Quantity quantity, ItemIndex item) {
  return format_quantity(quantity) + " x " + printable(batch.items[item].id);
}

std::string service_words(const Batch& batch, std::uint32_t service) {
  return printable(batch.methods[batch.services[service].name]);
}

std::string carton_words(const Batch& batch, std::uint32_t carton) {
  return carton == kNone ? "" : " in carton " + printable(batch.cartons[carton].id);
}

std::string_view reason_label(Reason reason) {
  switch (reason) {
    case Reason::unknown_item:
      return "unknown item";
    case Reason::out_of_stock:
      return "out of stock";
    case Reason::no_route:
      return "no store with stock may send it";
    case Reason::needs_split:
      return "would have to be split";
    case Reason::stock_contended:
      return "too little stock left";
    case Reason::store_capacity:
      return "stores at capacity";
    case Reason::service_cap:
      return "carriers at their caps";
    case Reason::order_incomplete:
      return "held with the rest of its order";
    case Reason::unprofitable:
      return "would ship at a loss";
    case Reason::arrives_late:
      return "stock arrives too late";
    case Reason::too_heavy:
      return "too heavy or too large";
    case Reason::not_reached:
      return "the run was stopped";
    case Reason::not_drawn:
      return "left out by random rounding";
  }
  return {};
}

std::string_view reason_words(Reason reason) {
  switch (reason) {
    case Reason::unknown_item:
      return "The inventory does not list the item.";
    case Reason::out_of_stock:
      return "No store has any to ship.";
    case Reason::no_route:
      return "No store that has the item may serve the line.";
    case Reason::needs_split:
      return "Only a looser split could ship it, in full or in part.";
    case Reason::stock_contended:
      return "Too little is left at the stores that may serve it.";
    case Reason::store_capacity:
      return "The stores that still have it are at capacity.";
    case Reason::order_incomplete:
      return "It is held back with the rest of its order.";
    case Reason::unprofitable:
      return "The plan found no way to ship it at a profit.";
    case Reason::arrives_late:
      return "The stock that could serve it arrives past the horizon, or too late for the order's promise.";
    case Reason::too_heavy:
      return "No service takes one unit of it.";
    case Reason::not_reached:
      return "The run was stopped before it was routed.";
    case Reason::service_cap:
      return "The services that could carry it are at their caps.";
    case Reason::not_drawn:
      return "The paper's random rounding left it out.";
  }
  return {};
}

std::string_view cause_label(AssignmentReport::Cause cause) {
  constexpr std::array<std::string_view, AssignmentReport::kCauseNames.size()> kLabels{
      "too little stock", "over capacity", "against a rule", "would split the order"};
  return kLabels[static_cast<std::size_t>(cause)];
}

std::string_view cause_words(AssignmentReport::Cause cause) {
  switch (cause) {
    case AssignmentReport::Cause::oversold:
      return "The store has too little, once earlier orders have theirs.";
    case AssignmentReport::Cause::over_capacity:
      return "The store has the stock, but may send no more.";
    case AssignmentReport::Cause::not_allowed:
      return "A rule keeps the store from the line, or nothing carries it from there.";
    case AssignmentReport::Cause::splits_order:
      return "It would split the order in a way that its terms do not allow.";
  }
  return {};
}

}  // namespace domsolve
