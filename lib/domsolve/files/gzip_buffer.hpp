// Input that may be compressed with gzip.
#pragma once

#include <ios>
#include <memory>
#include <streambuf>
#include <string>
#include <string_view>

#include "domsolve/files/read_limits.hpp"

struct z_stream_s;

namespace domsolve {

// Throws InputError once compressed input has grown past the limit on input, or past what honest data grows to.
void require_modest_unpacking(std::uint64_t packed_bytes, std::uint64_t unpacked_bytes, const ReadLimits& limits);

// Unpacks `source` if it starts as gzip does, and otherwise passes it on. A read throws InputError if it is damaged.
class GzipBuffer : public std::streambuf {
 public:
  GzipBuffer(std::streambuf& source, const ReadLimits& limits);
  ~GzipBuffer() override;
  GzipBuffer(const GzipBuffer&) = delete;
  GzipBuffer& operator=(const GzipBuffer&) = delete;

  // The first few thousand bytes, if none has been read.
  std::string_view start();

 protected:
  int_type underflow() override;
  // Only for measuring what is left of plain input: seek away, and back to the position that was told.
  pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override {
    return zlib_ ? pos_type(-1) : source_.pubseekoff(offset, from, mode);
  }
  pos_type seekpos(pos_type position, std::ios::openmode mode) override {
    return zlib_ ? pos_type(-1) : source_.pubseekpos(position, mode);
  }

 private:
  bool read_source();
  void unpack();

  std::streambuf& source_;
  ReadLimits limits_;
  std::unique_ptr<z_stream_s> zlib_;  // none for plain input
  std::string packed_;
  std::string plain_;
  std::uint64_t packed_bytes_ = 0;
  std::uint64_t plain_bytes_ = 0;
  bool in_member_ = false;
};

}  // namespace domsolve
