#pragma once

#include <tsl/robin_map.h>

#include <algorithm>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

// Numbers distinct texts from 0, in the order they first appear. It keeps its own copies, in large blocks.
class IdTable {
 public:
  struct Entry {
    std::uint32_t index;
    bool is_new;
  };

  Entry add(std::string_view id) {
    const std::size_t hash = Hash{}(id);
    if (const auto found = indices_.find(id, hash); found != indices_.end()) return {found->second, false};
    char* copy = static_cast<char*>(bytes_.allocate(id.size() + 1, 1));
    std::copy(id.begin(), id.end(), copy);
    const std::uint32_t index = size();
    indices_.emplace(ids_.emplace_back(copy, id.size()), index);
    return {index, true};
  }

  // kNone if it was never added.
  [[nodiscard]] std::uint32_t find(std::string_view id) const {
    const auto found = indices_.find(id);
    return found == indices_.end() ? kNone : found->second;
  }

  [[nodiscard]] std::string_view operator[](std::uint32_t index) const { return ids_[index]; }
  [[nodiscard]] std::uint32_t size() const { return size32(ids_); }

 private:
  using Hash = std::hash<std::string_view>;
  static constexpr bool kStoreHash = true;

  std::pmr::monotonic_buffer_resource bytes_;
  std::vector<std::string_view> ids_;
  tsl::robin_map<std::string_view, std::uint32_t, Hash, std::equal_to<>,
                 std::allocator<std::pair<std::string_view, std::uint32_t>>, kStoreHash>
      indices_;
};

}  // namespace domsolve
