// A folder of output that is the old one or the new one, whole, whatever happens to the process.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "domsolve/files/temporary_file.hpp"

namespace domsolve {

// What a command writes, and so may replace: all of some files, and beside them folders with some others.
struct FolderShape {
  std::span<const std::string_view> files;
  std::span<const std::string_view> inner_files;
};

// It is written under a temporary name, synced, and exchanged with the earlier folder in one step. A symbolic link to
// the folder is followed. Folders keep the permissions of those that they replace.
class OutputFolder {
 public:
  // Throws InputError if `path` is a folder that is neither empty nor of that shape, that holds one of `inputs` or that
  // cannot be exchanged, and IoError if it cannot be written.
  OutputFolder(const std::string& path, FolderShape shape, const std::vector<std::string>& inputs);

  // Each name is one component of a path. All three throw IoError.
  void add_folder(const std::string& name);
  // `folder` is empty for the top one.
  void add_file(const std::string& folder, std::string_view name, const std::function<void(std::ostream&)>& write);
  // Throws InputError if the earlier folder has meanwhile gained a file of somebody else's.
  void commit();

 private:
  [[noreturn]] void fail(int error) const;
  [[noreturn]] void refuse(const std::string& cause) const;
  void refuse_foreign_files() const;
  void make_folder(const std::filesystem::path& path, const std::filesystem::path& earlier) const;
  const std::filesystem::path& draft();
  void exchange();

  std::string name_;
  FolderShape shape_;
  std::filesystem::path target_;
  std::optional<TemporaryFolder> temporary_;
  std::filesystem::path draft_;  // inside it
};

}  // namespace domsolve
