// The keys and values of a --config file. What they mean is the parser's business.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "domsolve/model/errors.hpp"

namespace domsolve::cli {

struct ConfigValue {
  std::string text;
  std::string plain_number;  // of a TOML number: 1_000 and 0x3e8 are both "1000"
};

struct ConfigEntry {
  std::vector<std::string> key;  // the sections that hold it, then its name
  std::vector<ConfigValue> values;
};

struct ConfigFile {
  std::string path;
  std::vector<ConfigEntry> entries;  // in the file's order
  std::string warning;
};

// As TOML, or as INI if it is not TOML. Throws InputError or IoError.
ConfigFile read_config_file(const std::string& path);

class NotToml : public InputError {
 public:
  using InputError::InputError;
};

// Both throw InputError, which names the line.
std::vector<ConfigEntry> parse_toml(std::string_view text);
std::vector<ConfigEntry> parse_ini(std::string_view text);

}  // namespace domsolve::cli
