#include "domsolve/files/gzip_buffer.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>

#include "domsolve/model/errors.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kGzipPieceBytes = std::size_t{1} << 16;
constexpr int kGzipWindow = 16 + MAX_WBITS;
// Tables shrink to a tenth or a fiftieth. Only endless repetition comes near deflate's best of a thousandth.
constexpr std::uint64_t kMaxGrowth = 250;
constexpr std::uint64_t kHarmlessMb = 100;

}  // namespace

void require_modest_unpacking(std::uint64_t packed_bytes, std::uint64_t unpacked_bytes, const ReadLimits& limits) {
  const std::uint64_t bytes = std::max(packed_bytes, unpacked_bytes);
  if (bytes > 0 && (bytes - 1) >> 20 >= limits.max_input_mb) {
    throw InputError("unpacked, the input is larger than " + std::to_string(limits.max_input_mb) +
                     " MB; --max-input-mb raises the limit");
  }
  if (unpacked_bytes >> 20 >= kHarmlessMb && unpacked_bytes / kMaxGrowth > packed_bytes) {
    throw InputError("the input unpacks to more than " + std::to_string(kHarmlessMb) + " MB and the limit of " +
                     std::to_string(kMaxGrowth) + " times its size; if that is right, unpack it first");
  }
}

GzipBuffer::GzipBuffer(std::streambuf& source, const ReadLimits& limits) : source_(source), limits_(limits) {
  read_source();
  if (!packed_.starts_with("\x1f\x8b")) {
    setg(packed_.data(), packed_.data(), packed_.data() + packed_.size());
    return;
  }
  zlib_ = std::make_unique<z_stream>();
  if (inflateInit2(zlib_.get(), kGzipWindow) != Z_OK) throw std::bad_alloc();
  zlib_->next_in = reinterpret_cast<Bytef*>(packed_.data());
  zlib_->avail_in = static_cast<uInt>(packed_.size());
}

GzipBuffer::~GzipBuffer() {
  if (zlib_) inflateEnd(zlib_.get());
}

std::string_view GzipBuffer::start() {
  sgetc();
  return {gptr(), egptr()};
}

GzipBuffer::int_type GzipBuffer::underflow() {
  std::string& piece = zlib_ ? plain_ : packed_;
  if (zlib_) {
    unpack();
  } else {
    read_source();
  }
  setg(piece.data(), piece.data(), piece.data() + piece.size());
  return piece.empty() ? traits_type::eof() : traits_type::to_int_type(piece[0]);
}

bool GzipBuffer::read_source() {
  // A terminal would wait for a second end of input.
  const bool ended = packed_bytes_ % kGzipPieceBytes != 0;
  packed_.resize(ended ? 0 : kGzipPieceBytes);
  if (!ended) packed_.resize(static_cast<std::size_t>(source_.sgetn(packed_.data(), kGzipPieceBytes)));
  packed_bytes_ += packed_.size();
  return !packed_.empty();
}

// Files joined with cat are several members, one after another.
void GzipBuffer::unpack() {
  plain_.resize(kGzipPieceBytes);
  zlib_->next_out = reinterpret_cast<Bytef*>(plain_.data());
  zlib_->avail_out = kGzipPieceBytes;
  while (zlib_->avail_out > 0) {
    require_modest_unpacking(packed_bytes_, plain_bytes_, limits_);
    if (zlib_->avail_in == 0) {
      if (!read_source() && !in_member_) break;
      zlib_->next_in = reinterpret_cast<Bytef*>(packed_.data());
      zlib_->avail_in = static_cast<uInt>(packed_.size());
    }
    // Tapes and block devices fill a file up with zeros, which gzip passes over too.
    for (; !in_member_ && zlib_->avail_in > 0 && *zlib_->next_in == 0; --zlib_->avail_in) ++zlib_->next_in;
    if (!in_member_ && zlib_->avail_in == 0) continue;
    const int status = inflate(zlib_.get(), Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_BUF_ERROR) throw InputError("the input is compressed with gzip, and is cut short");
    if (status != Z_OK && status != Z_STREAM_END) throw InputError("the input is compressed with gzip, and is damaged");
    in_member_ = status == Z_OK;
    if (!in_member_) inflateReset(zlib_.get());
  }
  plain_.resize(kGzipPieceBytes - zlib_->avail_out);
  plain_bytes_ += plain_.size();
  require_modest_unpacking(packed_bytes_, plain_bytes_, limits_);
}

}  // namespace domsolve
