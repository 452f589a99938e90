#include "help.hpp"

#include <sstream>
#include <utility>

#include "domsolve/solver/lp/clp.hpp"

namespace domsolve::cli {
namespace {

constexpr std::size_t kPageWidth = 100;

// `label`, then `text` in a column that starts at `indent`.
std::string wrapped(const std::string& label, std::size_t indent, const std::string& text) {
  std::string page;
  std::string line = label;
  if (!label.empty() && label.size() + 2 > indent) page = std::exchange(line, "") + "\n";
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() > indent && line.size() + 1 + word.size() > kPageWidth) page += std::exchange(line, "") + "\n";
    line.resize(line.size() > indent ? line.size() + 1 : indent, ' ');
    line += word;
  }
  return page + line + "\n";
}

std::string example_text(const Example& example) {
  return "  # " + example.purpose + "\n  " + example.command_line + "\n";
}

}  // namespace

std::string usage_line(const Command& command) {
  std::string line = "domsolve " + command.name;
  for (const Flag& flag : command.flags) {
    if (flag.is_positional()) line += flag.required ? " " + flag.names : " [" + flag.names + "]";
    if (!flag.is_positional() && flag.required) line += " " + flag.long_name() + " " + flag.value_name;
  }
  return line + " [flags]";
}

std::string describe(const Flag& flag) {
  if (flag.required || flag.default_text.empty()) return flag.help;
  return flag.help + " (default: " + flag.default_text + ")";
}

std::string program_help(const std::vector<Command>& commands) {
  constexpr std::size_t kSummaryColumn = 12;
  std::string page = "domsolve: " + std::string(kProgramSummary) + "\n\n" +
                     "Usage: domsolve SUBCOMMAND [flags]\n"
                     "       domsolve SUBCOMMAND --help\n"
                     "       domsolve --version\n\nSubcommands:\n";
  for (const Command& command : commands) page += wrapped("  " + command.name, kSummaryColumn, command.summary);
  page += "\nExamples:\n";
  for (const Command& command : commands) {
    if (!command.examples.empty()) page += "  " + command.examples.front().command_line + "\n";
  }
  page += "\nExit codes:\n";
  for (const auto& [code, meaning] : kExitCodeMeanings) {
    page += "  " + std::to_string(static_cast<int>(code)) + "  " + std::string(meaning) + "\n";
  }
  return page;
}

std::string command_help(const Command& command) {
  constexpr std::size_t kHelpColumn = 28;
  std::string page =
      "Usage: " + usage_line(command) + "\n\n" + wrapped("", 0, command.summary + ". " + command.description) + "\n";
  for (const Flag& flag : command.flags) {
    const bool bare = flag.is_positional() || flag.value_name.empty();
    page += wrapped("  " + flag.names + (bare ? "" : " " + flag.value_name), kHelpColumn, describe(flag));
  }
  if (!command.examples.empty()) page += "\nExamples:\n";
  for (const Example& example : command.examples) page += example_text(example);
  return page;
}

std::string version_text() { return "domsolve " DOMSOLVE_VERSION " (CLP " + clp_version() + ")\n"; }

}  // namespace domsolve::cli
