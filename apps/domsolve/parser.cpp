#include "parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <filesystem>
#include <map>

#include "config_file.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"
#include "help.hpp"

namespace domsolve::cli {
namespace {

// What was given for one flag, and where, for a message.
struct Given {
  std::string place;
  std::vector<ConfigValue> values;
};
using GivenFlags = std::map<std::string, Given>;  // by long name

const Flag* find_flag(const Command& command, const std::string& long_name) {
  const auto found = std::find_if(command.flags.begin(), command.flags.end(),
                                  [&](const Flag& flag) { return flag.long_name() == long_name; });
  return found == command.flags.end() ? nullptr : &*found;
}

const Command* find_command(const std::vector<Command>& commands, const std::string& name) {
  const auto found =
      std::find_if(commands.begin(), commands.end(), [&](const Command& command) { return command.name == name; });
  return found == commands.end() ? nullptr : &*found;
}

std::string suggestion(const std::string& text, const std::vector<std::string>& known) {
  const std::vector<std::string_view> words(known.begin(), known.end());
  return "; did you mean " + std::string(nearest_word(text, words)) + "?";
}

std::string suggest_flag(const Command& command, const std::string& text) {
  std::vector<std::string> names;
  for (const Flag& flag : command.flags) {
    if (!flag.is_positional()) names.push_back(flag.long_name());
  }
  return suggestion(text, names);
}

// `1_000` is a thousand to a flag that takes a number, and stays as it is to one that takes a name.
void set_value(const Flag& flag, const ConfigValue& value) {
  try {
    flag.set(value.text);
  } catch (const InputError&) {
    if (value.plain_number.empty()) throw;
    flag.set(value.plain_number);
  }
}

void set_flag(const Flag& flag, const Given& given) {
  try {
    if (given.values.size() != 1 && !flag.repeatable) throw InputError("takes one value");
    for (const ConfigValue& value : given.values) set_value(flag, value);
  } catch (const InputError& error) {
    throw InputError(given.place + ": " + error.what());
  }
}

// Early, so that a fault in any other flag is logged in the format asked for.
void set_log_format(const Command& command, const GivenFlags& given, const CommonFlags& common) {
  const auto format = given.find("--log-format");
  if (format == given.end()) return;
  set_flag(*find_flag(command, format->first), format->second);
  configure_log(common.log);
}

CLI::Option* add_to_parser(CLI::App& parser, const Flag& flag) {
  if (flag.value_name.empty()) return parser.add_flag(flag.names);
  CLI::Option* option = parser.add_option(flag.names);
  return flag.is_positional() ? option : option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

// Turns `--orders a b` into `--orders a --orders b`, once the arguments that go by position are all given.
std::vector<std::string> repeat_flags(const Command& command, const std::vector<std::string>& words) {
  auto positions = std::ranges::count_if(command.flags, &Flag::is_positional);
  std::vector<std::string> repeated;
  const Flag* last = nullptr;
  bool awaits_value = false;
  for (const std::string& word : words) {
    if (awaits_value) {
      awaits_value = false;
    } else if (word.size() > 1 && word.front() == '-') {
      last = find_flag(command, word.substr(0, word.find('=')));
      awaits_value = last != nullptr && !last->value_name.empty() && word.find('=') == std::string::npos;
    } else if (positions > 0) {
      --positions;
      last = nullptr;
    } else if (last != nullptr && last->takes_several) {
      repeated.push_back(last->long_name());
    }
    repeated.push_back(word);
  }
  return repeated;
}

GivenFlags read_words(const Command& command, std::vector<std::string> words, const CommonFlags& common) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<CLI::Option*> options;
  options.reserve(command.flags.size());
  for (const Flag& flag : command.flags) options.push_back(add_to_parser(parser, flag));

  std::string fault;
  try {
    std::reverse(words.begin(), words.end());
    parser.parse(words);
  } catch (const CLI::ParseError& error) {
    fault = error.what();
  }

  GivenFlags given;
  for (std::size_t index = 0; index < options.size(); ++index) {
    const Flag& flag = command.flags[index];
    std::vector<std::string> values = options[index]->results();
    if (values.empty()) continue;
    if (!flag.repeatable) values.erase(values.begin(), values.end() - 1);  // the last one wins
    Given& entry = given[flag.long_name()] = {.place = flag.long_name()};
    for (const std::string& value : values) entry.values.push_back({value});
  }
  set_log_format(command, given, common);

  if (!fault.empty()) throw InputError(fault);
  for (const std::string& extra : parser.remaining()) {
    if (extra == "--") continue;
    if (extra.size() > 1 && extra.front() == '-') {
      throw InputError(command.name + " has no flag " + in_quotes(extra) + suggest_flag(command, extra));
    }
    throw InputError("unexpected argument " + in_quotes(extra) + "; usage: " + usage_line(command));
  }
  return given;
}

// A key outside any section is for every subcommand that has such a flag; one under [solve] is for solve.
GivenFlags flags_for(const Command& command, const ConfigFile& file, const std::vector<Command>& commands) {
  GivenFlags given;
  for (const ConfigEntry& entry : file.entries) {
    const std::string place = file.path + ": " + join(entry.key, ".");
    const Command* section = entry.key.size() == 2 ? find_command(commands, entry.key.front()) : nullptr;
    if (entry.key.size() > 1 && section == nullptr) throw InputError(place + ": the section is not a subcommand");

    std::string name = entry.key.back().starts_with("--") ? entry.key.back() : "--" + entry.key.back();
    std::replace(name.begin(), name.end(), '_', '-');
    if (name == "--config") throw InputError(place + ": one file of flags cannot name another");
    const auto has_flag = [&name](const Command& other) { return find_flag(other, name) != nullptr; };
    if (section != nullptr ? !has_flag(*section) : std::none_of(commands.begin(), commands.end(), has_flag)) {
      throw InputError(place + ": no such flag" + suggest_flag(section != nullptr ? *section : command, name));
    }
    if (section == nullptr || section == &command) given[name] = {place, entry.values};
  }
  return given;
}

// Each subcommand guards the inputs that it reads itself, but knows nothing of this one.
void refuse_writing_over(const std::string& config, const Command& command, const GivenFlags& given) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(config, ignored)) return;
  for (const Flag& flag : command.flags) {
    const auto found = given.find(flag.long_name());
    if (!flag.names_output || found == given.end()) continue;
    for (const ConfigValue& output : found->second.values) {
      if (std::filesystem::equivalent(config, output.text, ignored)) {
        throw InputError("will not write " + output.text + ": it is the same file as --config");
      }
    }
  }
}

void set_flags(const Command& command, const std::vector<std::string>& words, const std::vector<Command>& commands,
               CommonFlags& common) {
  GivenFlags given = read_words(command, repeat_flags(command, words), common);
  ConfigFile file;
  if (const auto config = given.find("--config"); config != given.end()) {
    file = read_config_file(config->second.values.front().text);
    GivenFlags from_file = flags_for(command, file, commands);
    if (given.contains("--verbose")) from_file.erase("--quiet");
    given.merge(from_file);
    set_log_format(command, given, common);
    refuse_writing_over(file.path, command, given);
  }
  for (const Flag& flag : command.flags) {
    if (const auto found = given.find(flag.long_name()); found != given.end()) {
      set_flag(flag, found->second);
    } else if (flag.required) {
      throw InputError(flag.long_name() + " is required; usage: " + usage_line(command));
    }
  }
  configure_log(common.log);
  if (!file.warning.empty()) log_warning(file.warning);
}

// Flags may come before the subcommand's name too.
const Command* take_command(std::vector<std::string>& words, const std::vector<Command>& commands) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (const Command* command = find_command(commands, *word)) {
      words.erase(word);
      return command;
    }
    if (!words.front().starts_with('-')) break;
  }
  return nullptr;
}

}  // namespace

Request parse_command_line(std::vector<std::string> words, std::vector<Command>& commands, CommonFlags& common) {
  for (Command& command : commands) add_common_flags(command, common);
  if (!words.empty() && words.front() == "help") words.front() = "--help";
  const auto has_word = [&words](const char* word) {
    const auto flags_end = std::find(words.begin(), words.end(), "--");
    return std::find(words.begin(), flags_end, word) != flags_end;
  };

  const Command* command = take_command(words, commands);
  if (has_word("--help") || has_word("-h")) {
    return {.text = command != nullptr ? command_help(*command) : program_help(commands)};
  }
  if (has_word("--version")) return {.text = version_text()};
  if (command == nullptr) {
    std::vector<std::string> names;
    names.reserve(commands.size());
    for (const Command& known : commands) names.push_back(known.name);
    throw InputError((words.empty() ? "name a subcommand" : in_quotes(words.front()) + " is not a subcommand") + ": " +
                     join(names, ", ") + ". See domsolve --help");
  }
  set_flags(*command, words, commands, common);
  return {.command = command};
}

}  // namespace domsolve::cli
