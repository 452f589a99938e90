// A file that is a mount point of its own, as `docker -v` makes. Nothing can be renamed over it.
#pragma once

#include <filesystem>

namespace domsolve {

bool is_mounted_file(const std::filesystem::path& file, const std::filesystem::path& folder);

// Gathers the new bytes in memory, and overwrites the file only once they are complete and the disk has room for them.
// Each member throws std::system_error.
class MountedFile {
 public:
  // Leaves the file as it is.
  explicit MountedFile(const std::filesystem::path& path);
  ~MountedFile();
  MountedFile(const MountedFile&) = delete;
  MountedFile& operator=(const MountedFile&) = delete;

  // Where to write the new bytes. The caller closes it.
  [[nodiscard]] int open_draft();
  void reserve_room() const;
  // Signals wait until it is done. The first byte is 0 until all others are on the disk, so a file that SIGKILL or
  // a power cut tears cannot pass for a whole one.
  void overwrite() const;

 private:
  [[nodiscard]] off_t draft_size() const;
  void copy_and_sync(off_t begin, off_t end) const;

  int file_;
  int draft_ = -1;
};

}  // namespace domsolve
