// What each key of a batch means: its type, its range, and where its value goes.
#pragma once

#include "domsolve/builder/batch_draft.hpp"
#include "domsolve/builder/scalar.hpp"

namespace domsolve {

// A record between its begin and its end. Stores, rates, orders, lines, lanes and inventory rows are filled in place,
// as the last of their kind in the draft; the values here wait for the end of the record.
struct OpenRecord {
  Spot spot;
  std::uint64_t serial = 0;  // counts all records from 1
  KeySet given;
  double lat = 0;
  double lon = 0;
  std::uint32_t item = 0;  // of an entry of `items`, as is the weight
  double weight_kg = 0;
  std::string id;  // of a line
};

// Throws ValueError.
void store_value(BatchDraft& draft, OpenRecord& open, Key key, const Scalar& value);

// The number of the name, with the reference counted.
std::uint32_t refer_to_store(BatchDraft& draft, const Spot& spot, const Scalar& store);
std::uint32_t refer_to_item(BatchDraft& draft, const Spot& spot, const Scalar& item);
double read_money(const Scalar& value);

}  // namespace domsolve
