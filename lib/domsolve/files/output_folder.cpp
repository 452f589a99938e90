#include "domsolve/files/output_folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "domsolve/files/descriptor_buffer.hpp"
#include "domsolve/files/mounted_file.hpp"
#include "domsolve/files/permissions.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

namespace fs = std::filesystem;

// What a file manager leaves in any folder that it shows.
constexpr std::array<std::string_view, 3> kLitter{".DS_Store", "Thumbs.db", "desktop.ini"};

bool is_file_among(const fs::directory_entry& entry, std::span<const std::string_view> names) {
  return fs::is_regular_file(entry.symlink_status()) &&
         std::ranges::find(names, entry.path().filename().native()) != names.end();
}

// The first thing in the folder that does not fit the shape. Files of the right names prove nothing unless all are
// there: somebody's own folder may well hold an orders.csv.
std::optional<fs::path> foreign_file(const fs::path& folder, const FolderShape& shape) {
  std::optional<fs::path> any;
  std::size_t own_files = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (is_file_among(entry, kLitter)) continue;
    any = entry.path();
    if (is_file_among(entry, shape.files)) {
      ++own_files;
      continue;
    }
    if (!fs::is_directory(entry.symlink_status())) return entry.path();
    for (const fs::directory_entry& inner : fs::directory_iterator(entry)) {
      if (!is_file_among(inner, shape.inner_files) && !is_file_among(inner, kLitter)) return inner.path();
    }
  }
  return own_files == shape.files.size() ? std::nullopt : any;
}

// Absolute, and without links, dots or a slash at the end. It need not exist.
fs::path plain_path(const fs::path& path) {
  const fs::path plain = fs::weakly_canonical(fs::absolute(path));
  return plain.has_filename() ? plain : plain.parent_path();
}

bool is_within(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

// Returns an errno, or 0. One call does for thousands of files what would take a write to the disk for each.
int sync_file_system(const fs::path& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const int error = descriptor < 0 || ::syncfs(descriptor) != 0 ? errno : 0;
  ::close(descriptor);
  return error == ENOSYS ? 0 : error;
}

class HeldSignals {
 public:
  HeldSignals() {
    sigset_t all;
    ::sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~HeldSignals() { ::pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;

 private:
  sigset_t before_{};
};

}  // namespace

OutputFolder::OutputFolder(const std::string& path, FolderShape shape, const std::vector<std::string>& inputs)
    : name_(path), shape_(shape) {
  if (path.empty() || path == "-") throw InputError("the output is a folder, and needs a name");
  try {
    target_ = plain_path(path);
    if (fs::is_symlink(target_)) fail(ENOENT);
    if (fs::exists(target_)) {
      if (!fs::is_directory(target_)) refuse("it is not a folder");
      if (fs::equivalent(target_, ".")) refuse("it is the current folder; name a new one inside it");
      if (is_mounted_file(target_, target_.parent_path())) refuse("it is a mount point; name a new folder inside it");
      for (const std::string& input : inputs) {
        std::error_code unreadable;
        if (input != "-" && is_within(fs::canonical(input, unreadable), target_)) refuse("it holds the input " + input);
      }
      refuse_foreign_files();
      if (::access(target_.c_str(), W_OK) != 0) fail(errno);
    }
    const TemporaryFolder probe(target_.parent_path());
  } catch (const std::system_error& error) {
    fail(error.code().value());
  }
}

void OutputFolder::fail(int error) const {
  throw IoError("cannot write " + name_ + ": " + std::generic_category().message(error));
}

void OutputFolder::refuse(const std::string& cause) const {
  throw InputError("will not replace " + name_ + ": " + cause);
}

void OutputFolder::refuse_foreign_files() const {
  if (const std::optional<fs::path> file = foreign_file(target_, shape_)) {
    refuse("it holds " + in_quotes(file->lexically_relative(target_).native()) +
           ", which is not of an earlier run; move that away, or name another folder");
  }
}

void OutputFolder::make_folder(const fs::path& path, const fs::path& earlier) const {
  struct stat status {};
  const bool has_earlier = ::lstat(earlier.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
  if (::mkdir(path.c_str(), has_earlier ? S_IRWXU : ACCESSPERMS) != 0) fail(errno);
  if (!has_earlier) return;
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0) fail(errno);
  copy_folder_permissions(earlier, status, descriptor);
  ::close(descriptor);
}

const fs::path& OutputFolder::draft() {
  if (temporary_) return draft_;
  try {
    draft_ = temporary_.emplace(target_.parent_path()).path() / "new";
  } catch (const std::system_error& error) {
    fail(error.code().value());
  }
  make_folder(draft_, target_);
  return draft_;
}

void OutputFolder::add_folder(const std::string& name) { make_folder(draft() / name, target_ / name); }

void OutputFolder::add_file(const std::string& folder, std::string_view name,
                            const std::function<void(std::ostream&)>& write) {
  const fs::path path = draft() / folder / name;
  DescriptorBuffer buffer(fs::path(name_) / folder / name);
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  if (descriptor < 0) buffer.fail(errno);
  buffer.attach(descriptor);
  std::ostream stream(&buffer);
  stream.exceptions(std::ios::badbit);
  write(stream);
  buffer.close(false);
}

// Leaves the earlier folder inside the temporary one.
void OutputFolder::exchange() {
  if (::renameat2(AT_FDCWD, draft_.c_str(), AT_FDCWD, target_.c_str(), RENAME_EXCHANGE) == 0) return;
  if (errno != EINVAL && errno != ENOSYS && errno != EOPNOTSUPP) fail(errno);
  // Network file systems cannot exchange. The earlier folder waits where nothing removes it until the new one is there.
  const HeldSignals held;
  const fs::path aside = temporary_->path().replace_extension(".old");
  if (std::rename(target_.c_str(), aside.c_str()) != 0) fail(errno);
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) {
    const int error = errno;
    std::rename(aside.c_str(), target_.c_str());
    fail(error);
  }
  std::rename(aside.c_str(), draft_.c_str());
}

void OutputFolder::commit() {
  if (const int error = sync_file_system(draft())) fail(error);
  try {
    if (fs::exists(target_)) {
      refuse_foreign_files();
      exchange();
    } else {
      fs::rename(draft_, target_);
    }
  } catch (const std::system_error& error) {
    fail(error.code().value());
  }
  // The new folder is in place by now, so a failure here is not the run's.
  sync_file_system(target_);
  temporary_.reset();
}

}  // namespace domsolve
