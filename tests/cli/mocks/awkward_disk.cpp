// With $NO_EXCHANGE, a file system that cannot exchange two names, as those of a network cannot. With $SIGNAL_AT_SYNC,
// that signal comes when all files are written and none is in place. With $RUN_AT_SYNC, that command runs then.
#include <dlfcn.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

extern "C" int renameat2(int from_folder, const char* from, int to_folder, const char* to, unsigned flags) {
  if (std::getenv("NO_EXCHANGE") != nullptr) return errno = EINVAL, -1;
  const auto real = reinterpret_cast<decltype(&renameat2)>(::dlsym(RTLD_NEXT, "renameat2"));
  return real(from_folder, from, to_folder, to, flags);
}

extern "C" int syncfs(int /*descriptor*/) {
  if (const char* signal = std::getenv("SIGNAL_AT_SYNC")) std::raise(std::atoi(signal));
  const char* command = std::getenv("RUN_AT_SYNC");
  return command == nullptr ? 0 : std::system(command);
}
