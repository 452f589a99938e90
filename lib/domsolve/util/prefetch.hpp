// A large batch is far bigger than the processor's caches, and a miss costs as much as pricing a line. So the hot loops
// ask for what they will need a few steps ahead.
#pragma once

#include <algorithm>
#include <cstddef>

namespace domsolve {

// The empty statement has an effect in the compiler's eyes. Without it, GCC drops every call of a function that does
// nothing but ask.
[[gnu::always_inline]] inline void prefetch_one(const void* place) {
  __builtin_prefetch(place);
  asm volatile("");
}

// Of a long run it asks for the start; the processor follows on by itself.
template <class T>
[[gnu::always_inline]] inline void prefetch(const T* first, std::size_t count = 1) {
  constexpr std::size_t kLineBytes = 64;
  constexpr std::size_t kMostBytes = 1024;
  const std::size_t bytes = std::min(count * sizeof(T), kMostBytes);
  const char* const start = reinterpret_cast<const char*>(first);
  for (std::size_t offset = 0; offset < bytes; offset += kLineBytes) prefetch_one(start + offset);
  if (bytes > sizeof(double)) prefetch_one(start + bytes - 1);
}

}  // namespace domsolve
