#include "domsolve/formats/store_list_text.hpp"

#include <map>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

class StoreListWriter {
 public:
  explicit StoreListWriter(const Batch& batch) : batch_(batch), groups_of_(batch.stores.size()) {
    IdTable store_ids;
    for (const Store& store : batch.stores) store_ids.add(store.id);
    for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
      for (const std::string& name : batch.stores[store].groups) {
        if (store_ids.find(name) != kNone) continue;  // in a list, it would mean that store
        const IdTable::Entry group = names_.add(name);
        if (group.is_new) sizes_.push_back(0);
        ++sizes_[group.index];
        groups_of_[store].push_back(group.index);
      }
    }
  }

  [[nodiscard]] std::string text(const std::vector<StoreIndex>& stores) const {
    constexpr std::size_t kLongestSpeltOut = 8;
    std::map<std::uint32_t, std::uint32_t> listed;  // how many of each group
    if (stores.size() > kLongestSpeltOut) {
      for (const StoreIndex store : stores) {
        for (const std::uint32_t group : groups_of_[store]) ++listed[group];
      }
    }
    std::erase_if(listed, [this](const auto& entry) { return entry.second < std::max(2U, sizes_[entry.first]); });
    std::string json = "[";
    const auto add = [&json](std::string_view name) { append_json_string(json += json.size() > 1 ? ", " : "", name); };
    for (const auto& [group, count] : listed) add(names_[group]);
    const auto is_named = [&listed](std::uint32_t group) { return listed.contains(group); };
    for (const StoreIndex store : stores) {
      if (std::ranges::none_of(groups_of_[store], is_named)) add(batch_.stores[store].id);
    }
    return json += ']';
  }

 private:
  const Batch& batch_;
  IdTable names_;  // of groups
  std::vector<std::uint32_t> sizes_;
  IndexedVector<StoreIndex, std::vector<std::uint32_t>> groups_of_;
};

}  // namespace

std::vector<FilterText> filter_texts(const Batch& batch) {
  const StoreListWriter writer(batch);
  std::vector<FilterText> texts;
  texts.reserve(batch.filters.size());
  for (const StoreFilter& filter : batch.filters) {
    texts.push_back({filter.allowed ? writer.text(*filter.allowed) : "",
                     filter.excluded.empty() ? "" : writer.text(filter.excluded)});
  }
  return texts;
}

}  // namespace domsolve
