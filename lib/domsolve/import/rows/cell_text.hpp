// The bytes of a cell as clean UTF-8. Only the cells in use are decoded, so a stray byte elsewhere does no harm.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace domsolve {

class CellDecoder {
 public:
  struct Text {
    std::string_view text;  // valid until the next call
    bool guessed = false;   // it is not UTF-8, and was taken for Windows-1252
  };

  // With no `encoding`, a cell is UTF-8 or else Windows-1252. Throws InputError for an unknown encoding.
  explicit CellDecoder(const std::string& encoding);

  // Trimmed, with accents composed and no-break spaces made plain, so that ids that look alike are equal.
  // Throws ValueError for bytes that are not of the encoding.
  Text decode(std::string_view bytes);
  // For a title, a header or a status, which may be anything: what cannot be decoded is escaped.
  std::string decode_anyhow(std::string_view bytes);

 private:
  std::string encoding_;
  std::unique_ptr<UConverter, void (*)(UConverter*)> converter_;
  std::string text_;
};

}  // namespace domsolve
