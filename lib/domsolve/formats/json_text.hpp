// The text of a JSON document, piece by piece, with a look ahead for its version.
#pragma once

#include <deque>
#include <exception>
#include <iosfwd>
#include <mutex>
#include <string>

#include "domsolve/files/text_decoder.hpp"

namespace domsolve {

// Picks the value of the outermost object's "version" out of text that passes by. It takes the syntax on trust.
class VersionFinder {
 public:
  void scan(std::string_view piece);
  // Whether more text could not change the answer.
  [[nodiscard]] bool done() const { return done_; }
  // Without quotes, and empty if there is none.
  [[nodiscard]] std::string_view value() const { return in_value_ ? std::string_view(word_) : ""; }

 private:
  void keep(char letter);

  std::string word_;  // the start of the key or value at hand in the outermost object
  std::int64_t depth_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  bool in_value_ = false;
  bool done_ = false;
};

// Two threads may use it at once.
class JsonText {
 public:
  JsonText(std::istream& input, const ReadLimits& limits) : decoder_(input, limits) {}

  // Appends the next piece, as UTF-8. False at the end, and where the input fails.
  bool read(std::string& out);
  // A failure waits until it is asked for, since a fault in the text before it is the one to report.
  [[nodiscard]] bool failed();
  // Throws what TextDecoder threw, if anything.
  void throw_failure();

  // The number that the document gives as its version, or 0. That key may come last, so the text up to it is held in
  // memory until it is read.
  double find_version();

 private:
  std::string_view decode();

  std::mutex mutex_;
  TextDecoder decoder_;
  VersionFinder finder_;
  std::deque<std::string> held_;
  std::exception_ptr failure_;  // comes after the held text
};

}  // namespace domsolve
