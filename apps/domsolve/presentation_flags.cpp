#include "presentation_flags.hpp"

#include <algorithm>
#include <chrono>

#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::cli {
namespace {

std::string readable_text(const std::string& text) {
  if (find_invalid_utf8(text) != std::string_view::npos) throw InputError(in_quotes(text) + " is not UTF-8");
  return std::string(trim(text));
}

std::string calendar_date(const std::string& text) {
  const auto fits = [](char letter, char shape) {
    return shape == '-' ? letter == '-' : letter >= '0' && letter <= '9';
  };
  const auto number = [&text](std::size_t at) { return static_cast<unsigned>(std::stoi(text.substr(at))); };
  if (!std::ranges::equal(text, std::string_view("0000-00-00"), fits) ||
      !(std::chrono::year(std::stoi(text)) / std::chrono::month(number(5)) / std::chrono::day(number(8))).ok()) {
    throw InputError(in_quotes(text) + " is not a date such as 2026-12-21");
  }
  return text;
}

std::string currency_sign(const std::string& text) {
  constexpr std::size_t kLongest = 8;  // bytes
  std::string sign = readable_text(text);
  if (sign.size() > kLongest || sign.find_first_of("0123456789") != std::string::npos) {
    throw InputError(in_quotes(text) + " is neither a code such as EUR nor a sign such as $");
  }
  return sign;
}

}  // namespace

void add_presentation_flags(Command& command, Presentation& presentation) {
  const auto setter = [](std::string& value, std::string (*read)(const std::string&)) {
    return [&value, read](const std::string& text) { value = read(text); };
  };
  command.add({"--title", "TEXT", "The page's heading", setter(presentation.title, readable_text)});
  command.add({"--date", "YYYY-MM-DD", "The date of day 0; days are then shown as dates",
               setter(presentation.date, calendar_date)});
  command.add({"--currency", "CODE", "What the batch's money is in: a code such as EUR, or a sign",
               setter(presentation.currency, currency_sign)});
  command.add_switch("--pounds", presentation.pounds, "Show weights in pounds");
}

}  // namespace domsolve::cli
