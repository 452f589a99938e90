// What the fuzz targets share. Any exception but InputError ends the run as a finding.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <sstream>
#include <string>
#include <utility>

#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/text.hpp"

// Each target defines this.
void fuzz(const std::string& input);

// NOLINTNEXTLINE(misc-definitions-in-headers): a target is one source file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  domsolve::with_threads(1, [&] { fuzz({reinterpret_cast<const char*>(data), size}); });
  return 0;
}

namespace domsolve {

inline void require(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "finding: " << what << '\n';
  std::abort();
}

inline void require_printable(const std::string& message) {
  require(message == printable(message), "a message has control characters: " + printable(message));
}

// What `read` returns, unless it refuses its input.
template <class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError& error) {
    require_printable(error.what());
    return std::nullopt;
  }
}

inline Batch parse_batch(const std::string& json) {
  std::istringstream input(json);
  return read_batch(input);
}

// The promises of model/batch.hpp.
inline void require_invariants(const Batch& batch) {
  const auto rising = [](const auto& values, const auto& key) {
    return std::ranges::adjacent_find(values, std::greater_equal<>(), key) == values.end();
  };
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    const auto rows = slice(batch.stock, batch.items[item].stock);
    require(rising(rows, [](const StockRow& row) { return std::pair(row.store, row.day); }), "stock is sorted");
    for (const StockRow& row : rows) {
      require(row.item == item && row.store < batch.stores.size() && row.available >= 0 && row.held_back >= 0, "stock");
      require(row.day <= batch.horizon_days, "stock arrives within the horizon");
      require(row.keep == kNone || (row.later == 0 && !batch.items[item].is_kit()), "keep is on the last row");
      for (const KitPart& part : batch.parts_of(item)) {
        const StockIndex held = batch.find_stock(row.store, part.item, row.day);
        require(held != kNone && part.drawn_by(row.available) <= batch.stock[held].available,
                "the parts make the kits");
      }
    }
    require(rising(batch.parts_of(item), &KitPart::item), "parts are sorted");
  }
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    for (const Line& line : slice(batch.lines, batch.orders[order].lines)) {
      require(line.order == order && line.item < batch.items.size() && line.quantity > 0, "lines");
    }
    require(rising(slice(batch.lanes, batch.orders[order].lanes.value_or(Range())), &Lane::store), "lanes are sorted");
  }
  for (const Lane& lane : batch.lanes) {
    require(rising(slice(batch.item_costs, lane.item_costs), &ItemCost::item), "item costs are sorted");
  }
}

// A batch that was accepted is sound, and survives being written and read again.
inline void require_sound(const Batch& batch) {
  require_invariants(batch);
  for (const std::string& warning : batch.warnings) require_printable(warning);
  std::ostringstream first;
  std::ostringstream second;
  write_batch(first, batch);
  write_batch(second, parse_batch(first.str()));
  require(first.str() == second.str(), "the batch changes when it is written and read");
}

}  // namespace domsolve
