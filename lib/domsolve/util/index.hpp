// Positions in flat arrays, typed so that one kind cannot stand in for another.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace domsolve {

inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

// It reads and counts like a plain number, but does not convert to an Index of another Tag or compare with one.
template <class Tag>
class Index {
 public:
  constexpr Index() = default;
  constexpr Index(std::uint32_t value) : value_(value) {}
  template <class Other>
  Index(Index<Other>) = delete;

  constexpr operator std::uint32_t() const { return value_; }
  constexpr Index& operator++() { return ++value_, *this; }
  constexpr Index& operator+=(std::uint32_t steps) { return value_ += steps, *this; }
  constexpr Index& operator--() { return --value_, *this; }
  constexpr Index operator++(int) { return value_++; }
  constexpr Index operator--(int) { return value_--; }

 private:
  std::uint32_t value_ = 0;
};

template <class A, class B>
requires(!std::same_as<A, B>) bool operator==(Index<A>, Index<B>) = delete;
template <class A, class B>
requires(!std::same_as<A, B>) bool operator<=>(Index<A>, Index<B>) = delete;

// A vector that takes only its own kind of Index as a subscript.
template <class I, class T>
class IndexedVector : public std::vector<T> {
 public:
  using std::vector<T>::vector;

  decltype(auto) operator[](I index) { return std::vector<T>::operator[](index); }
  decltype(auto) operator[](I index) const { return std::vector<T>::operator[](index); }
};

// A run [begin, end) of a flat array.
struct Range {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] constexpr std::uint32_t size() const { return end - begin; }
  [[nodiscard]] constexpr bool empty() const { return begin == end; }
};

template <class T>
std::span<const T> slice(const std::vector<T>& values, Range range) {
  return {values.data() + range.begin, range.size()};
}

template <class Container>
std::uint32_t size32(const Container& values) {
  return static_cast<std::uint32_t>(values.size());
}

}  // namespace domsolve

// So that the algorithms of std::ranges compare an Index with a plain number.
template <class Tag>
struct std::common_type<domsolve::Index<Tag>, std::uint32_t> : std::type_identity<std::uint32_t> {};
template <class Tag>
struct std::common_type<std::uint32_t, domsolve::Index<Tag>> : std::type_identity<std::uint32_t> {};

template <class Tag>
struct std::hash<domsolve::Index<Tag>> : std::hash<std::uint32_t> {};
