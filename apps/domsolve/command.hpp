// A subcommand as plain data. The parser, the man page and the shell completion are all made from it.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve::cli {

enum class ExitCode : std::uint8_t { done = 0, failure = 1, bad_input = 2, shortage = 3, rejected = 4 };

struct Flag {
  // "--seed" or "-o,--output"; without dashes, as "BATCH", for an argument given by position.
  std::string names;
  std::string value_name;  // empty for a switch, which is set to "true" or "false"
  std::string help;
  // Throws InputError with the cause. The parser adds the name of the flag.
  std::function<void(const std::string&)> set;
  std::string default_text;
  std::vector<std::string> choices;
  bool required = false;
  bool repeatable = false;
  bool takes_several = false;  // values in a row, as a pattern of the shell gives them
  bool names_output = false;   // its value is a file that will be replaced

  [[nodiscard]] bool names_file() const { return value_name.ends_with("FILE") || value_name.ends_with("PLAN"); }
  [[nodiscard]] bool is_positional() const { return names.front() != '-'; }
  [[nodiscard]] std::string long_name() const { return names.substr(names.find(',') + 1); }
};

struct Example {
  std::string purpose;
  std::string command_line;
};

// The numbers that a flag takes.
struct Interval {
  double least = 0;
  double most = 0;
  bool open = false;  // without its two ends
};

// Both throw InputError.
std::uint64_t parse_integer(const std::string& text, std::uint64_t least, std::uint64_t most);
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices);

std::string join(const std::vector<std::string>& words, std::string_view separator);

// The flags write into variables that `run` must keep alive. What a variable holds at first is shown as the default.
// A returned Flag& is good until the next flag is added.
struct Command {
  std::string name;
  std::string summary;  // one line
  std::string description;
  std::vector<Example> examples;
  std::vector<Flag> flags;
  // Throws InputError (exit 2) or any other exception (exit 1). It runs inside with_threads.
  std::function<ExitCode()> run;

  Flag& add(Flag flag);
  // Required unless it has a default.
  Flag& add_argument(const std::string& value_name, std::string& value, const std::string& help);
  Flag& add_switch(const std::string& names, bool& value, const std::string& help);
  // The shell completes file names where value_name ends in "FILE" or "PLAN".
  Flag& add_text(const std::string& names, const std::string& value_name, std::string& value, const std::string& help);
  Flag& add_number(const std::string& names, double& value, Interval range, const std::string& help);
  Flag& add_number(const std::string& names, std::optional<double>& value, Interval range, const std::string& help);

  template <class Integer>
  Flag& add_integer(const std::string& names, Integer& value, std::uint64_t least, std::uint64_t most,
                    const std::string& help) {
    const auto set = [&value, least, most](const std::string& text) {
      value = static_cast<Integer>(parse_integer(text, least, most));
    };
    return add({names, "N", help, set, std::to_string(value)});
  }

  // `words` are in the order of the enum.
  template <class Enum, std::size_t Size>
  Flag& add_choice(const std::string& names, Enum& value, const std::array<std::string_view, Size>& words,
                   const std::string& help) {
    const std::vector<std::string> choices(words.begin(), words.end());
    const auto set = [&value, choices](const std::string& text) {
      value = static_cast<Enum>(parse_choice(text, choices));
    };
    return add({names, join(choices, "|"), help, set, choices[static_cast<std::size_t>(value)], choices});
  }
};

}  // namespace domsolve::cli
