// Makes every $FAIL_EVERY-th factorisation of a basis fail as CLP's own do: by an assertion, or by printing and
// aborting.
#undef NDEBUG
#include <dlfcn.h>

#include <atomic>
#include <cassert>
#include <cstdio>
#include <cstdlib>

#define CLP_FACTORIZE "_ZN16ClpFactorization9factorizeEP10ClpSimplexib"

int factorize(void* factors, void* model, int solve_type, bool values_pass) asm(CLP_FACTORIZE);

int factorize(void* factors, void* model, int solve_type, bool values_pass) {
  static const auto real = reinterpret_cast<decltype(&factorize)>(::dlsym(RTLD_NEXT, CLP_FACTORIZE));
  static const int every = std::atoi(std::getenv("FAIL_EVERY"));
  static std::atomic<int> calls;
  const int call = ++calls;
  if (call % every != 0) return real(factors, model, solve_type, values_pass);
  std::fputs("mock: CLP fails\n", stderr);
  assert(call / every % 2 == 0);
  std::printf("debug loop\n");
  std::abort();
}
