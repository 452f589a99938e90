// Ends the process at any call that CLP could make whose result may differ from one processor to the next.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>

namespace {

[[noreturn]] void refuse(const char* function) {
  std::fprintf(stderr, "mock: %s was called\n", function);
  std::_Exit(77);
}

}  // namespace

extern "C" {

void dgetrf_() { refuse("dgetrf"); }
void dgetrs_() { refuse("dgetrs"); }
double exp(double /*x*/) { refuse("exp"); }
double log(double /*x*/) { refuse("log"); }
double log10(double /*x*/) { refuse("log10"); }

// A power of 2 is exact.
double pow(double x, double y) {
  if (x != 2 || y != static_cast<int>(y)) refuse("pow");
  return reinterpret_cast<double (*)(double, double)>(::dlsym(RTLD_NEXT, "pow"))(x, y);
}
}
