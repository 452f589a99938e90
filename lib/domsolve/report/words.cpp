#include "domsolve/report/words.hpp"

#include "domsolve/util/text.hpp"

namespace domsolve {

std::string money_words(double amount) {
  std::string text = format_decimal(amount, std::abs(amount) < 0.01 ? kMoneyDecimals : 2);
  if (text.find('.') == std::string::npos) text += '.';
  text.resize(std::max(text.size(), text.find('.') + 3), '0');
  return text;
}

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

std::string_view reason_words(Reason reason) {
  switch (reason) {
    case Reason::unknown_item:
      return "No inventory row names the item.";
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
      return "the stock that could serve it arrives too late";
    case Reason::too_heavy:
      return "no service takes one unit of it";
    case Reason::not_reached:
      return "the run stopped before it was routed";
    case Reason::not_drawn:
      return "The paper's random rounding left it out.";
  }
  return {};
}

}  // namespace domsolve
