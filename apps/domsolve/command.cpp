#include "command.hpp"

#include <algorithm>
#include <charconv>

#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::cli {
namespace {

double parse_within(const std::string& text, Interval range) {
  const std::optional<double> number = parse_number(text);
  const auto inside = [range](double x) {
    return range.open ? x > range.least && x < range.most : x >= range.least && x <= range.most;
  };
  if (number && inside(*number)) return *number;
  throw InputError(in_quotes(text) + " is not a number " + (range.open ? "above " : "from ") +
                   format_decimal(range.least) + (range.open ? " and below " : " to ") + format_decimal(range.most));
}

bool parse_switch(const std::string& text) {
  const std::string word = fold_case(text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  throw InputError(in_quotes(text) + " is not true or false");
}

}  // namespace

std::uint64_t parse_integer(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error == std::errc() && stop == end && number >= least && number <= most) return number;
  throw InputError(in_quotes(text) + " is not a whole number from " + std::to_string(least) + " to " +
                   std::to_string(most));
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), text);
  if (found == choices.end()) throw InputError(in_quotes(text) + " is not one of " + join(choices, ", "));
  return static_cast<std::size_t>(found - choices.begin());
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(&word == words.data() ? "" : separator).append(word);
  return text;
}

Flag& Command::add(Flag flag) { return flags.emplace_back(std::move(flag)); }

Flag& Command::add_argument(const std::string& value_name, std::string& value, const std::string& help) {
  Flag& flag = add_text(value_name, "FILE", value, help);
  flag.required = value.empty();
  return flag;
}

Flag& Command::add_switch(const std::string& names, bool& value, const std::string& help) {
  return add({names, "", help, [&value](const std::string& text) { value = parse_switch(text); }});
}

Flag& Command::add_text(const std::string& names, const std::string& value_name, std::string& value,
                        const std::string& help) {
  const auto set = [&value, is_file = Flag{.value_name = value_name}.names_file()](const std::string& text) {
    if (is_file && text.empty()) throw InputError("the file name is empty");
    value = text;
  };
  return add({names, value_name, help, set, value});
}

Flag& Command::add_number(const std::string& names, double& value, Interval range, const std::string& help) {
  const auto set = [&value, range](const std::string& text) { value = parse_within(text, range); };
  return add({names, "X", help, set, format_decimal(value)});
}

Flag& Command::add_number(const std::string& names, std::optional<double>& value, Interval range,
                          const std::string& help) {
  return add({names, "X", help, [&value, range](const std::string& text) { value = parse_within(text, range); }});
}

}  // namespace domsolve::cli
