// A record between its begin and its end, and what its values make together.
#pragma once

#include <variant>

#include "domsolve/builder/batch_draft.hpp"

namespace domsolve {

template <class... Types>
struct PointersTo {
  using Open = std::variant<Types*...>;
  using Written = std::variant<const Types*...>;
};
using RecordTypes = PointersTo<Batch, Store, BatchDraft::InventoryRow, Item, Rate, Order, Line, Lane, Service, ZoneRow,
                               Band, Rule, Carton, PenaltyStep, KitPart, KeepStep, Cap, SizeRule>;

// Most are filled in place, as the last of their kind in the draft; the values here wait for the end of the record.
struct OpenRecord {
  Spot spot;
  RecordTypes::Open record;
  std::uint64_t serial = 0;  // counts all records from 1
  KeySet given;
  double lat = 0;
  double lon = 0;
  Address address;
  std::uint32_t name = 0;  // of an entry of `items`, or the zone of a price row
  Item item;               // its parts are of BatchDraft::parts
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

// Of `size_cm` or `outer_cm`. Throws InputError unless there are three.
SidesCm sides_of(const BatchDraft& draft, const OpenRecord& open, Key key);

// Each is kNone where the record gives none of the values.
std::uint32_t filter_of(BatchDraft& draft, const OpenRecord& open);
std::uint32_t address_of(BatchDraft& draft, OpenRecord& open);
std::uint32_t tags_of(BatchDraft& draft, OpenRecord& open, Key key);

}  // namespace domsolve
