// What an import has to tell the user. Faults are gathered, so that one run lists them all.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "domsolve/builder/warning_log.hpp"
#include "domsolve/import/tables/account.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve {

// Its message is all of its causes in one line.
class ImportError : public InputError {
 public:
  explicit ImportError(std::vector<std::string> causes);
  [[nodiscard]] const std::vector<std::string>& causes() const { return causes_; }

 private:
  std::vector<std::string> causes_;
};

// Takes a line on how something was read.
using OnNote = std::function<void(const std::string&)>;

class Findings {
 public:
  explicit Findings(OnNote on_note) : on_note_(std::move(on_note)) {}

  void note(const std::string& text) const {
    if (on_note_) on_note_(text);
  }

  // Warnings of one heading are counted. `example` returns the place in words, and is called only for the first few.
  template <class Example>
  void warn(std::string_view heading, const Example& example) {
    tally_of(heading).add(1, example);
  }
  [[nodiscard]] std::vector<std::string> warnings() const;

  // A batch has one currency, so all that the files name are gathered for a warning.
  template <class Place>
  void meet_currency(std::string_view currency, const Place& place) {
    if (!currencies_.contains(currency)) currencies_.emplace(currency, place());
  }

  std::shared_ptr<FileAccount> open_account(const std::string& file) {
    return accounts_.emplace_back(std::make_shared<FileAccount>(file));
  }
  [[nodiscard]] const std::vector<std::shared_ptr<FileAccount>>& accounts() const { return accounts_; }

  void fault(std::string text) { faults_.push_back(std::move(text)); }
  // Runs `step`, and keeps the causes of an InputError as faults. False if it threw or found any.
  bool attempt(const std::function<void()>& step);
  // Throws ImportError if there are any.
  void refuse_faults() const;

 private:
  WarningTally& tally_of(std::string_view heading);

  OnNote on_note_;
  std::vector<std::pair<std::string, WarningTally>> tallies_;
  std::vector<std::string> faults_;
  std::map<std::string, std::string, std::less<>> currencies_;  // each with its first place
  std::vector<std::shared_ptr<FileAccount>> accounts_;
};

// The faults of one column, of which a few are enough.
class CellFaults {
 public:
  template <class Text>
  void add(const Text& text) {
    tally_.add(1, text);
  }
  void report(Findings& findings) const;

 private:
  WarningTally tally_;
};

// Such as "3 rows".
std::string count_of(std::uint64_t count, std::string_view noun);
// The first few, in quotes and with commas between.
std::string listed(const std::vector<std::string>& texts, std::size_t most = 20);

}  // namespace domsolve
