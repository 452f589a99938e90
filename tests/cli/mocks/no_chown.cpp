// Refuses every change of owner or group, as the system does to a user outside that group, and says how open the file
// is.
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>

extern "C" int fchown(int fd, uid_t /*owner*/, gid_t /*group*/) {
  struct stat status {};
  ::fstat(fd, &status);
  std::fprintf(stderr, "mock: mode %o\n", status.st_mode & ACCESSPERMS);
  errno = EPERM;
  return -1;
}
