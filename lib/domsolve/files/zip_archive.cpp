#include "domsolve/files/zip_archive.hpp"

#include <zip.h>

#include <memory>

#include "domsolve/files/gzip_buffer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kZipPieceBytes = std::size_t{1} << 16;

[[noreturn]] void refuse(const std::string& what, const char* cause) {
  throw InputError(what + " cannot be unpacked: " + printable(cause));
}

}  // namespace

ZipArchive::ZipArchive(std::streambuf& input, const ReadLimits& limits) : limits_(limits) {
  std::string piece(kZipPieceBytes, '\0');
  while (const std::streamsize count = input.sgetn(piece.data(), kZipPieceBytes)) {
    bytes_.append(piece.data(), static_cast<std::size_t>(count));
    require_modest_unpacking(bytes_.size(), 0, limits_);
  }
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> error_owner(&error, zip_error_fini);
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, &error);
  if (source != nullptr) archive_ = zip_open_from_source(source, ZIP_RDONLY, &error);
  if (archive_ != nullptr) return;
  zip_source_free(source);
  refuse("the workbook or zip archive is damaged or cut short, and", zip_error_strerror(&error));
}

ZipArchive::~ZipArchive() { zip_discard(archive_); }

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> names;
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive_, 0); ++index) {
    if (const char* name = zip_get_name(archive_, index, 0)) names.emplace_back(name);
  }
  return names;
}

bool ZipArchive::has(const std::string& name) const {
  return zip_name_locate(archive_, name.c_str(), ZIP_FL_NOCASE) >= 0;
}

void ZipArchive::read(const std::string& name, const std::function<bool(std::string_view)>& on_piece) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_, name.c_str(), ZIP_FL_NOCASE),
                                                               zip_fclose);
  if (!file) refuse("its part " + in_quotes(name), zip_strerror(archive_));
  std::string piece(kZipPieceBytes, '\0');
  // The sizes that an archive states may be false, so the bytes are counted as they come.
  while (const zip_int64_t count = zip_fread(file.get(), piece.data(), piece.size())) {
    if (count < 0) refuse("its part " + in_quotes(name), zip_file_strerror(file.get()));
    unpacked_bytes_ += static_cast<std::uint64_t>(count);
    require_modest_unpacking(bytes_.size(), unpacked_bytes_, limits_);
    if (!on_piece({piece.data(), static_cast<std::size_t>(count)})) return;
  }
}

}  // namespace domsolve
