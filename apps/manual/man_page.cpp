#include "help.hpp"
#include "manual.hpp"

namespace domsolve::cli {
namespace {

// As text for roff, in which the hyphens and quotes of a command stay what a shell expects.
std::string escaped(std::string_view text) {
  std::string out = "\\&";
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        out += "\\e";
        break;
      case '-':
        out += "\\-";
        break;
      case '\'':
        out += "\\(aq";
        break;
      case '\n':
        out += "\n\\&";
        break;
      default:
        out += letter;
    }
  }
  return out;
}

std::string flag_entries(const Command& command) {
  std::string entries;
  for (const Flag& flag : command.flags) {
    entries += ".TP\n\\fB" + escaped(flag.names) + "\\fR";
    if (!flag.is_positional() && !flag.value_name.empty()) entries += " \\fI" + escaped(flag.value_name) + "\\fR";
    entries += "\n" + escaped(describe(flag)) + "\n";
  }
  return entries;
}

std::string command_section(const Command& command) {
  std::string section = ".SS " + escaped(usage_line(command)) + "\n" +
                        escaped(command.summary + ". " + command.description) + "\n" + flag_entries(command);
  for (const Example& example : command.examples) {
    section += ".PP\n" + escaped(example.purpose) + ":\n.RS\n.EX\n" + escaped(example.command_line) + "\n.EE\n.RE\n";
  }
  return section;
}

}  // namespace

std::string man_page(const std::vector<Command>& commands, const Command& common) {
  std::string page = ".TH DOMSOLVE 1 \"\" domsolve \"User Commands\"\n.SH NAME\ndomsolve \\- ";
  page += std::string(kProgramSummary) + "\n.SH SYNOPSIS\n";
  for (const Command& command : commands) page += escaped(usage_line(command)) + "\n.br\n";
  page +=
      "domsolve \\-\\-help | \\-\\-version\n"
      ".SH DESCRIPTION\n"
      "A batch holds stores, their stock, shipping rates and orders. A plan says which store sends what for each "
      "order,\n"
      "and how far it can at most be from the best plan. Both are JSON; \\fBdomsolve schema\\fR describes every key.\n"
      "Results go to standard output or to a file that is replaced in one step; logs go to standard error.\n"
      ".SH SUBCOMMANDS\n";
  for (const Command& command : commands) page += command_section(command);
  page += ".SH FLAGS OF EVERY SUBCOMMAND\n" + flag_entries(common) + ".SH EXIT STATUS\n";
  for (const auto& [code, meaning] : kExitCodeMeanings) {
    page += ".TP\n.B " + std::to_string(static_cast<int>(code)) + "\n" + escaped(meaning) + "\n";
  }
  return page;
}

}  // namespace domsolve::cli
