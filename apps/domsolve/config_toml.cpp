// The only part that uses toml++.
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include "config_file.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::cli {
namespace {

// toml++ takes a frame of the stack for each part of a dotted key, and sets no limit on them.
constexpr std::ptrdiff_t kMostDots = 4096;

std::string at_line(toml::source_position where, std::string_view cause) {
  return "line " + std::to_string(where.line) + ": " + std::string(cause);
}

class Flattener {
 public:
  explicit Flattener(std::string_view text) : text_(text) {}

  void add(const toml::node& node) {
    const toml::array* array = node.as_array();
    if (const toml::table* table = node.as_table()) {
      for (const auto& [name, child] : *table) {
        key_.emplace_back(name.str());
        add(child);
        key_.pop_back();
      }
    } else if (array == nullptr) {
      entries_[node.source().begin] = {key_, {value_of(node)}};
    } else if (array->is_array_of_tables()) {
      for (const toml::node& element : *array) add(element);
    } else {
      add_values(*array, entries_[node.source().begin] = {.key = key_});
    }
  }

  [[nodiscard]] std::vector<ConfigEntry> entries() const {
    std::vector<ConfigEntry> list;
    list.reserve(entries_.size());
    for (const auto& placed : entries_) list.push_back(placed.second);
    return list;
  }

 private:
  // Lists within a list only group its values.
  void add_values(const toml::array& array, ConfigEntry& entry) const {
    for (const toml::node& element : array) {
      if (const toml::array* inner = element.as_array()) {
        add_values(*inner, entry);
      } else {
        entry.values.push_back(value_of(element));
      }
    }
  }

  [[nodiscard]] ConfigValue value_of(const toml::node& node) const {
    if (const auto* string = node.as_string()) return {string->get()};
    if (!node.is_value()) throw InputError(at_line(node.source().begin, "a flag takes a value or a list of values"));
    ConfigValue value{as_written(node.source().begin)};
    if (const auto* integer = node.as_integer()) value.plain_number = std::to_string(integer->get());
    if (const auto* real = node.as_floating_point(); real != nullptr && std::isfinite(real->get())) {
      value.plain_number = format_exact(real->get());
    }
    if (const auto* moment = node.as_date_time(); moment != nullptr && value.text.find(':') == std::string::npos) {
      value.text = (std::ostringstream() << moment->get()).str();  // written with a space
    }
    return value;
  }

  // The order 1.10 is not the order 1.1. toml++ counts columns in characters, from 1.
  [[nodiscard]] std::string as_written(toml::source_position where) const {
    std::size_t at = 0;
    for (toml::source_index line = 1; line < where.line; ++line) at = text_.find('\n', at) + 1;
    for (toml::source_index column = 1; column < where.column; ++column) {
      do ++at;
      while (at < text_.size() && (text_[at] & 0xC0) == 0x80);
    }
    return std::string(text_.substr(at, text_.find_first_of(" \t\r\n,]}#", at) - at));
  }

  std::string_view text_;
  std::vector<std::string> key_;
  std::map<toml::source_position, ConfigEntry> entries_;  // a table is sorted by name, and the file's order counts
};

}  // namespace

std::vector<ConfigEntry> parse_toml(std::string_view text) {
  if (std::ranges::count(text, '.') > kMostDots) throw NotToml("it has too many dots");
  Flattener flattener(text);
  try {
    flattener.add(toml::parse(text));
  } catch (const toml::parse_error& error) {
    throw NotToml(at_line(error.source().begin, error.description()));
  }
  return flattener.entries();
}

}  // namespace domsolve::cli
