#include "config_file.hpp"

#include "domsolve/files/input_file.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::cli {
namespace {

std::string read_text(const std::string& path) {
  constexpr std::streamsize kMostBytes = 1 << 20;
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  InputFile file(path);
  std::string text(kMostBytes, '\0');
  text.resize(static_cast<std::size_t>(file.stream().read(text.data(), kMostBytes).gcount()));
  if (text.size() == kMostBytes || text.find('\0') != std::string::npos) {
    throw InputError(path + ": not a file of flags in UTF-8");
  }
  return text.substr(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

std::vector<ConfigEntry> parse(std::string_view text, const std::string& path, std::string& warning) {
  // The two differ on a file that is both only in that INI has no escapes: "C:\temp" holds no tab.
  if (fold_case(path).ends_with(".ini") && text.find('\\') != std::string_view::npos) return parse_ini(text);
  try {
    return parse_toml(text);
  } catch (const NotToml& error) {
    if (fold_case(path).ends_with(".toml")) warning = path + " is not TOML, so it is read as INI: " + error.what();
  }
  return parse_ini(text);
}

}  // namespace

ConfigFile read_config_file(const std::string& path) {
  const std::string text = read_text(path);
  ConfigFile file{.path = path};
  try {
    file.entries = parse(text, path, file.warning);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
  // INI's name for what is outside any section.
  for (ConfigEntry& entry : file.entries) {
    if (entry.key.size() > 1 && fold_case(entry.key.front()) == "default") entry.key.erase(entry.key.begin());
  }
  return file;
}

}  // namespace domsolve::cli
