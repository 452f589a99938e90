#pragma once

#include <streambuf>
#include <string>
#include <vector>

namespace domsolve {

// Buffered writing to a file descriptor, which it owns. Every failure is an IoError that gives the name and the cause.
class DescriptorBuffer : public std::streambuf {
 public:
  explicit DescriptorBuffer(std::string name);
  ~DescriptorBuffer() override;
  DescriptorBuffer(const DescriptorBuffer&) = delete;
  DescriptorBuffer& operator=(const DescriptorBuffer&) = delete;

  void attach(int descriptor) { descriptor_ = descriptor; }
  [[nodiscard]] bool attached() const { return descriptor_ >= 0; }
  // Writes what is buffered and closes the descriptor; if `durable`, only once the bytes are on the disk.
  void close(bool durable);
  [[noreturn]] void fail(int error);

 protected:
  int_type overflow(int_type next) override;
  int sync() override;

 private:
  std::string name_;
  std::vector<char> bytes_;
  int descriptor_ = -1;
  int error_ = 0;  // the first failure, so that a writer that swallows it cannot go on to close() cleanly
};

}  // namespace domsolve
