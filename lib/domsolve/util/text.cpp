#include "domsolve/util/text.hpp"

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <numeric>
#include <vector>

namespace domsolve {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0: not UTF-8
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6 | (byte & 0x3F);
  }
  const bool overlong = code < (bytes == 4 ? 0x10000 : bytes == 3 ? 0x800 : 0x80);
  if (overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return {};
  return {code, bytes};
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

void append_utf8(std::string& out, char32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> kLeads{0, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(kLeads[more] | code >> (6 * more));
  for (int rest = more - 1; rest >= 0; --rest) out += static_cast<char>(0x80 | (code >> (6 * rest) & 0x3F));
}

char32_t fold_character(char32_t code) {
  if (code < 0x80) return code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
  // The C library's own Unicode tables, whatever the user's locale. Upper case first unites the two small sigmas.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return unicode == nullptr ? code : towlower_l(towupper_l(code, unicode), unicode);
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
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.bytes == 0) {
      out += text.front();
    } else {
      append_utf8(out, fold_character(next.code));
    }
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return out;
}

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
