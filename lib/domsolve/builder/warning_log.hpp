// Counts what reading had to tidy up, and keeps the first few places of each kind.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

enum class Warning : std::uint8_t {
  unknown_key,
  key_of_version_2,
  key_of_version_3,
  store_case,
  group_case,
  unknown_store,
  item_case,
  ambiguous_item,
  stranded_stock,
  lookalike_id,
  tag_case,
  unknown_method,
  unknown_service,
  service_without_zones,
  zone_without_prices,
  item_without_weight,
  item_without_size,
  rule_without_effect,
  unknown_assigned_service,
  unknown_zone,
  idle_size_rule,
  cartons_without_services,
  carton_smaller_outside,
  free_waiting,
  order_without_postcode,
  store_without_postcode,
  order_without_place,
  store_without_place,
  order_without_place_in_version_1,
  store_without_place_in_version_1,
  rounded_quantity,
  negative_stock,
  skipped_line,
};

// The warnings of one kind.
struct WarningTally {
  static constexpr std::size_t kMostExamples = 5;

  // `example` returns the place in words, and is called only for the first few.
  template <class Example>
  void add(std::uint64_t more, const Example& example) {
    times += more;
    if (examples.size() < kMostExamples) examples.push_back(example());
  }
  [[nodiscard]] std::string text(std::string_view heading) const;

  std::uint64_t times = 0;
  std::vector<std::string> examples;
};

class WarningLog {
 public:
  static constexpr std::size_t kMostExamples = WarningTally::kMostExamples;

  template <class Example>
  void add(Warning kind, std::uint64_t times, const Example& example) {
    tallies_[static_cast<std::size_t>(kind)].add(times, example);
  }
  template <class Example>
  void add(Warning kind, const Example& example) {
    add(kind, 1, example);
  }
  // Once more of something that has its example.
  void add_again(Warning kind) { ++tallies_[static_cast<std::size_t>(kind)].times; }

  [[nodiscard]] bool has(Warning kind) const { return tallies_[static_cast<std::size_t>(kind)].times > 0; }
  // One for each kind that occurred.
  [[nodiscard]] std::vector<std::string> texts() const;

 private:
  static constexpr std::size_t kKinds = static_cast<std::size_t>(Warning::skipped_line) + 1;

  std::array<WarningTally, kKinds> tallies_;
};

// Whether one of WarningLog::texts is of that kind.
bool is_of_kind(std::string_view text, Warning kind);

// True of all warnings but those on missing places in version 1. That version says what such a batch means, and jobs
// rely on it passing --strict.
bool fails_strict(std::string_view text);

}  // namespace domsolve
