#include "manual.hpp"

namespace domsolve::cli {
namespace {

// Sets `words` to what may stand at the cursor. Where none match, readline offers file names unless told not to.
std::string command_case(const Command& command, const Command& common) {
  std::vector<Flag> flags = command.flags;
  flags.insert(flags.end(), common.flags.begin(), common.flags.end());
  std::vector<std::string> names{"--help"};
  std::vector<std::string> arguments;
  std::string values;
  for (const Flag& flag : flags) {
    if (flag.is_positional()) {
      arguments.insert(arguments.end(), flag.choices.begin(), flag.choices.end());
      continue;
    }
    names.push_back(flag.long_name());
    if (flag.value_name.empty()) continue;
    std::string pattern = flag.names;
    if (const std::size_t comma = pattern.find(','); comma != std::string::npos) pattern[comma] = '|';
    values += "        " + pattern + ") words='" + join(flag.choices, " ") + "'";
    values += flag.names_file() ? " ;;\n" : " files=no ;;\n";
  }
  return "    " + command.name + ")\n      case $previous in\n" + values + "        *) words='" + join(arguments, " ") +
         "'; [[ $current != -* ]] || words='" + join(names, " ") + "' ;;\n      esac ;;\n";
}

}  // namespace

std::string bash_completion(const std::vector<Command>& commands, const Command& common) {
  std::string script = R"(# shellcheck shell=bash
_domsolve() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command='' words files=yes
  if [[ $current == = ]]; then
    current=''
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  ((COMP_CWORD == 1)) || command=${COMP_WORDS[1]}
  case $command in
)";
  std::string names;
  for (const Command& command : commands) {
    script += command_case(command, common);
    names += command.name + " ";
  }
  return script + "    *) words='" + names + R"(--help --version' files=no ;;
  esac
  [[ $files == yes ]] || compopt +o default 2>/dev/null
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _domsolve domsolve
)";
}

}  // namespace domsolve::cli
