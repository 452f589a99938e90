#include "domsolve/files/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <optional>
#include <system_error>

#include "domsolve/files/descriptor_buffer.hpp"
#include "domsolve/files/mounted_file.hpp"
#include "domsolve/files/permissions.hpp"
#include "domsolve/files/temporary_file.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve {
namespace {

namespace fs = std::filesystem;
using Status = struct stat;

constexpr mode_t kNoPermissions = 0;

bool same_file(const Status& a, const Status& b) { return a.st_dev == b.st_dev && a.st_ino == b.st_ino; }

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

// /dev/stdout and /dev/fd/N lead here. Opening or replacing what they point at would lose the offset of `>> log`.
bool names_descriptor(const fs::path& path) {
  std::error_code ignored;
  return fs::equivalent(folder_of(path), "/proc/self/fd", ignored) && fs::is_symlink(path, ignored);
}

// The end of a chain of symbolic links, which need not exist yet. A loop is left for stat() to report.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, ignored) && !names_descriptor(path); ++links) {
    path = folder_of(path) / fs::read_symlink(path, ignored);
  }
  return path;
}

// Makes a rename durable. The new file is in place by now, so a failure here is not the run's.
void sync_folder(const fs::path& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  ::fsync(descriptor);
  ::close(descriptor);
}

}  // namespace

class OutputFile::State {
 public:
  State(const std::string& path, const std::vector<std::string>& inputs)
      : name_(path == "-" ? "standard output" : path), buffer_(name_), stream_(&buffer_) {
    if (path.empty()) throw InputError("the name of an output file is empty");
    stream_.exceptions(std::ios::badbit);
    if (path != "-") target_ = follow_links(path);
    if (path == "-" || names_descriptor(target_)) {
      share_descriptor(path == "-" ? STDOUT_FILENO : std::stoi(target_.filename()));
      refuse_inputs(inputs);
      return;
    }
    if (Status status{}; ::stat(target_.c_str(), &status) == 0) {
      existing_ = status;
    } else if (errno != ENOENT) {
      buffer_.fail(errno);
    }
    refuse_inputs(inputs);
    probe();
  }

  std::ostream& stream() {
    if (buffer_.attached() || closed_) return stream_;
    if (replaces_) {
      open_temporary();
    } else if (mounted_) {
      or_fail([&file = *mounted_, this] { buffer_.attach(file.open_draft()); });
    } else {
      const int descriptor = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
      if (descriptor < 0) buffer_.fail(errno);
      buffer_.attach(descriptor);
    }
    return stream_;
  }

  void sync() {
    if (closed_) return;
    stream();
    buffer_.close(replaces_);
    if (mounted_) or_fail([&file = *mounted_] { file.reserve_room(); });
    closed_ = true;
  }

  void commit() {
    sync();
    if (mounted_) or_fail([&file = *mounted_] { file.overwrite(); });
    if (!temporary_) return;
    or_fail([this] { temporary_->rename_to(target_); });
    temporary_.reset();
    sync_folder(folder_of(target_));
  }

  [[nodiscard]] bool collides_with(const State& other) const {
    if (existing_ && other.existing_) return same_file(*existing_, *other.existing_) && !S_ISCHR(existing_->st_mode);
    std::error_code ignored;
    return target_.filename() == other.target_.filename() &&
           fs::equivalent(folder_of(target_), folder_of(other.target_), ignored);
  }

 private:
  template <class Action>
  void or_fail(const Action& action) {
    try {
      action();
    } catch (const std::system_error& error) {
      buffer_.fail(error.code().value());
    }
  }

  void share_descriptor(int descriptor) {
    Status status{};
    if (::fstat(descriptor, &status) != 0) buffer_.fail(errno);
    if ((::fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) buffer_.fail(EBADF);
    existing_ = status;
    const int copy = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0) buffer_.fail(errno);
    buffer_.attach(copy);
  }

  void refuse_inputs(const std::vector<std::string>& inputs) const {
    if (!existing_ || !S_ISREG(existing_->st_mode)) return;
    for (const std::string& input : inputs) {
      Status status{};
      const int result = input == "-" ? ::fstat(STDIN_FILENO, &status) : ::stat(input.c_str(), &status);
      if (result == 0 && same_file(status, *existing_)) {
        throw InputError("will not write " + name_ + ": it is the same file as an input");
      }
    }
  }

  void probe() {
    if (!target_.has_filename() || (existing_ && S_ISDIR(existing_->st_mode))) buffer_.fail(EISDIR);
    if (existing_ && !S_ISREG(existing_->st_mode)) {
      // A FIFO that nobody reads yet is opened once there is something to write.
      const int descriptor = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
      if (descriptor < 0 && !(errno == ENXIO && S_ISFIFO(existing_->st_mode))) buffer_.fail(errno);
      buffer_.attach(descriptor);
      return;
    }
    if (existing_ && is_mounted_file(target_, folder_of(target_))) {
      or_fail([this] { mounted_.emplace(target_); });
      return;
    }
    replaces_ = true;
    if (existing_ && ::access(target_.c_str(), W_OK) != 0) buffer_.fail(errno);
    if (existing_ && is_kept_by_sticky_folder(*existing_)) buffer_.fail(EPERM);
    // Removed again at once, so that a process killed in the middle of a long solve leaves nothing behind.
    or_fail([this] { ::close(TemporaryFile(folder_of(target_), kNoPermissions).descriptor()); });
  }

  // In a folder like /tmp, only an owner may replace a file, whoever may write to it.
  [[nodiscard]] bool is_kept_by_sticky_folder(const Status& file) const {
    const uid_t user = ::geteuid();
    Status folder{};
    return user != 0 && user != file.st_uid && ::stat(folder_of(target_).c_str(), &folder) == 0 &&
           (folder.st_mode & S_ISVTX) != 0 && user != folder.st_uid;
  }

  void open_temporary() {
    // Asked again, since the earlier file may have changed during a long solve.
    Status earlier{};
    const bool has_earlier = ::stat(target_.c_str(), &earlier) == 0;
    or_fail([&] {
      const int descriptor =
          temporary_.emplace(folder_of(target_), has_earlier ? kNoPermissions : DEFFILEMODE).descriptor();
      buffer_.attach(descriptor);
      if (has_earlier) copy_permissions(target_, earlier, descriptor);
    });
  }

  std::string name_;
  fs::path target_;
  std::optional<Status> existing_;
  bool replaces_ = false;
  bool closed_ = false;
  std::optional<TemporaryFile> temporary_;
  std::optional<MountedFile> mounted_;
  DescriptorBuffer buffer_;
  std::ostream stream_;
};

OutputFile::OutputFile(const std::string& path, const std::vector<std::string>& inputs)
    : state_(std::make_unique<State>(path, inputs)) {}
OutputFile::~OutputFile() = default;

std::ostream& OutputFile::stream() { return state_->stream(); }
void OutputFile::sync() { state_->sync(); }
void OutputFile::commit() { state_->commit(); }
bool OutputFile::collides_with(const OutputFile& other) const { return state_->collides_with(*other.state_); }

}  // namespace domsolve
