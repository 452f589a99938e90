#include "domsolve/files/temporary_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <system_error>

namespace domsolve {
namespace {

// The paths in use, where a signal handler can read them. A command has at most two outputs.
std::array<std::atomic<const char*>, 8> live_paths;
std::atomic<unsigned> serial;

}  // namespace

TemporaryFile::TemporaryFile(const std::filesystem::path& folder, mode_t mode) {
  while (descriptor_ < 0) {
    path_ = folder / (".domsolve-" + std::to_string(::getpid()) + "-" + std::to_string(++serial) + ".tmp");
    enlist();
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor_ >= 0) break;
    const int error = errno;
    delist();
    if (error != EEXIST) throw std::system_error(error, std::generic_category());
  }
}

TemporaryFile::~TemporaryFile() {
  if (!renamed_) ::unlink(path_.c_str());
  delist();
}

void TemporaryFile::rename_to(const std::filesystem::path& target) {
  std::filesystem::rename(path_, target);
  renamed_ = true;
}

void TemporaryFile::enlist() {
  for (std::atomic<const char*>& slot : live_paths) {
    const char* free = nullptr;
    if (slot.compare_exchange_strong(free, path_.c_str())) return;
  }
}

void TemporaryFile::delist() noexcept {
  for (std::atomic<const char*>& slot : live_paths) {
    if (slot == path_.c_str()) slot = nullptr;
  }
}

void remove_temporary_files() noexcept {
  for (const std::atomic<const char*>& slot : live_paths) {
    if (const char* path = slot) ::unlink(path);
  }
}

}  // namespace domsolve
