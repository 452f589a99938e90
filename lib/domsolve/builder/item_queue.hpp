#pragma once

#include <string_view>
#include <vector>

#include "domsolve/builder/batch_keys.hpp"

namespace domsolve {

struct BatchDraft;

// The items of lines and inventory rows, whose names wait here to be looked up many at a time. One at a time, each
// look-up would wait for memory, and that would take longer than all the rest of reading.
class ItemQueue {
 public:
  // For the last line or inventory row of the draft, which is at that spot.
  void add(BatchDraft& draft, const Spot& spot, std::string_view id);
  // Call it before any other use of the draft's items.
  void flush(BatchDraft& draft);

 private:
  struct Waiting {
    Spot spot;
    std::uint32_t record = 0;    // of the draft's lines or inventory
    std::uint32_t id_begin = 0;  // in ids_
    std::uint32_t id_size = 0;
    std::uint32_t name = 0;
  };

  std::vector<Waiting> waiting_;
  std::vector<char> ids_;
};

}  // namespace domsolve
