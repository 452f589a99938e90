// A list of plain values that is usually short. It holds kInline of them in place, under a header of eight bytes: the
// solver keeps one for each line and each stock row, so their size is much of its memory.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <type_traits>

namespace domsolve {

template <class T, std::uint32_t kInline>
class Few {
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignof(T*));

 public:
  Few() = default;
  Few(const Few& other) { assign(other); }
  Few(Few&& other) noexcept { swap(other); }
  Few& operator=(Few other) noexcept {
    swap(other);
    return *this;
  }
  ~Few() {
    if (capacity_ > kInline) ::operator delete(storage_.heap);
  }

  [[nodiscard]] T* begin() { return capacity_ > kInline ? storage_.heap : reinterpret_cast<T*>(storage_.bytes); }
  [[nodiscard]] const T* begin() const { return const_cast<Few*>(this)->begin(); }
  [[nodiscard]] T* end() { return begin() + size_; }
  [[nodiscard]] const T* end() const { return begin() + size_; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T& operator[](std::size_t index) { return begin()[index]; }
  const T& operator[](std::size_t index) const { return begin()[index]; }
  T& back() { return end()[-1]; }

  void clear() { size_ = 0; }
  void pop_back() { --size_; }
  void push_back(T value) {
    if (size_ == capacity_) grow();
    std::memcpy(static_cast<void*>(begin() + size_++), &value, sizeof(T));
  }
  void assign(std::span<const T> values) {
    clear();
    for (const T& value : values) push_back(value);
  }
  T* insert(T* place, T value) {
    const std::ptrdiff_t position = place - begin();
    push_back(value);
    std::rotate(begin() + position, end() - 1, end());
    return begin() + position;
  }
  void erase(T* place) {
    std::copy(place + 1, end(), place);
    --size_;
  }

  friend bool operator==(const Few& a, const Few& b) { return std::equal(a.begin(), a.end(), b.begin(), b.end()); }

 private:
  [[gnu::noinline]] void grow() {
    T* const larger = static_cast<T*>(::operator new(sizeof(T) * 2 * capacity_));
    std::memcpy(static_cast<void*>(larger), begin(), sizeof(T) * size_);
    if (capacity_ > kInline) ::operator delete(storage_.heap);
    storage_.heap = larger;
    capacity_ *= 2;
  }
  void swap(Few& other) noexcept {
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    std::swap(storage_, other.storage_);
  }

  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = kInline;
  union Storage {
    T* heap;
    unsigned char bytes[sizeof(T) * kInline];
  } storage_{};
};

}  // namespace domsolve
