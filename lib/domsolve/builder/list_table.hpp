#pragma once

#include <cstring>
#include <span>

#include "domsolve/builder/id_table.hpp"

namespace domsolve {

// Numbers distinct lists of numbers from 0, in the order they first appear.
class ListTable {
 public:
  IdTable::Entry add(std::span<const std::uint32_t> list) {
    return bytes_.add({reinterpret_cast<const char*>(list.data()), list.size_bytes()});
  }

  [[nodiscard]] std::vector<std::uint32_t> operator[](std::uint32_t index) const {
    const std::string_view bytes = bytes_[index];
    std::vector<std::uint32_t> list(bytes.size() / sizeof(std::uint32_t));
    if (!list.empty()) std::memcpy(list.data(), bytes.data(), bytes.size());
    return list;
  }

  [[nodiscard]] std::uint32_t size() const { return bytes_.size(); }

 private:
  IdTable bytes_;
};

template <class T>
void sort_distinct(std::vector<T>& list) {
  std::ranges::sort(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

}  // namespace domsolve
