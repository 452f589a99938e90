// What a picker needs to know of an item and a batch does not say: what it is called, and where it lies.
#pragma once

#include <map>

#include "domsolve/dispatch/matching.hpp"

namespace domsolve {

class Shelves {
 public:
  // An empty header is looked for by its usual names. Throws InputError for one that no file has.
  Shelves(const Batch& batch, const Tables& tables, const LineOrigins& origins, const std::string& title_header,
          const std::string& bin_header);

  // Both are empty where they are not known.
  [[nodiscard]] const std::string& title(ItemIndex item) const { return titles_[item]; }
  // Several are joined by " | ".
  [[nodiscard]] std::string bins(StoreIndex store, ItemIndex item) const;

 private:
  void add_bin(StoreIndex store, ItemIndex item, std::string_view bin);

  IndexedVector<ItemIndex, std::string> titles_;
  // By store and item. What a file of items or orders says is under the store kNone.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::string>> bins_;
};

}  // namespace domsolve
