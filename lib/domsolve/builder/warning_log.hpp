// Counts what reading had to tidy up, and keeps the first few places of each kind.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace domsolve {

enum class Warning : std::uint8_t {
  // Of CSV files themselves.
  guessed_encoding,
  misspelt_column,
  uneven_row,
  swallowed_rows,
  totals_row,
  numeric_id,
  list_by_line,
  // Of a batch, in any format.
  unknown_key,
  store_case,
  unknown_store,
  item_case,
  ambiguous_item,
  stranded_stock,
  lookalike_id,
  unknown_method,
  rounded_quantity,
  negative_stock,
  skipped_line,
};

class WarningLog {
 public:
  // `example` returns the place in words, and is called only for the first few.
  template <class Example>
  void add(Warning kind, std::uint64_t times, const Example& example) {
    Tally& tally = tallies_[static_cast<std::size_t>(kind)];
    tally.times += times;
    if (tally.examples.size() < kMostExamples) tally.examples.push_back(example());
  }
  template <class Example>
  void add(Warning kind, const Example& example) {
    add(kind, 1, example);
  }
  // Once more of something that has its example.
  void add_again(Warning kind) { ++tallies_[static_cast<std::size_t>(kind)].times; }

  // One for each kind that occurred.
  [[nodiscard]] std::vector<std::string> texts() const;

 private:
  static constexpr std::size_t kMostExamples = 5;
  static constexpr std::size_t kKinds = static_cast<std::size_t>(Warning::skipped_line) + 1;

  struct Tally {
    std::uint64_t times = 0;
    std::vector<std::string> examples;
  };
  std::array<Tally, kKinds> tallies_;
};

}  // namespace domsolve
