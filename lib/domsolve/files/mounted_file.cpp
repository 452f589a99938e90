#include "domsolve/files/mounted_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <string>
#include <system_error>
#include <vector>

namespace domsolve {
namespace {

template <class Result>
Result checked(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

// The device number would not do: a bind mount may be of the same file system as its folder. Empty if unknown.
std::string mount_id(const std::filesystem::path& path) {
  const int descriptor = ::open(path.c_str(), O_PATH | O_CLOEXEC);
  if (descriptor < 0) return {};
  std::ifstream facts("/proc/self/fdinfo/" + std::to_string(descriptor));
  std::string line;
  while (std::getline(facts, line) && !line.starts_with("mnt_id:")) line.clear();
  ::close(descriptor);
  return line;
}

class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t all;
    ::sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalsHeld() { ::pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;

 private:
  sigset_t before_{};
};

}  // namespace

bool is_mounted_file(const std::filesystem::path& file, const std::filesystem::path& folder) {
  const std::string of_file = mount_id(file);
  const std::string of_folder = mount_id(folder);
  return !of_file.empty() && !of_folder.empty() && of_file != of_folder;
}

MountedFile::MountedFile(const std::filesystem::path& path)
    : file_(checked(::open(path.c_str(), O_WRONLY | O_CLOEXEC))) {}

MountedFile::~MountedFile() {
  ::close(file_);
  if (draft_ >= 0) ::close(draft_);
}

int MountedFile::open_draft() {
  draft_ = checked(::memfd_create("domsolve", MFD_CLOEXEC));
  return checked(::fcntl(draft_, F_DUPFD_CLOEXEC, 0));
}

void MountedFile::reserve_room() const {
  const off_t size = draft_size();
  while (size > 0 && ::fallocate(file_, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP) {
    if (errno != EINTR) checked(-1);
  }
}

void MountedFile::overwrite() const {
  const SignalsHeld held;
  const off_t size = draft_size();
  const off_t first = std::min<off_t>(1, size);
  checked(::pwrite(file_, "", first, 0));
  if (::fsync(file_) != 0 && errno != EINVAL) checked(-1);
  checked(::ftruncate(file_, size));
  copy_and_sync(first, size);
  copy_and_sync(0, first);
}

off_t MountedFile::draft_size() const { return checked(::lseek(draft_, 0, SEEK_END)); }

void MountedFile::copy_and_sync(off_t begin, off_t end) const {
  std::vector<char> piece(std::size_t{1} << 18);
  while (begin < end) {
    const ssize_t count =
        checked(::pread(draft_, piece.data(), std::min<std::size_t>(piece.size(), end - begin), begin));
    begin += checked(::pwrite(file_, piece.data(), count, begin));
  }
  // EINVAL: the file system has no way to sync.
  if (::fsync(file_) != 0 && errno != EINVAL) checked(-1);
}

}  // namespace domsolve
