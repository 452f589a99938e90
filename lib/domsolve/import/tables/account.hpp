// What became of the rows of one file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

// Rows go by their numbers in the file. One that holds several records is used if any of them is.
class FileAccount {
 public:
  explicit FileAccount(std::string file) : file_(std::move(file)) {}

  void count_read() { ++read_; }
  // Of rows that gave no record at all.
  void count_dropped(std::string_view reason, std::uint64_t rows = 1) { reasons_[index_of(reason)].rows += rows; }
  void drop(std::uint32_t number, std::string_view reason) { dropped_.emplace_back(number, index_of(reason)); }
  void use(std::uint32_t number) { used_.push_back(number); }

  // Such as: orders.csv: 12 rows read, 9 used, 3 dropped: 2 where "Status" is "cancelled"; 1 with no item
  [[nodiscard]] std::string text() const;

 private:
  struct Reason {
    std::string text;
    std::uint64_t rows = 0;
  };

  std::uint32_t index_of(std::string_view reason);

  std::string file_;
  std::uint64_t read_ = 0;
  std::vector<Reason> reasons_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> dropped_;  // a row's number and its reason
  std::vector<std::uint32_t> used_;
};

}  // namespace domsolve
