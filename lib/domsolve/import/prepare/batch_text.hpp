// A batch's JSON itself. A Batch has lost `meta`, unknown keys and what reading tidied up, and these must survive.
#pragma once

#include <istream>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/index.hpp"

namespace domsolve {

// Reads a text without a copy of it.
class TextInput : private std::streambuf, public std::istream {
 public:
  explicit TextInput(std::string_view text) : std::istream(this) {
    char* const first = const_cast<char*>(text.data());  // only read
    setg(first, first, first + text.size());
  }
};

// What the text says of stores, orders and stock, in its own order and whatever its version.
struct BatchSites {
  struct Site {
    std::string postcode, country;
    std::optional<double> lat, lon;
  };
  struct Row {
    std::string store, item;
    std::uint32_t steps = 0;                    // of its `keep`
    std::vector<std::uint32_t> forecast_steps;  // their positions
  };
  std::vector<Site> stores, orders;
  std::vector<Row> inventory;
  std::map<std::string, int> newer_keys;  // with their version, from 2 on; not those of an address
};

// Of a batch of that version that has been read without error.
BatchSites sites_in(const std::string& json, int version, const ReadLimits& limits);

struct BatchEdits {
  using Members = std::map<std::string, std::string, std::less<>>;  // keys with their JSON, to add or replace
  Members batch;
  std::map<std::uint32_t, Members> stores, orders;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Members> lines;  // by order and position, both from 0

  struct Keep {
    std::vector<std::uint32_t> dropped;  // positions in the list, sorted
    bool has_others = false;             // so the list stays
    std::string added;                   // the JSON of further steps, with commas between
  };
  std::map<std::uint32_t, Keep> keeps;  // by inventory row
};

// Every other key keeps its place and its value, and a fraction its digits. Each record is on a line of its own.
std::string edited(const std::string& json, const BatchEdits& edits, const ReadLimits& limits);

}  // namespace domsolve
