#pragma once

#include <istream>
#include <memory>
#include <string>

namespace domsolve {

// A file, or standard input for "-". Unlike std::ifstream, it does not take a failed read for the end of the file.
class InputFile {
 public:
  // Throws InputError if `path` cannot be opened or is a directory.
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  // A read that fails throws IoError.
  std::istream& stream() { return stream_; }
  // For messages: the path, or "standard input".
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  class Buffer;
  std::string name_;
  std::unique_ptr<Buffer> buffer_;
  std::istream stream_;
};

}  // namespace domsolve
