// Makes a Batch of records and values from any file format: it validates, tidies up and resolves ids.
#pragma once

#include <memory>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/builder/scalar.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Records and their keys may come in any order. Lines and lanes go inside their order:
//
//   begin(Record::order, 0);  set(Key::id, ...);
//     begin(Record::line, 0);  set(Key::item, ...);  set(Key::quantity, ...);  end();
//   end();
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
  // States that a list is there, though it may stay empty. That matters for `lanes` and `allowed_stores`.
  void declare_list(Key key);
  // One entry of `allowed_stores` or `excluded_stores`.
  void add_store_to(Key key, const Scalar& store);
  // One entry of a lane's `item_costs`.
  void add_item_cost(std::string_view item, const Scalar& cost);
  // Warns of a key that the open record does not have, and suggests the nearest.
  void skip_unknown_key(std::string_view name);

  // Call it once, with no record open.
  Batch finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace domsolve
