#include "domsolve/solver/lp/abort_guard.hpp"

#include <dlfcn.h>

#include <csetjmp>
#include <cstdlib>
#include <utility>

namespace domsolve {
namespace {

// A jump, because an exception cannot pass callers that were compiled to expect none from these two functions.
thread_local std::jmp_buf* landing = nullptr;

class LandingScope {
 public:
  explicit LandingScope(std::jmp_buf* inner) : outer_(std::exchange(landing, inner)) {}
  ~LandingScope() { landing = outer_; }
  LandingScope(const LandingScope&) = delete;
  LandingScope& operator=(const LandingScope&) = delete;

 private:
  std::jmp_buf* outer_;
};

// Looked up at the start, since abort() may be called from a signal handler and dlsym() may not.
void* const kNextAbort = ::dlsym(RTLD_NEXT, "abort");

template <class... Arguments>
[[noreturn]] void land_or_call(void* function, Arguments... arguments) {
  if (landing != nullptr) std::longjmp(*landing, 1);
  if (function != nullptr) reinterpret_cast<void (*)(Arguments...)>(function)(arguments...);
  __builtin_trap();
}

}  // namespace

bool returns_without_abort(const std::function<void()>& call) {
  std::jmp_buf here;
  const LandingScope scope(&here);
  if (setjmp(here) != 0) return false;
  call();
  return true;
}

bool outside_abort_guard(const std::function<bool()>& call) {
  const LandingScope scope(nullptr);
  return call();
}

}  // namespace domsolve

extern "C" [[gnu::visibility("default")]] void abort() noexcept {
  using namespace domsolve;
  land_or_call(kNextAbort != nullptr ? kNextAbort : ::dlsym(RTLD_NEXT, "abort"));
}

extern "C" [[gnu::visibility("default"), gnu::noreturn]] void __assert_fail(const char* assertion, const char* file,
                                                                            unsigned line,
                                                                            const char* function) noexcept {
  domsolve::land_or_call(::dlsym(RTLD_NEXT, "__assert_fail"), assertion, file, line, function);
}
