#include "domsolve/import/rows/cell_text.hpp"

#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <algorithm>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool is_high(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }
bool is_ascii(std::string_view bytes) { return std::ranges::none_of(bytes, is_high); }

// Every byte string is some Windows-1252, so other code pages are told from it by what they would spell: rare signs,
// runs of accented letters, or the "Ã©" of UTF-8.
bool looks_western(std::string_view bytes) {
  constexpr std::string_view kRareSigns = "\x81\x82\x83\x88\x89\x8d\x8f\x90\x98\x9d";
  constexpr std::string_view kUmlauts = "\xc4\xc5\xd6\xdc\xdf\xe4\xe5\xf6\xfc";  // these do come in runs
  if (bytes.find_first_of(kRareSigns) != std::string_view::npos) return false;
  for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
    if (bytes[at] == '\xc3' && static_cast<unsigned char>(bytes[at + 1]) >> 6 == 2) return false;
    const std::string_view run = bytes.substr(at, 3);
    if (run.size() == 3 && std::ranges::all_of(run, is_high) &&
        run.find_first_not_of(kUmlauts) != std::string_view::npos) {
      return false;
    }
  }
  return true;
}

// Fixed-width exports pad with NULs, and some write an id as ="007" or '007 to keep Excel from dropping its zeros.
std::string_view unwrapped(std::string_view text) {
  while (text.ends_with('\0')) text.remove_suffix(1);
  text = trim(text);
  if (text.size() >= 3 && text.starts_with("=\"") && text.find('"', 2) == text.size() - 1) {
    return trim(text.substr(2, text.size() - 3));
  }
  const bool marked = text.size() > 1 && text[0] == '\'' && text.find_first_not_of("0123456789-+. ", 1) == text.npos;
  return marked ? trim(text.substr(1)) : text;
}

}  // namespace

CellDecoder::CellDecoder(const std::string& encoding) : encoding_(encoding), converter_(nullptr, ucnv_close) {
  UErrorCode status = U_ZERO_ERROR;
  converter_.reset(ucnv_open(encoding.empty() ? "windows-1252" : encoding.c_str(), &status));
  ucnv_setToUCallBack(converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (U_FAILURE(status) != 0) {
    throw InputError("--encoding: " + in_quotes(encoding) +
                     " is unknown; names are like windows-1251, gbk or shift_jis");
  }
}

CellDecoder::Text CellDecoder::decode(std::string_view bytes) {
  if (is_ascii(bytes)) return {unwrapped(bytes)};
  const bool guessed = encoding_.empty() && find_invalid_utf8(bytes) != std::string_view::npos;
  if (guessed && !looks_western(bytes)) {
    throw ValueError(in_quotes(bytes) +
                     " is not UTF-8 and does not look like Windows-1252; name the file's encoding with --encoding, "
                     "such as windows-1251, gbk or shift_jis, or save it as UTF-8");
  }
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeString text =
      encoding_.empty() && !guessed
          ? icu::UnicodeString::fromUTF8({bytes.data(), static_cast<std::int32_t>(bytes.size())})
          : icu::UnicodeString(bytes.data(), static_cast<std::int32_t>(bytes.size()), converter_.get(), status);
  if (U_FAILURE(status) != 0) throw ValueError(in_quotes(bytes) + " is not in the encoding " + printable(encoding_));
  text.findAndReplace(icu::UnicodeString(u'\u00a0'), icu::UnicodeString(u' '));
  std::string utf8;
  text_ = compose_accents(text.toUTF8String(utf8));
  return {unwrapped(text_), guessed};
}

std::string CellDecoder::decode_anyhow(std::string_view bytes) {
  try {
    return std::string(decode(bytes).text);
  } catch (const ValueError&) {
    return printable(bytes);
  }
}

}  // namespace domsolve
