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

  [[nodiscard]] bool is_directory() const {
    struct stat status {};
    return ::fstat(descriptor_, &status) == 0 && S_ISDIR(status.st_mode);
  }

 protected:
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
  if (buffer_->is_directory()) throw InputError("cannot read " + name_ + ": it is a directory");
  stream_.exceptions(std::ios::badbit);
}

InputFile::~InputFile() = default;

}  // namespace domsolve
