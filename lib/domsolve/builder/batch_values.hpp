// What each key of a batch means: its type, its range, and where its value goes.
#pragma once

#include "domsolve/builder/batch_draft.hpp"
#include "domsolve/builder/scalar.hpp"

namespace domsolve {

// A record between its begin and its end. Most are filled in place, as the last of their kind in the draft; the values
// here wait for the end of the record.
struct OpenRecord {
  Spot spot;
  std::uint64_t serial = 0;  // counts all records from 1
  KeySet given;
  double lat = 0;
  double lon = 0;
  Address address;
  std::uint32_t name = 0;  // of an entry of `items`, or the zone of a price row
  BatchDraft::ItemDetails details;
  BatchDraft::ItemExtras extras;
  Band band;
  std::string id;  // of a line, or the group of a size rule
  std::vector<double> size_cm;
  std::vector<double> outer_cm;
  // Numbers of names. `allowed` is also for `stores`, and `excluded` for `except_stores`.
  std::vector<std::uint32_t> allowed;
  std::vector<std::uint32_t> excluded;
  std::vector<std::uint32_t> tags;  // also for `order_tags`
  std::vector<std::uint32_t> item_tags;
};

// These throw ValueError.
void store_value(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value);
void start_list(BatchDraft& draft, const OpenRecord& open, Key key);
void store_list_entry(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value);

// Of `size_cm` or `outer_cm`. Throws InputError unless there are three.
SidesCm sides_of(const BatchDraft& draft, const OpenRecord& open, Key key);

// The numbers of what a complete record's values make together. Each is kNone where the record gives none of them.
std::uint32_t filter_of(BatchDraft& draft, const OpenRecord& open);
std::uint32_t address_of(BatchDraft& draft, OpenRecord& open);
std::uint32_t tags_of(BatchDraft& draft, OpenRecord& open, Key key);

// The number of the name, with the reference counted.
std::uint32_t refer_to_item(BatchDraft& draft, const Spot& spot, const Scalar& item);
double read_money(const Scalar& value);

}  // namespace domsolve
