#include "domsolve/files/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "domsolve/model/errors.hpp"

namespace domsolve {

class InputFile::Buffer : public std::streambuf {
 public:
  explicit Buffer(const std::string& path) : owned_(path != "-") {
    if (owned_) descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) throw InputError("cannot open " + path + ": " + std::generic_category().message(errno));
  }
  ~Buffer() override {
    if (owned_) ::close(descriptor_);
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  [[nodiscard]] mode_t file_type() const {
    struct stat status {};
    return ::fstat(descriptor_, &status) == 0 ? status.st_mode & S_IFMT : 0;
  }

 protected:
  // Readers seek to learn a file's size. A device may claim to seek and have none.
  pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode /*which*/) override {
    if (file_type() != S_IFREG) return off_type(-1);
    if (from == std::ios::cur) offset -= egptr() - gptr();
    const off_t position = ::lseek(descriptor_, offset,
                                   from == std::ios::beg   ? SEEK_SET
                                   : from == std::ios::cur ? SEEK_CUR
                                                           : SEEK_END);
    if (position >= 0) setg(nullptr, nullptr, nullptr);
    return position;
  }
  pos_type seekpos(pos_type position, std::ios::openmode which) override {
    return seekoff(position, std::ios::beg, which);
  }

  int_type underflow() override {
    ssize_t count = 0;
    while ((count = ::read(descriptor_, bytes_.data(), bytes_.size())) < 0) {
      if (errno == EAGAIN) {  // a parent process may have left its end of a pipe non-blocking
        pollfd request{descriptor_, POLLIN, 0};
        ::poll(&request, 1, -1);
      } else if (errno != EINTR) {
        throw IoError("cannot read: " + std::generic_category().message(errno));
      }
    }
    setg(bytes_.data(), bytes_.data(), bytes_.data() + count);
    return count == 0 ? traits_type::eof() : traits_type::to_int_type(bytes_[0]);
  }

 private:
  bool owned_;
  int descriptor_ = STDIN_FILENO;
  std::array<char, std::size_t{1} << 16> bytes_{};
};

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path), buffer_(std::make_unique<Buffer>(path)), stream_(buffer_.get()) {
  if (buffer_->file_type() == S_IFDIR) throw InputError("cannot read " + name_ + ": it is a directory");
  stream_.exceptions(std::ios::badbit);
}

InputFile::~InputFile() = default;

}  // namespace domsolve
