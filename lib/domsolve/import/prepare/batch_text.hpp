// A batch's JSON itself. A Batch has lost `meta`, unknown keys and what reading tidied up, and these must survive.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/index.hpp"

namespace domsolve {

// What the text says of stores and orders, in its own order and whatever its version.
struct BatchSites {
  struct Site {
    std::string postcode, country;
    std::optional<double> lat, lon;
  };
  std::vector<Site> stores, orders;
  std::set<std::string> newer_keys;  // of version 2, other than those of an address
};

// Of a batch that has been read without error.
BatchSites sites_in(const std::string& json, const ReadLimits& limits);

struct BatchEdits {
  using Members = std::map<std::string, std::string, std::less<>>;  // keys with their JSON, to add or replace
  Members batch;
  std::map<std::uint32_t, Members> stores, orders;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Members> lines;  // by order and position, both from 0
};

// Every other key keeps its place and its value, and a fraction its digits. Each record is on a line of its own.
std::string edited(const std::string& json, const BatchEdits& edits, const ReadLimits& limits);

}  // namespace domsolve
