// Makes a Batch of records and values from any file format: it validates, tidies up and resolves ids.
#pragma once

#include <memory>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/builder/scalar.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Records and their keys may come in any order. Each goes inside the one that parent_of names, as a line does in its
// order:
//
//   begin(Record::order, 0);  set(Key::id, ...);
//     begin(Record::line, 0);  set(Key::item, ...);  set(Key::quantity, ...);  end();
//   end();
//
// With no record open, set() takes the batch's own keys, such as horizon_days. The batch is of the version that is set,
// or of a later one if it is given that version's keys.
//
// Every member throws InputError, with the place in the words of the namer.
class BatchBuilder {
 public:
  explicit BatchBuilder(SpotNamer namer = json_spot_name);
  ~BatchBuilder();

  // `index` only serves to name the place: a position in a list, or the number of a row.
  void begin(Record record, std::uint32_t index);
  void end();

  // A key of the innermost open record, at most once. A blank value is the same as none.
  void set(Key key, const Scalar& value);
  // States that a list is there, though it may stay empty. An empty `lanes` or `allowed_stores` is not none.
  void declare_list(Key key);
  // One entry of a list of values, such as stores, tags, days or sides.
  void add_to_list(Key key, const Scalar& value);
  // One entry of a lane's `item_costs`.
  void add_item_cost(std::string_view item, const Scalar& cost);
  // Warns of a key that the open record does not have in the batch's version, and suggests what was meant.
  void skip_unknown_key(std::string_view name);

  // Call it once, with no record open.
  Batch finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace domsolve
