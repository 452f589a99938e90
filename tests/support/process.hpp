// Running the domsolve command as a user would.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

namespace domsolve {

struct Outcome {
  int exit_code = 0;  // 128 plus the signal, where one ended the process
  std::string out;
  std::string err;
};

std::string file_text(const std::filesystem::path& path);

// An empty folder that lasts as long as a test, and a shell in it with the built domsolve on its PATH.
// $TESTDATA names the project's testdata folder.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return root_ / "work" / name; }
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string read(const std::string& name) const { return file_text(path(name)); }
  // Sorted, and hidden ones too.
  [[nodiscard]] std::vector<std::string> files() const;

  // Runs a bash script, with nothing on its standard input.
  Outcome run(const std::string& script);

  // The same in two halves. Begin the script with `exec` for signals to reach the command itself.
  pid_t start(const std::string& script);
  Outcome finish();
  // Whether the text appeared on standard error before the script ended.
  [[nodiscard]] bool wait_for_log(const std::string& text) const;

 private:
  std::filesystem::path root_;
  pid_t running_ = 0;
};

}  // namespace domsolve
