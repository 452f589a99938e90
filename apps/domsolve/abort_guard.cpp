#include "abort_guard.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "domsolve/files/temporary_file.hpp"
#include "domsolve/solver/lp/clp.hpp"
#include "domsolve/util/parallel.hpp"
#include "log.hpp"

namespace domsolve::cli {
namespace {

std::atomic<const std::function<ExitCode()>*> guarded_work;
std::atomic<int> guarded_threads;
std::atomic<bool> clp_has_aborted;

// An exception ends in main's handler for std::terminate.
[[noreturn]] void work_without_clp(const std::function<ExitCode()>* work) {
  log_warning("CLP has aborted; solving again without it, so the gap may be wider");
  ExitCode code = ExitCode::failure;
  with_threads(guarded_threads, [&] { code = (*work)(); });
  std::_Exit(static_cast<int>(code));
}

// The thread raised this signal itself, from CLP's code and not from within the C library, so it may start another.
void on_abort(int signal) {
  if (!is_inside_clp()) {
    remove_temporary_files();
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    return;
  }
  give_up_clp();
  if (!clp_has_aborted.exchange(true)) {
    if (guarded_work == nullptr) {
      remove_temporary_files();
      log_last_words("internal error: CLP has aborted; nothing was written");
      std::_Exit(static_cast<int>(ExitCode::failure));
    }
    std::thread(work_without_clp, guarded_work.load()).detach();
  }
  while (true) ::pause();
}

}  // namespace

void install_abort_guard() {
  struct sigaction action {};
  action.sa_handler = on_abort;
  action.sa_flags = SA_NODEFER;  // the new thread inherits the mask
  ::sigaction(SIGABRT, &action, nullptr);
}

ExitCode again_if_clp_aborts(const std::function<ExitCode()>& work) {
  struct Guarded {
    ~Guarded() { guarded_work = nullptr; }
  } const guarded;
  guarded_threads = static_cast<int>(thread_count());
  guarded_work = &work;
  return work();
}

}  // namespace domsolve::cli
