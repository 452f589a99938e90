#include "support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace domsolve {

namespace fs = std::filesystem;

std::string file_text(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Sandbox::Sandbox() {
  std::string name = fs::temp_directory_path() / "domsolve-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  root_ = name;
  fs::create_directory(root_ / "work");
}

Sandbox::~Sandbox() {
  if (running_ != 0) {
    ::kill(running_, SIGKILL);
    ::waitpid(running_, nullptr, 0);
  }
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& text) const {
  std::ofstream(path(name), std::ios::binary) << text;
}

std::vector<std::string> Sandbox::files() const {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(path(""))) names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

Outcome Sandbox::run(const std::string& script) {
  start(script);
  return finish();
}

pid_t Sandbox::start(const std::string& script) {
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  ::posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (root_ / "out").c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
  ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (root_ / "err").c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
  ::posix_spawn_file_actions_addchdir_np(&actions, path("").c_str());

  const std::string text = "export PATH=$1:$PATH TESTDATA=$2; shift 2\n" + script;
  const char* other_build = std::getenv("DOMSOLVE_PROGRAM");
  const std::string programs = fs::path(other_build != nullptr ? other_build : DOMSOLVE_PROGRAM).parent_path();
  const std::string testdata = fs::path(DOMSOLVE_SOURCE_DIR) / "testdata";
  const std::array<const char*, 7> words{"bash",           "-c",   text.c_str(), "bash", programs.c_str(),
                                         testdata.c_str(), nullptr};
  const int error =
      ::posix_spawnp(&running_, "bash", &actions, nullptr, const_cast<char* const*>(words.data()), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start bash");
  return running_;
}

Outcome Sandbox::finish() {
  int status = 0;
  ::waitpid(running_, &status, 0);
  running_ = 0;
  return {WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status), file_text(root_ / "out"),
          file_text(root_ / "err")};
}

bool Sandbox::wait_for_log(const std::string& text) const {
  for (;;) {
    siginfo_t ended{};
    ::waitid(P_PID, static_cast<id_t>(running_), &ended, WEXITED | WNOHANG | WNOWAIT);
    if (file_text(root_ / "err").find(text) != std::string::npos) return true;
    if (ended.si_pid != 0) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace domsolve
