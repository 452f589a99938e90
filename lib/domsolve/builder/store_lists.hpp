// Lists of stores and of groups, and the filters made of them. Equal ones are kept once.
#pragma once

#include <vector>

#include "domsolve/builder/list_table.hpp"

namespace domsolve {

struct BatchDraft;
struct StoreNames;

// While a batch is read, its lists hold numbers of names.
class StoreLists {
 public:
  struct Filter {
    std::uint32_t allowed = kNone;  // a list, or kNone for none
    std::uint32_t excluded = kNone;
  };

  std::uint32_t add_list(std::span<const std::uint32_t> names) { return lists_.add(names).index; }
  // kNone where it has neither list.
  std::uint32_t add_filter(Filter filter);

  [[nodiscard]] std::vector<std::uint32_t> list(std::uint32_t index) const { return lists_[index]; }
  [[nodiscard]] Filter filter(std::uint32_t index) const { return index == kNone ? Filter{} : filters_[index]; }
  [[nodiscard]] std::uint32_t list_count() const { return lists_.size(); }
  [[nodiscard]] std::uint32_t filter_count() const { return size32(filters_); }

 private:
  ListTable lists_;
  ListTable pairs_;
  std::vector<Filter> filters_;
};

// Fills Batch::filters, with groups spelt out, and points all that has a filter at them.
void link_filters(BatchDraft& draft, const StoreNames& names);

}  // namespace domsolve
