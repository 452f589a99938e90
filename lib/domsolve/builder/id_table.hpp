#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <memory_resource>
#include <string_view>
#include <utility>
#include <vector>

#include "domsolve/model/types.hpp"
#include "domsolve/util/prefetch.hpp"

namespace domsolve {

// Numbers distinct texts from 0, in the order they first appear. It keeps its own copies, in large blocks.
//
// Reading a large batch is mostly waiting for these tables' memory. So a short id is found in a single slot, and a
// caller can ask for that slot ahead of need, which no library's table offers.
class IdTable {
 public:
  struct Entry {
    std::uint32_t index;
    bool is_new;
  };

  Entry add(std::string_view id) {
    const std::uint64_t tag = tag_of(id);
    const std::size_t slot = slot_of(id, tag);
    return slots_[slot].index != kNone ? Entry{slots_[slot].index, false} : Entry{insert(slot, id, tag), true};
  }

  // kNone if it was never added.
  [[nodiscard]] std::uint32_t find(std::string_view id) const { return slots_[slot_of(id, tag_of(id))].index; }

  // Says that the id will soon be added or looked for.
  void prefetch(std::string_view id) const { prefetch_one(&slots_[home_of(tag_of(id))]); }

  [[nodiscard]] std::string_view operator[](std::uint32_t index) const { return ids_[index]; }
  [[nodiscard]] std::uint32_t size() const { return size32(ids_); }

 private:
  // Open addressing with linear probing, at most half full.
  struct Slot {
    std::uint64_t tag = 0;
    std::uint32_t size = 0;
    std::uint32_t index = kNone;
  };

  // The hash of a long id, and all the bytes of one that fits.
  static std::uint64_t tag_of(std::string_view id) {
    if (id.size() > sizeof(std::uint64_t)) return std::hash<std::string_view>{}(id);
    if (id.size() >= sizeof(std::uint32_t)) {
      std::uint32_t head = 0;
      std::uint32_t tail = 0;
      std::memcpy(&head, id.data(), sizeof head);
      std::memcpy(&tail, id.data() + id.size() - sizeof tail, sizeof tail);
      return std::uint64_t{head} << 32 | tail;
    }
    std::uint64_t bytes = 0;
    for (const char byte : id) bytes = bytes << 8 | static_cast<unsigned char>(byte);
    return bytes;
  }

  [[nodiscard]] std::size_t home_of(std::uint64_t tag) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    tag *= kGoldenRatio;
    return (tag ^ tag >> 32) * kGoldenRatio >> shift_;
  }

  // The one that holds the id, or the free one that would.
  [[nodiscard]] std::size_t slot_of(std::string_view id, std::uint64_t tag) const {
    for (std::size_t at = home_of(tag);; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.index == kNone) return at;
      if (slot.tag == tag && slot.size == id.size() && (id.size() <= sizeof tag || ids_[slot.index] == id)) return at;
    }
  }

  std::uint32_t insert(std::size_t slot, std::string_view id, std::uint64_t tag);
  void grow();

  static constexpr unsigned kFirstBits = 4;

  std::pmr::monotonic_buffer_resource bytes_;
  std::vector<std::string_view> ids_;
  std::vector<Slot> slots_ = std::vector<Slot>(1U << kFirstBits);
  unsigned shift_ = 64 - kFirstBits;
};

}  // namespace domsolve
