#include "domsolve/builder/unknown_keys.hpp"

#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Further keys are only counted, so that no input can fill memory with what is ignored anyway.
constexpr std::uint32_t kMostRemembered = 10'000;

std::string_view nearest_key(Record record, std::string_view name, int version) {
  std::vector<std::string_view> names;
  for (const Key key : keys_of(record)) {
    if (version_of(record, key) <= version) names.push_back(key_name(key));
  }
  return nearest_word(name, names);
}

std::string describe(const BatchDraft& draft, const Spot& spot, std::string_view name) {
  return in_quotes(name) + (spot.record == Record::batch ? " at the top level" : " in " + draft.name(spot));
}

}  // namespace

void UnknownKeys::add(BatchDraft& draft, const OpenRecord& open, std::string_view name) {
  Names<std::uint64_t>& seen = seen_[static_cast<std::size_t>(open.spot.record)];
  const int version = version_of(open.spot.record, find_key(open.spot.record, name));
  const Warning kind = version == 0   ? Warning::unknown_key
                       : version == 2 ? Warning::key_of_version_2
                                      : Warning::key_of_version_3;
  if (const std::uint32_t index = seen.ids.find(name); index != kNone) {
    if (seen.facts[index] == open.serial) throw InputError(describe(draft, open.spot, name) + ": " + kRepeatedKey);
    seen.facts[index] = open.serial;
    return draft.warnings.add_again(kind);
  }
  if (seen.ids.size() < kMostRemembered && name.size() <= kMaxIdBytes) seen.facts[seen.add(name)] = open.serial;
  if (version > 0) return draft.warnings.add(kind, [&] { return describe(draft, open.spot, name); });
  if (examples_.size() == WarningLog::kMostExamples) return draft.warnings.add_again(Warning::unknown_key);
  examples_.emplace_back(open.spot, name.substr(0, kMaxIdBytes));
}

void UnknownKeys::warn(BatchDraft& draft) const {
  for (const auto& example : examples_) {
    draft.warnings.add(Warning::unknown_key, [&] {
      const auto& [spot, name] = example;
      if (spot.record == Record::order_defaults && find_key(Record::order, name) != Key::none) {
        return describe(draft, spot, name) + " (each order must give its own)";
      }
      return describe(draft, spot, name) + " (the nearest known key is " +
             in_quotes(nearest_key(spot.record, name, draft.batch.version)) + ')';
    });
  }
}

std::string UnknownKeys::hint(const OpenRecord& open, Key missing, int version) const {
  const Names<std::uint64_t>& seen = seen_[static_cast<std::size_t>(open.spot.record)];
  if (open.spot.record == Record::batch && seen.ids.find("shipments") != kNone) return "; this is a plan, not a batch";
  std::vector<std::string_view> candidates;
  for (std::uint32_t index = 0; index < seen.ids.size(); ++index) {
    if (seen.facts[index] == open.serial &&
        nearest_key(open.spot.record, seen.ids[index], version) == key_name(missing)) {
      candidates.push_back(seen.ids[index]);
    }
  }
  if (candidates.empty()) return "";
  return "; is " + in_quotes(nearest_word(key_name(missing), candidates)) + " meant for it?";
}

}  // namespace domsolve
