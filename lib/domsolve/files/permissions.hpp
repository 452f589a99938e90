#pragma once

#include <sys/stat.h>

#include <filesystem>

namespace domsolve {

// Gives a new file, made with no permissions at all, the owner, group, mode and ACL of the file at `path`, as far as
// this user may. Where the group or the ACL cannot be kept, access is narrowed: at no moment is the new file open to
// anyone, but this user, to whom the old one is closed.
void copy_permissions(const std::filesystem::path& path, const struct stat& status, int descriptor);

// The same for a new, empty folder, with what the old one hands down to its files: its group and its default ACL.
void copy_folder_permissions(const std::filesystem::path& path, const struct stat& status, int descriptor);

}  // namespace domsolve
