#include "domsolve/files/permissions.hpp"

#include <endian.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>

namespace domsolve {
namespace {

constexpr const char* kAclAttribute = "system.posix_acl_access";
constexpr const char* kDefaultAclAttribute = "system.posix_acl_default";
constexpr uid_t kSameOwner = -1;
constexpr gid_t kSameGroup = -1;

// A file's access ACL, in the form in which the kernel hands it out. It is empty if the mode says all.
class Acl {
 public:
  explicit Acl(const std::filesystem::path& path)
      : bytes_(std::max<ssize_t>(0, ::getxattr(path.c_str(), kAclAttribute, stored_.get(), sizeof(Stored)))) {}

  [[nodiscard]] std::span<posix_acl_xattr_entry> entries() const {
    return {stored_->entries.data(), (bytes_ - std::min(bytes_, sizeof(stored_->header))) / kEntryBytes};
  }
  // Sets the mode too.
  [[nodiscard]] bool apply_to(int descriptor) const {
    return bytes_ > 0 && ::fsetxattr(descriptor, kAclAttribute, stored_.get(), bytes_, 0) == 0;
  }

 private:
  static constexpr std::size_t kEntryBytes = sizeof(posix_acl_xattr_entry);
  struct Stored {
    posix_acl_xattr_header header;
    std::array<posix_acl_xattr_entry, XATTR_SIZE_MAX / kEntryBytes - 1> entries;
  };

  std::unique_ptr<Stored> stored_ = std::make_unique<Stored>();
  std::size_t bytes_;
};

// The rwx bits that everyone but the owner has.
mode_t rights_of_all(mode_t mode, const Acl& acl) {
  mode_t rights = mode & (mode >> 3) & S_IRWXO;
  for (const posix_acl_xattr_entry& entry : acl.entries()) {
    if (le16toh(entry.e_tag) != ACL_USER_OBJ) rights &= le16toh(entry.e_perm);
  }
  return rights;
}

}  // namespace

void copy_permissions(const std::filesystem::path& path, const struct stat& status, int descriptor) {
  const Acl acl(path);
  const mode_t common = rights_of_all(status.st_mode, acl);
  const bool same_group = ::fchown(descriptor, kSameOwner, status.st_gid) == 0;
  for (posix_acl_xattr_entry& entry : acl.entries()) {
    const int tag = le16toh(entry.e_tag);
    if (!same_group && (tag == ACL_GROUP_OBJ || tag == ACL_OTHER)) entry.e_perm = htole16(static_cast<__u16>(common));
  }
  if (!acl.apply_to(descriptor)) {
    ::fremovexattr(descriptor, kAclAttribute);  // what the folder's default ACL gave it
    const bool mode_says_all = same_group && acl.entries().empty();
    ::fchmod(descriptor,
             mode_says_all ? status.st_mode & ACCESSPERMS : (status.st_mode & S_IRWXU) | common << 3 | common);
  }
  // Last, since only the owner may set the rest. Only root may give a file away.
  [[maybe_unused]] const int refused = ::fchown(descriptor, status.st_uid, kSameGroup);
}

void copy_folder_permissions(const std::filesystem::path& path, const struct stat& status, int descriptor) {
  std::string acl(XATTR_SIZE_MAX, '\0');
  const ssize_t bytes = ::getxattr(path.c_str(), kDefaultAclAttribute, acl.data(), acl.size());
  if (bytes <= 0 || ::fsetxattr(descriptor, kDefaultAclAttribute, acl.data(), bytes, 0) != 0) {
    ::fremovexattr(descriptor, kDefaultAclAttribute);
  }
  copy_permissions(path, status, descriptor);
  struct stat copy {};
  if (::fstat(descriptor, &copy) == 0 && copy.st_gid == status.st_gid) {
    ::fchmod(descriptor, (copy.st_mode & ACCESSPERMS) | (status.st_mode & (S_ISGID | S_ISVTX)));
  }
}

}  // namespace domsolve
