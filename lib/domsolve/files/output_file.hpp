// Output that is complete or absent, whatever happens to the process.
#pragma once

#include <memory>
#include <ostream>
#include <string>
#include <vector>

namespace domsolve {

// A regular file is written under a temporary name, synced and renamed, so until commit() an earlier file stays whole.
// A symbolic link is followed. A FIFO, a device, /dev/stdout and "-" (standard output) are written directly.
class OutputFile {
 public:
  // Finds out now whether `path` can be written, and throws IoError if not. Throws InputError if it is one of `inputs`,
  // where "-" is standard input.
  explicit OutputFile(const std::string& path, const std::vector<std::string>& inputs = {});
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // A write that fails throws IoError.
  std::ostream& stream();
  // Gets all that was written onto the disk. With several outputs, sync each before committing any.
  void sync();
  // Syncs, then puts the file in place.
  void commit();

  // Whether both would write to one file or pipe.
  [[nodiscard]] bool collides_with(const OutputFile& other) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace domsolve
