#include "domsolve/files/text_decoder.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <istream>

#include "domsolve/model/errors.hpp"

namespace domsolve {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kPieceBytes = std::size_t{1} << 16;

struct Signature {
  std::string_view bytes;
  const char* name;
};

// UTF-32LE comes before UTF-16LE, whose mark starts its own.
constexpr std::array<Signature, 4> kWideMarks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                               {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                               {"\xFF\xFE"sv, "UTF-16LE"},
                                               {"\xFE\xFF"sv, "UTF-16BE"}}};
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr std::array<Signature, 5> kBinaryFiles{{{"\x1F\x8B"sv, "compressed with gzip; unpack it first"},
                                                 {"\x28\xB5\x2F\xFD"sv, "compressed with zstd; unpack it first"},
                                                 {"\xFD\x37zXZ"sv, "compressed with xz; unpack it first"},
                                                 {"PK\x03\x04"sv, "a zip archive or an .xlsx workbook, not text"},
                                                 {"\xD0\xCF\x11\xE0"sv, "an .xls workbook, not text"}}};

// Keys, digits and separators are ASCII, so wide text has many zero bytes, all on one side of their characters.
const char* unmarked_wide_encoding(std::string_view start) {
  start = start.substr(0, 1024);
  if (start.size() >= 4 && start[1] == 0 && start[2] == 0 && (start[0] == 0) != (start[3] == 0)) {
    return start[0] == 0 ? "UTF-32BE" : "UTF-32LE";
  }
  std::array<std::size_t, 2> zeros{};
  for (std::size_t offset = 0; offset < start.size(); ++offset) zeros[offset % 2] += start[offset] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more < 2 || more * 16 < start.size() || fewer * 4 > more) return nullptr;
  return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

void require_within_limit(std::uint64_t bytes, const ReadLimits& limits) {
  if (bytes == 0 || (bytes - 1) >> 20 < limits.max_input_mb) return;
  throw InputError("the input is larger than " + std::to_string(limits.max_input_mb) +
                   " MB; --max-input-mb raises the limit");
}

}  // namespace

class TextDecoder::Converter {
 public:
  explicit Converter(const char* encoding) : encoding_(encoding), handle_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) throw IoError("this system cannot decode " + encoding_);
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  // Moves all whole characters of `from` to `to`. `offset` is where `from` starts in the input.
  void convert(std::string& from, std::uint64_t offset, std::string& to) {
    to.resize(from.size() * 2);
    char* in = from.data();
    char* out = to.data();
    std::size_t in_left = from.size();
    std::size_t out_left = to.size();
    const bool stopped = iconv(handle_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    const std::size_t taken = from.size() - in_left;
    if (stopped && (errno != EINVAL || taken == 0)) {
      throw InputError("the input is " + encoding_ + ", with a broken character at byte " +
                       std::to_string(offset + taken + 1));
    }
    from.erase(0, taken);
    to.resize(to.size() - out_left);
  }

 private:
  std::string encoding_;
  iconv_t handle_;
};

TextDecoder::TextDecoder(std::istream& input, const ReadLimits& limits) : input_(input), limits_(limits) {
  if (!input_) throw IoError("the input cannot be read");
  read_more();
  detect_encoding();
  refuse_oversized_file();
}

TextDecoder::~TextDecoder() = default;

std::string_view TextDecoder::next() {
  if (raw_.size() < kPieceBytes / 2) read_more();
  if (converter_ && !raw_.empty()) {
    converter_->convert(raw_, bytes_read_ - raw_.size(), piece_);
  } else {
    piece_.swap(raw_);
    raw_.clear();
  }
  return piece_;
}

void TextDecoder::refuse_oversized_file() {
  if (ended_) return;
  std::streambuf& source = *input_.rdbuf();
  const std::streamoff here = source.pubseekoff(0, std::ios::cur, std::ios::in);
  if (here <= 0) return;  // a pipe or a device, whose size only reading shows
  const std::streamoff end = source.pubseekoff(0, std::ios::end, std::ios::in);
  if (end < 0) return;
  if (source.pubseekpos(here, std::ios::in) != here) throw IoError("the input cannot be read: seeking failed");
  if (end > here) require_within_limit(bytes_read_ + static_cast<std::uint64_t>(end - here), limits_);
}

void TextDecoder::read_more() {
  if (ended_) return;
  const std::size_t kept = raw_.size();
  raw_.resize(kept + kPieceBytes);
  std::size_t count = 0;
  try {
    count = static_cast<std::size_t>(input_.rdbuf()->sgetn(raw_.data() + kept, kPieceBytes));
  } catch (const std::ios_base::failure& failure) {
    throw IoError("the input cannot be read: " + failure.code().message());
  }
  raw_.resize(kept + count);
  ended_ = count < kPieceBytes;
  bytes_read_ += count;
  require_within_limit(bytes_read_, limits_);
}

void TextDecoder::detect_encoding() {
  const auto starts = [this](const Signature& signature) { return raw_.starts_with(signature.bytes); };
  if (const auto binary = std::ranges::find_if(kBinaryFiles, starts); binary != kBinaryFiles.end()) {
    throw InputError(std::string("the input is ") + binary->name);
  }
  known_unicode_ = true;
  if (raw_.starts_with(kUtf8Mark)) {
    raw_.erase(0, kUtf8Mark.size());
  } else if (const auto mark = std::ranges::find_if(kWideMarks, starts); mark != kWideMarks.end()) {
    raw_.erase(0, mark->bytes.size());
    converter_ = std::make_unique<Converter>(mark->name);
  } else if (const char* encoding = unmarked_wide_encoding(raw_)) {
    converter_ = std::make_unique<Converter>(encoding);
  } else {
    known_unicode_ = false;
  }
}

}  // namespace domsolve
