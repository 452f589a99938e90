#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

namespace domsolve {

// A new, hidden file that is removed again unless it is renamed.
class TemporaryFile {
 public:
  // `mode` is less the umask, as for any new file. Throws std::system_error.
  TemporaryFile(const std::filesystem::path& folder, mode_t mode);
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  // Open for writing. The caller closes it.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  // Replaces `target` in one step. Throws std::system_error.
  void rename_to(const std::filesystem::path& target);

 private:
  std::string path_;
  int descriptor_ = -1;
  bool renamed_ = false;
};

// A new, hidden folder to work in. It is removed again, with all that it then holds.
class TemporaryFolder {
 public:
  // Throws std::system_error.
  explicit TemporaryFolder(const std::filesystem::path& parent);
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  [[nodiscard]] std::filesystem::path path() const { return path_; }

 private:
  std::string path_;
};

// For a process that is about to end without unwinding. Safe in a signal handler.
void remove_temporary_files() noexcept;

}  // namespace domsolve
