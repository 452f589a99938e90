#include "domsolve/files/descriptor_buffer.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "domsolve/model/errors.hpp"

namespace domsolve {

DescriptorBuffer::DescriptorBuffer(std::string name) : name_(std::move(name)), bytes_(std::size_t{1} << 18) {
  setp(bytes_.data(), bytes_.data() + bytes_.size());
}

DescriptorBuffer::~DescriptorBuffer() {
  if (attached()) ::close(descriptor_);
}

void DescriptorBuffer::close(bool durable) {
  sync();
  // EINVAL: the file system has no way to sync.
  if (durable && ::fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail(errno);
}

void DescriptorBuffer::fail(int error) {
  error_ = error;
  throw IoError("cannot write " + name_ + ": " + std::generic_category().message(error));
}

DescriptorBuffer::int_type DescriptorBuffer::overflow(int_type next) {
  sync();
  if (!traits_type::eq_int_type(next, traits_type::eof())) sputc(traits_type::to_char_type(next));
  return traits_type::not_eof(next);
}

int DescriptorBuffer::sync() {
  if (error_ != 0) fail(error_);
  for (const char* next = pbase(); next != pptr();) {
    const ssize_t count = ::write(descriptor_, next, static_cast<std::size_t>(pptr() - next));
    if (count >= 0) {
      next += count;
    } else if (errno == EAGAIN) {
      pollfd request{descriptor_, POLLOUT, 0};
      ::poll(&request, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
  setp(pbase(), epptr());
  return 0;
}

}  // namespace domsolve
