// Vectors of many megabytes. Touching such memory for the first time, and then at random, costs more than filling it,
// unless it comes in the processor's large pages.
#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

namespace domsolve {

// Only a hint, which does nothing for a small block or where the system has no such pages.
void prefer_large_pages(void* start, std::size_t bytes);

// Moves the values to a block with room for exactly that many, which must be no fewer than there are.
template <class T>
void set_capacity(std::vector<T>& values, std::size_t capacity) {
  if (values.capacity() == capacity) return;
  std::vector<T> moved;
  moved.reserve(capacity);
  prefer_large_pages(moved.data(), capacity * sizeof(T));
  moved.assign(std::make_move_iterator(values.begin()), std::make_move_iterator(values.end()));
  values.swap(moved);
}

// A vector of so many default values, for one that is read at random.
template <class Vector>
Vector large(std::size_t count) {
  Vector values;
  set_capacity(values, count);
  values.resize(count);
  return values;
}

// As emplace_back. Room that is never touched takes no memory, so it grows in long strides.
template <class T>
T& append_to_large(std::vector<T>& values) {
  constexpr std::size_t kGrowth = 4;
  if (values.size() == values.capacity()) set_capacity(values, std::max(kGrowth, kGrowth * values.size()));
  return values.emplace_back();
}

}  // namespace domsolve
