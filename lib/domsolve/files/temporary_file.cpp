#include "domsolve/files/temporary_file.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <string_view>
#include <system_error>

namespace domsolve {
namespace {

// The paths in use, where a signal handler can read them. A command has at most three outputs.
std::array<std::atomic<const char*>, 8> live_paths;
std::atomic<unsigned> serial;

void enlist(const std::string& path) {
  for (std::atomic<const char*>& slot : live_paths) {
    const char* free = nullptr;
    if (slot.compare_exchange_strong(free, path.c_str())) return;
  }
}

void delist(const std::string& path) noexcept {
  for (std::atomic<const char*>& slot : live_paths) {
    if (slot == path.c_str()) slot = nullptr;
  }
}

// Sets `path` to a name in the folder at which `create` succeeds. It is listed first, since a signal may come at once.
template <class Create>
void create_hidden(std::string& path, const std::filesystem::path& folder, const Create& create) {
  while (true) {
    path = folder / (".domsolve-" + std::to_string(::getpid()) + "-" + std::to_string(++serial) + ".tmp");
    enlist(path);
    if (create()) return;
    const int error = errno;
    delist(path);
    if (error != EEXIST) throw std::system_error(error, std::generic_category());
  }
}

// With system calls alone, for a signal handler. It follows no link. Returns whether the name is gone.
bool remove_tree(int parent, const char* name) noexcept {
  if (::unlinkat(parent, name, 0) == 0) return true;
  const int folder = ::openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (folder < 0) return false;
  alignas(dirent64) std::array<char, 2048> entries{};
  bool gone = false;
  // Some file systems pass over entries while others are removed, so it reads again for as long as that helps.
  for (bool helped = true; helped && !gone; gone = ::unlinkat(parent, name, AT_REMOVEDIR) == 0) {
    helped = false;
    ::lseek(folder, 0, SEEK_SET);
    for (ssize_t bytes = 0; (bytes = ::getdents64(folder, entries.data(), entries.size())) > 0;) {
      for (ssize_t at = 0; at < bytes;) {
        const auto* entry = reinterpret_cast<const dirent64*>(entries.data() + at);
        const std::string_view inner = entry->d_name;
        if (inner != "." && inner != ".." && remove_tree(folder, entry->d_name)) helped = true;
        at += entry->d_reclen;
      }
    }
  }
  ::close(folder);
  return gone;
}

}  // namespace

TemporaryFile::TemporaryFile(const std::filesystem::path& folder, mode_t mode) {
  create_hidden(path_, folder, [&] {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return descriptor_ >= 0;
  });
}

TemporaryFile::~TemporaryFile() {
  if (!renamed_) ::unlink(path_.c_str());
  delist(path_);
}

void TemporaryFile::rename_to(const std::filesystem::path& target) {
  std::filesystem::rename(path_, target);
  renamed_ = true;
}

TemporaryFolder::TemporaryFolder(const std::filesystem::path& parent) {
  create_hidden(path_, parent, [this] { return ::mkdir(path_.c_str(), ACCESSPERMS) == 0; });
}

TemporaryFolder::~TemporaryFolder() {
  remove_tree(AT_FDCWD, path_.c_str());
  delist(path_);
}

void remove_temporary_files() noexcept {
  for (const std::atomic<const char*>& slot : live_paths) {
    if (const char* path = slot) remove_tree(AT_FDCWD, path);
  }
}

}  // namespace domsolve
