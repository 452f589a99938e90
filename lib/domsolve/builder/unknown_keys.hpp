// The keys of a batch that no record has: warned of once each, with the nearest known key.
#pragma once

#include <array>
#include <string>

#include "domsolve/builder/open_record.hpp"

namespace domsolve {

class UnknownKeys {
 public:
  // Throws InputError if the record has had this key already.
  void add(BatchDraft& draft, const OpenRecord& open, std::string_view name);
  // Adds the warnings. It waits for the end, since the nearest key depends on the version.
  void warn(BatchDraft& draft) const;
  // Words that point at an unknown key of the record that may be meant for `missing`, or none.
  [[nodiscard]] std::string hint(const OpenRecord& open, Key missing, int version) const;

 private:
  // For each kind of record and each key, the serial of the last record that had it.
  std::array<Names<std::uint64_t>, kRecordCount> seen_;
  std::vector<std::pair<Spot, std::string>> examples_;
};

}  // namespace domsolve
