#include "domsolve/builder/batch_keys.hpp"

#include "domsolve/builder/batch_fields.hpp"

namespace domsolve {
namespace {

std::string entry_name(Record record, std::uint32_t index) {
  const std::string list(key_name(key_of(record)));
  return record == Record::order_defaults ? list : list + '[' + std::to_string(index) + ']';
}

}  // namespace

std::span<const Key> keys_of(Record record) { return layout_of(record).keys.all(); }

int version_of(Record record, Key key) { return layout_of(record)[key].version; }

Key find_key(Record record, std::string_view name) {
  for (const Key key : keys_of(record)) {
    if (key_name(key) == name) return key;
  }
  return Key::none;
}

std::optional<Record> record_under(Record parent, Key key) {
  const BatchField& field = layout_of(parent)[key];
  return field.holds_records() ? std::optional(field.inner) : std::nullopt;
}

Key key_of(Record record) { return layout_of(record).key; }

Record parent_of(Record record) { return layout_of(record).parent; }

std::string json_spot_name(const Spot& spot) {
  if (spot.record == Record::batch) return std::string(key_name(spot.key));
  std::string text = entry_name(spot.record, spot.index);
  if (parent_of(spot.record) != Record::batch) text = entry_name(parent_of(spot.record), spot.parent) + '.' + text;
  if (spot.key != Key::none) (text += '.') += key_name(spot.key);
  return text;
}

}  // namespace domsolve
