// A zip archive in memory. The only place that uses libzip.
#pragma once

#include <functional>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

#include "domsolve/files/read_limits.hpp"

struct zip;

namespace domsolve {

// Every member throws InputError for an archive that is damaged, encrypted or unpacks beyond the limits.
class ZipArchive {
 public:
  ZipArchive(std::streambuf& input, const ReadLimits& limits);
  ~ZipArchive();
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool has(const std::string& name) const;
  // Hands on the file piece by piece, until it ends or `on_piece` returns false.
  void read(const std::string& name, const std::function<bool(std::string_view)>& on_piece);

 private:
  ReadLimits limits_;
  std::string bytes_;
  zip* archive_ = nullptr;
  std::uint64_t unpacked_bytes_ = 0;
};

}  // namespace domsolve
