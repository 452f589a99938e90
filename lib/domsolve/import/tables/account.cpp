#include "domsolve/import/tables/account.hpp"

#include <algorithm>

#include "domsolve/import/tables/findings.hpp"

namespace domsolve {

std::uint32_t FileAccount::index_of(std::string_view reason) {
  const auto index = static_cast<std::uint32_t>(std::ranges::find(reasons_, reason, &Reason::text) - reasons_.begin());
  if (index == reasons_.size()) reasons_.push_back({std::string(reason)});
  return index;
}

std::string FileAccount::text() const {
  std::vector<std::uint32_t> used = used_;
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  // The reason of a row is that of its last record to go.
  auto dropped = dropped_;
  std::ranges::stable_sort(dropped, {}, [](const auto& row) { return row.first; });
  std::vector<Reason> reasons = reasons_;
  for (std::size_t index = 0; index < dropped.size(); ++index) {
    const auto [number, reason] = dropped[index];
    const bool is_last = index + 1 == dropped.size() || dropped[index + 1].first != number;
    if (is_last && !std::ranges::binary_search(used, number)) ++reasons[reason].rows;
  }
  std::erase_if(reasons, [](const Reason& reason) { return reason.rows == 0; });
  std::string text = file_ + ": " + count_of(read_, "row") + " read, " + std::to_string(used.size()) + " used";
  if (!reasons.empty()) text += ", " + std::to_string(read_ - used.size()) + " dropped";
  for (const Reason& reason : reasons) {
    text += (&reason == reasons.data() ? ": " : "; ") + std::to_string(reason.rows) + ' ' + reason.text;
  }
  return text;
}

}  // namespace domsolve
