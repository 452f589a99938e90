#include "domsolve/util/text.hpp"

#include <unicode/bytestream.h>
#include <unicode/casemap.h>
#include <unicode/normalizer2.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace domsolve {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0: not UTF-8
};

Character first_character(std::string_view text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto length = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  std::int32_t end = 0;
  UChar32 code = 0;
  U8_NEXT(bytes, end, length, code);
  return code < 0 ? Character{} : Character{static_cast<char32_t>(code), static_cast<std::size_t>(end)};
}

// Where the character that holds the byte at `offset` starts.
std::size_t character_start(std::string_view text, std::size_t offset) {
  for (int step = 0; step < 3 && offset > 0 && (text[offset] & 0xC0) == 0x80; ++step) --offset;
  return offset;
}

bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x61C || code == 0x200E || code == 0x200F ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

bool is_space(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 || (code >= 0x2000 && code <= 0x200B) ||
         code == 0x202F || code == 0x3000 || code == 0xFEFF;
}

void append_hex(std::string& out, std::string_view prefix, char32_t value, int digits) {
  out += prefix;
  while (digits-- > 0) out += "0123456789abcdef"[value >> (4 * digits) & 0xF];
}

void append_control(std::string& out, char32_t code) {
  if (code == '\n') {
    out += "\\n";
  } else if (code == '\r') {
    out += "\\r";
  } else if (code == '\t') {
    out += "\\t";
  } else {
    append_hex(out, "\\u", code, 4);
  }
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; });
}

std::string normalized(std::string_view text, const icu::Normalizer2* (*form)(UErrorCode&)) {
  if (is_ascii(text)) return std::string(text);
  std::string out;
  icu::StringByteSink<std::string> sink(&out);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = form(status);
  if (U_SUCCESS(status) != 0) {
    normalizer->normalizeUTF8(0, {text.data(), static_cast<std::int32_t>(text.size())}, sink, nullptr, status);
  }
  if (U_FAILURE(status) != 0) throw std::runtime_error(std::string("ICU failed: ") + u_errorName(status));
  return out;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replace = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replace, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.bytes == 0) {
      append_hex(out, "\\x", static_cast<unsigned char>(text.front()), 2);
    } else if (is_control(next.code)) {
      append_control(out, next.code);
    } else {
      out += text.substr(0, next.bytes);
    }
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return out;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kMostBytes = 80;
  if (text.size() <= kMostBytes) return '"' + printable(text) + '"';
  return '"' + printable(text.substr(0, character_start(text, kMostBytes))) + "...\"";
}

void append_json_string(std::string& out, std::string_view text) {
  const auto plain = [](char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; };
  out += '"';
  while (true) {
    const auto run = static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), plain) - text.begin());
    out += text.substr(0, run);
    text.remove_prefix(run);
    if (text.empty()) break;
    const Character next = first_character(text);
    if (next.bytes == 0) {
      out += "\\ufffd";
    } else if (is_control(next.code)) {
      append_control(out, next.code);
    } else {
      if (next.bytes == 1) out += '\\';
      out += text.substr(0, next.bytes);
    }
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  out += '"';
}

std::string_view trim(std::string_view text) {
  const auto visible_ascii = [](char byte) { return byte > ' ' && byte <= '~'; };
  while (!text.empty() && !visible_ascii(text.front())) {
    const Character first = first_character(text);
    if (!is_space(first.code)) break;
    text.remove_prefix(first.bytes);
  }
  while (!text.empty() && !visible_ascii(text.back())) {
    const std::string_view tail = text.substr(character_start(text, text.size() - 1));
    const Character last = first_character(tail);
    if (last.bytes != tail.size() || !is_space(last.code)) break;
    text.remove_suffix(last.bytes);
  }
  return text;
}

std::string fold_case(std::string_view text) {
  std::string out;
  if (is_ascii(text)) {
    for (const char byte : text) out += byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
    return out;
  }
  icu::StringByteSink<std::string> sink(&out);
  UErrorCode status = U_ZERO_ERROR;
  icu::CaseMap::utf8Fold(0, {text.data(), static_cast<std::int32_t>(text.size())}, sink, nullptr, status);
  return U_SUCCESS(status) ? out : std::string(text);
}

std::string compose_accents(std::string_view text) { return normalized(text, icu::Normalizer2::getNFCInstance); }

std::string plain_forms(std::string_view text) { return normalized(text, icu::Normalizer2::getNFKCInstance); }

std::size_t find_invalid_utf8(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t bytes = first_character(text.substr(offset)).bytes;
    if (bytes == 0) return offset;
    offset += bytes;
  }
  return std::string_view::npos;
}

std::string_view nearest_word(std::string_view text, std::span<const std::string_view> words) {
  constexpr std::size_t kMostBytes = 64;
  const std::string folded = fold_case(text.substr(0, kMostBytes));
  std::string_view nearest;
  double least = kInfinity;
  for (const std::string_view word : words) {
    // Edits for each letter, or "qty" would be nearer to "id" than to "quantity".
    const std::size_t letters = std::max({folded.size(), word.size(), std::size_t{1}});
    const double share = static_cast<double>(edit_distance(folded, word)) / static_cast<double>(letters);
    if (share < least) {
      least = share;
      nearest = word;
    }
  }
  return nearest;
}

}  // namespace domsolve
