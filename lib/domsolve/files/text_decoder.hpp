// A stream of bytes as UTF-8, piece by piece and within the limit on input.
#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

#include "domsolve/files/read_limits.hpp"

namespace domsolve {

// Drops a byte-order mark, and converts UTF-16 and UTF-32, with a mark or without. Any other bytes pass unchanged
// and unchecked, so that the caller can refuse or convert a legacy code page (see find_invalid_utf8).
// Throws InputError for input that is too large, compressed or broken UTF-16, and IoError if the stream fails.
class TextDecoder {
 public:
  TextDecoder(std::istream& input, const ReadLimits& limits);
  ~TextDecoder();

  // The next piece, valid until the next call, and empty at the end. It may end inside a character.
  std::string_view next();
  // Whether the first bytes showed the input to be Unicode, by a mark or by wide characters.
  [[nodiscard]] bool known_unicode() const { return known_unicode_; }

 private:
  class Converter;

  void refuse_oversized_file();
  void read_more();
  void detect_encoding();

  std::istream& input_;
  ReadLimits limits_;
  std::uint64_t bytes_read_ = 0;
  std::string raw_;  // read, and not yet handed on
  std::string piece_;
  std::unique_ptr<Converter> converter_;  // none for UTF-8
  bool known_unicode_ = false;
  bool ended_ = false;
};

}  // namespace domsolve
