#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace domsolve {

// A hash map for the few keys that one move touches: nearly free to miss in and to clear, and listed in the order of
// insertion, which keeps runs repeatable.
template <class Key, class Value>
class SparseMap {
 public:
  struct Entry {
    Key key;
    std::uint32_t cell;
    Value value;
  };

  [[nodiscard]] const Value* find(Key key) const {
    const std::uint32_t entry = cells_[cell_of(key)];
    return entry == 0 ? nullptr : &entries_[entry - 1].value;
  }
  [[nodiscard]] Value get(Key key) const {
    const Value* value = find(key);
    return value != nullptr ? *value : Value{};
  }

  Value& operator[](Key key) {
    std::uint32_t cell = cell_of(key);
    if (cells_[cell] == 0) {
      if (4 * entries_.size() > mask_) {
        grow();
        cell = cell_of(key);
      }
      entries_.push_back({key, cell, Value{}});
      cells_[cell] = static_cast<std::uint32_t>(entries_.size());
    }
    return entries_[cells_[cell] - 1].value;
  }

  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

  // Forgets all but the first `count` keys.
  void truncate(std::size_t count) {
    for (; entries_.size() > count; entries_.pop_back()) cells_[entries_.back().cell] = 0;
  }
  void clear() { truncate(0); }

 private:
  [[nodiscard]] std::uint32_t cell_of(Key key) const {
    // Neighbouring keys get neighbouring cells: a line's stock rows then share a cache line or two.
    auto cell = static_cast<std::uint32_t>(key + (((std::uint64_t{key} >> 4) * 0x9e3779b97f4a7c15) >> 40)) & mask_;
    while (cells_[cell] != 0 && entries_[cells_[cell] - 1].key != key) cell = (cell + 1) & mask_;
    return cell;
  }

  void grow() {
    mask_ = 2 * mask_ + 1;
    cells_.assign(std::size_t{mask_} + 1, 0);
    for (std::uint32_t index = 0; index < entries_.size(); ++index) {
      entries_[index].cell = cell_of(entries_[index].key);
      cells_[entries_[index].cell] = index + 1;
    }
  }

  std::uint32_t mask_ = 511;
  std::vector<std::uint32_t> cells_ = std::vector<std::uint32_t>(512);  // the entry's position, from 1
  std::vector<Entry> entries_;
};

}  // namespace domsolve
